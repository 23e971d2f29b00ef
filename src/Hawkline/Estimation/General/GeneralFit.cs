using Hawkline.Estimation.Free;
using Hawkline.Estimation.Likelihood;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.General;

/// <summary>Maximum likelihood for any spec: one target at a time, unless they share a decay.</summary>
internal static class GeneralFit
{
    /// <summary>A smaller gain in log-likelihood is rounding, which must not choose between two points.</summary>
    private const double LeastGain = 1e-6;

    public static (HawkesModel Model, FitFacts Facts) Estimate(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    ) => Estimate(spec, episodes, options, nested: null, execution, progress);

    /// <summary>The same, given the fits that <see cref="NestedFits"/> would make, or null to have them made.</summary>
    public static (HawkesModel Model, FitFacts Facts) Estimate(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        HawkesModel[]? nested,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        List<string> notes = [];
        spec =
            spec.Factor is { } named && BookCovariates.IsOpen(named.Columns)
                ? spec.WithFactorColumns(BookCovariates.Resolve(named.Columns, episodes, notes.Add))
                : spec;
        var data = new FitData(spec, episodes);
        bool searches = (options.Start is null || options.Search != Search.Local) && spec.Terms.Any(term => !term.IsFixedShape);
        nested ??=
            searches && options.Nested is [] ? NestedFits.Of(spec, episodes, options, execution, progress) : [.. options.Nested.Take(1)];
        options = WithStart(data, episodes, options, nested, execution);
        FreeFactor? factor = spec.Factor is null ? null : new FreeFactor(data);
        FreeIntensity[] frees = [.. data.Types.Select((_, type) => new FreeIntensity(data, type, factor))];
        FreeIntensity[][] jobs = spec.Terms.Any(term => term.Sharing == DecaySharing.All) ? [frees] : [.. frees.Chunk(1)];
        (var results, double[] done) = (new TargetFit[jobs.Length][], new double[frees.Length]);
        (Execution across, Execution within) = execution.SharedAmongTypes(jobs.Length, Episodes.Rows(episodes));
        across.For(jobs.Length, (job, _) => results[job] = FitTogether(jobs[job], options, nested, within, Report));

        TargetFit[] fits = [.. results.SelectMany(job => job)];
        (HawkesModel model, FitFacts facts) = FreeOutcome.Of(
            "mle",
            frees,
            [.. fits.Select(fit => fit.X)],
            [.. fits.Select(fit => fit.Converged)],
            options
        );
        string? spikes = FitWarnings.About(fits.SelectMany(fit => fit.Widened), terms =>
            $"A term of {terms} shrank onto a few lags that lie together by chance, so it is held at a wider shape. "
            + "It has little to explain: try fewer terms, or cross=none."
        );
        return (
            model.With(model.Intensities.Zip(fits, (intensity, fit) => fit.Errors?.Mark(intensity) ?? intensity)),
            facts with
            {
                Warnings = [.. notes, .. facts.Warnings, .. spikes is null ? [] : new[] { spikes }],
                NormError =
                    options.Errors == StandardErrors.None
                        ? null
                        : (kernel, lag) => fits[Array.IndexOf(data.Types, kernel.Target)].Errors!.OfNorm(kernel, lag),
                Sandwich = () => Marked([.. fits.Select(fit => fit.Errors!.AsSandwich())]),
            }
        );

        (HawkesModel, NormError?) Marked(GeneralErrors[] errors) =>
            (
                model.With(model.Intensities.Zip(errors, (intensity, own) => own.Mark(intensity))),
                (kernel, lag) => errors[Array.IndexOf(data.Types, kernel.Target)].OfNorm(kernel, lag)
            );

        void Report(int type, double fraction)
        {
            done[type] = fraction;
            progress?.Report(new WorkProgress("fitting", done.Average()));
        }
    }

    /// <summary>The vector likelihood searches far harder in the same time, so exponential terms start from its answer.</summary>
    private static FitOptions WithStart(
        FitData data,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        HawkesModel[] nested,
        Execution execution
    )
    {
        if (options.Start is not null)
        {
            Starts.Check(data, options.Start);
            return options;
        }

        if (data.Spec.Simplified() is not { IsPlainExponential: true } plain || plain.Terms.All(term => term.IsFixedShape))
        {
            return options;
        }

        // Where only one part is beyond the vector likelihood, that answer is among the nested fits.
        HawkesModel? known = nested.FirstOrDefault(model =>
            options.Nested is []
            && model.Intensities[0] is { IsPlainExponential: true } first
            && (first.Factor?.Kind, first.Baseline.Kind) == (plain.Factor?.Kind, plain.Baseline.Kind)
        );
        return options with
        {
            Start = known ?? ExponentialFit.Estimate(plain, episodes, options with { Errors = StandardErrors.None }, execution, null).Model,
        };
    }

