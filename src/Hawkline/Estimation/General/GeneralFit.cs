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
    public static (HawkesModel Model, FitFacts Facts) Estimate(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Machine machine,
        IProgress<WorkProgress>? progress
    )
    {
        List<string> notes = [];
        spec =
            spec.Factor is { } named && BookCovariates.IsOpen(named.Columns)
                ? spec.WithFactorColumns(BookCovariates.Resolve(named.Columns, episodes, notes.Add))
                : spec;
        var data = new FitData(spec, episodes);
        options = WithStart(data, episodes, options, machine);
        FreeFactor? factor = spec.Factor is null ? null : new FreeFactor(data);
        FreeIntensity[] frees = [.. data.Types.Select((_, type) => new FreeIntensity(data, type, factor))];
        FreeIntensity[][] jobs = spec.Terms.Any(term => term.Sharing == DecaySharing.All) ? [frees] : [.. frees.Chunk(1)];
        (var results, double[] done) = (new TargetFit[jobs.Length][], new double[frees.Length]);
        (Machine across, Machine within) = machine.SharedAmongTypes(jobs.Length, Episodes.Rows(episodes));
        across.For(jobs.Length, (job, _) => results[job] = FitTogether(jobs[job], options, within, Report));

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
    private static FitOptions WithStart(FitData data, IReadOnlyList<EventSeries> episodes, FitOptions options, Machine machine)
    {
        if (options.Start is not null)
        {
            Starts.Check(data, options.Start);
            return options;
        }

        return data.Spec.Simplified() is { IsPlainExponential: true } plain && plain.Terms.Any(term => !term.IsFixedShape)
            ? options with
            {
                Start = ExponentialFit.Estimate(plain, episodes, options with { Errors = StandardErrors.None }, machine, null).Model,
            }
            : options;
    }

    private static TargetFit[] FitTogether(FreeIntensity[] frees, FitOptions options, Machine machine, Action<int, double> report)
    {
        HawkesModel[] starts = [.. options.Nested.Prepend(options.Start).OfType<HawkesModel>().Distinct()];
        double[][][] saved = Array.ConvertAll(starts, start => Array.ConvertAll(frees, free => SavedStart.Of(free, start)));
        GeneralProblem[] parts = Array.ConvertAll(frees, free => new GeneralProblem(free, 1, machine));
        (var joint, double[][] points) = (new JointProblem(parts, machine), new double[frees.Length][]);
        machine.For(parts.Length, (part, _) =>
        {
            double[][] own = Array.ConvertAll(saved, start => start[part]);
            points[part] = TargetSearch.Run(parts[part], own, options.Search, machine, fraction => report(frees[part].Target, fraction));
        });
        if (parts.Length > 1)
        {
            points = joint.Agree(points, saved);
        }

        machine.For(parts.Length, (part, _) => points[part] = Tidy(parts[part], points[part], isTied: parts.Length > 1));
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

    /// <summary>Sorts the terms and widens chance spikes. Once decays are agreed on, the jumps are placed anew for them.</summary>
    private static double[] Tidy(GeneralProblem part, double[] x, bool isTied)
    {
        Coordinate[] all = part.Free.Coordinates;
        int[] shared = [.. Enumerable.Range(0, all.Length).Where(index => isTied && all[index].SharedTerm is not null)];
        Array.ForEach(shared, index => part.Held[index] = true);
        x = isTied ? TargetSearch.Polish(part, x).X : x;
        part.Free.Sort(x);
        x = ChanceSpikes.Undo(part, x);
        Array.ForEach(shared, index => part.Held[index] = false);
        return x;
    }

    private sealed record TargetFit(double[] X, bool Converged, GeneralErrors? Errors, string[] Widened);
}