    private static TargetFit[] FitTogether(
        FreeIntensity[] frees,
        FitOptions options,
        HawkesModel[] nested,
        Execution execution,
        Action<int, double> report
    )
    {
        HawkesModel[] starts = [.. options.Nested.Prepend(options.Start).OfType<HawkesModel>().Distinct()];
        double[][][] saved = Array.ConvertAll(starts, start => Array.ConvertAll(frees, free => SavedStart.Of(free, start)));
        GeneralProblem[] parts = Array.ConvertAll(frees, free => new GeneralProblem(free, 1, execution));
        (var joint, double[][] points) = (new JointProblem(parts, execution), new double[frees.Length][]);
        execution.For(parts.Length, (part, _) =>
        {
            double[][] own = Array.ConvertAll(saved, start => start[part]);
            points[part] = TargetSearch.Run(parts[part], own, options.Search, execution, fraction => report(frees[part].Target, fraction));
        });
        if (parts.Length > 1)
        {
            points = joint.Agree(points, saved);
        }

        execution.For(parts.Length, (part, _) => points[part] = Tidy(parts[part], points[part], isTied: parts.Length > 1));

        // Widening a chance spike can take the points below a start.
        bool IsAbove(double[][] start) => parts.Select((part, at) => part.Value(start[at]) - part.Value(points[at])).Sum() > LeastGain;
        foreach (HawkesModel model in nested.Union(starts.Where((_, at) => IsAbove(saved[at]))))
        {
            points = BetterOf(parts, points, model, execution);
        }

        (points, bool converged) = joint.Finish(points);
        foreach ((FreeIntensity free, double[] x) in frees.Zip(points))
        {
            free.Factor?.Settle(x.AsSpan(free.FactorStart));
        }

        TypeErrors[]? errors = options.Errors == StandardErrors.None ? null : joint.Errors(points, options.Errors);
        Array.ForEach(frees, free => report(free.Target, 1));
        return
        [
            .. parts.Select(
                (part, at) =>
                    new TargetFit(
                        points[at],
                        converged,
                        errors is null ? null : new GeneralErrors(part.Free, points[at], errors[at]),
                        [.. ChanceSpikes.Undone(part)]
                    )
            ),
        ];
    }

    /// <summary>These points, or those that a nested model leads to if they are more likely, with the shapes that it holds.</summary>
    private static double[][] BetterOf(GeneralProblem[] parts, double[][] points, HawkesModel nested, Execution execution)
    {
        (bool[][] held, double[][] rivals) = (Array.ConvertAll(parts, part => part.Held.ToArray()), new double[parts.Length][]);
        execution.For(parts.Length, (at, _) =>
        {
            (GeneralProblem part, int[] shared) = (parts[at], Shared(parts[at], isTied: parts.Length > 1));
            Array.Clear(part.Held);
            Array.ForEach(shared, index => part.Held[index] = true);
            rivals[at] = NestedFits.Continue(part, SavedStart.Of(part.Free, nested));
            Array.ForEach(shared, index => part.Held[index] = false);
        });
        if (parts.Select((part, at) => part.Value(rivals[at]) - part.Value(points[at])).Sum() > LeastGain)
        {
            return rivals;
        }

        foreach ((GeneralProblem part, bool[] before) in parts.Zip(held))
        {
            before.CopyTo(part.Held, 0);
        }

        return points;
    }

    private static int[] Shared(GeneralProblem part, bool isTied) =>
        [.. Enumerable.Range(0, part.Free.Size).Where(index => isTied && part.Free.Coordinates[index].SharedTerm is not null)];

    /// <summary>Sorts the terms and widens chance spikes. Once decays are agreed on, the jumps are placed anew for them.</summary>
    private static double[] Tidy(GeneralProblem part, double[] x, bool isTied)
    {
        int[] shared = Shared(part, isTied);
        Array.ForEach(shared, index => part.Held[index] = true);
        x = isTied ? TargetSearch.Polish(part, x).X : x;
        part.Free.Sort(x);
        x = ChanceSpikes.Undo(part, x);
        Array.ForEach(shared, index => part.Held[index] = false);
        return x;
    }

    private sealed record TargetFit(double[] X, bool Converged, GeneralErrors? Errors, string[] Widened);
}
