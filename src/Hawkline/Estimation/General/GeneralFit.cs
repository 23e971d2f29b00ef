using Hawkline.Estimation.Free;
using Hawkline.Estimation.Likelihood;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Estimation.General;

/// <summary>Maximum likelihood for any spec, one target at a time.</summary>
internal static class GeneralFit
{
    /// <summary>The search for shapes looks at a sample of about this many of a type's events. The last climbs use them all.</summary>
    private const int SearchEvents = 10_000;

    public static (HawkesModel Model, FitFacts Facts) Estimate(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Machine machine,
        IProgress<WorkProgress>? progress
    )
    {
        if (spec.Terms.Any(term => term.Sharing == DecaySharing.All) && Episodes.Types(episodes).Length > 1)
        {
            throw new InputException(
                $"In {Words.Quote(spec.ToString())}, decay=shared goes only with exponential terms, a constant or per-state baseline, "
                    + "an exp or table factor, and no marks or delays. Use decay=per-target, or hold the decay."
            );
        }

        List<string> warnings = [];
        spec =
            spec.Factor is { } named && BookCovariates.IsOpen(named.Columns)
                ? spec.WithFactorColumns(BookCovariates.Resolve(named.Columns, episodes, warnings.Add))
                : spec;
        var data = new FitData(spec, episodes);
        options = WithStart(data, episodes, options, machine);
        FreeFactor? factor = spec.Factor is null ? null : new FreeFactor(data);
        FreeIntensity[] frees = [.. data.Types.Select((_, type) => new FreeIntensity(data, type, factor))];
        (var summits, var errors, double[] done) = (new Summit[frees.Length], new GeneralErrors?[frees.Length], new double[frees.Length]);
        machine
            .SharedAmongTypes(frees.Length, Episodes.Rows(episodes))
            .Types.For(frees.Length, (type, _) =>
            {
                var whole = new GeneralProblem(frees[type], 1, machine);
                summits[type] = Fit(whole, options, machine, fraction =>
                {
                    done[type] = fraction;
                    progress?.Report(new WorkProgress("fitting", done.Average()));
                });
                errors[type] =
                    options.Errors == StandardErrors.None ? null : new GeneralErrors(whole, summits[type].X, options.Errors, machine);
            });

        List<string> unseen = [];
        var model = new HawkesModel(
            frees.Select((free, type) => free.Build(summits[type].X)).Select((built, type) => errors[type]?.Mark(built) ?? built),
            data.States is null ? null : Transitions.Estimate(data, out unseen)
        )
        {
            Data = options.Data with { Encodings = data.Encodings },
        };
        (bool[] converged, int parameters) = (Array.ConvertAll(summits, summit => summit.Converged), frees.Sum(free => free.Parameters));
        warnings.AddRange(FitWarnings.OfData(data, converged, parameters, unseen));
        warnings.AddRange(ShapeWarnings.Of(frees, [.. summits.Select(summit => summit.X)]));
        return (
            model,
            new FitFacts("mle", spec, parameters, !converged.Contains(value: false), warnings)
            {
                NormError =
                    options.Errors == StandardErrors.None
                        ? null
                        : (kernel, lag) => errors[Array.IndexOf(data.Types, kernel.Target)]!.OfNorm(kernel, lag),
            }
        );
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
                Start = ExponentialFit.Estimate(plain, episodes, options with { Errors = StandardErrors.None }, machine, progress: null).Model,
            }
            : options;
    }

    private static Summit Fit(GeneralProblem whole, FitOptions options, Machine machine, Action<double> report)
    {
        FreeIntensity free = whole.Free;
        double[][] saved =
        [
            .. options.Nested.Prepend(options.Start).OfType<HawkesModel>().Distinct().Select(model => SavedStart.Of(free, model)),
        ];
        (double[] x, int peaks) = (saved.MaxBy(whole.Value) ?? free.Start(), options.Search == Search.Thorough ? 8 : 2);
        bool searches = saved.Length == 0 || options.Search != Search.Local;
        x = searches ? WaveSearch.Improve(whole, x, peaks) : x;
        if (searches && free.Slots.Any(slot => !slot.Spec.IsFixedShape))
        {
            int stride = whole.Seen.Count / (options.Search == Search.Thorough ? 4 * SearchEvents : SearchEvents);
            GeneralProblem sample = stride > 1 ? new GeneralProblem(free, stride, machine) : whole;
            var search = new ShapeSearch(sample, options.Search);
            Summit best = search.Fill(sample.Climb(x, 0.1, 30, index => IsCheap(free, index)).X, all: saved.Length == 0);
            for (
                int round = 0;
                round
                    < (
                        options.Search == Search.Local ? 0
                        : options.Search == Search.Normal ? 3
                        : 6
                    );
                round++
            )
            {
                (Summit last, best) = (best, search.Improve(best, fraction => report(0.8 - (0.6 * (1 - (fraction / 2)) / (1 << round)))));
                if (best.Value < last.Value + 0.5)
                {
                    break;
                }
            }

            x = best.X;
        }

        report(0.8);
        var polisher = new ShapeSearch(whole, options.Search);
        double leastStep = Math.Min(0.01, 2.0 / Math.Max(1, whole.Seen.Count));
        Summit summit = polisher.Polish(x, leastStep);
        foreach (double[] rival in saved.Append(searches && free.Slots.Length > 0 ? WaveSearch.Improve(whole, summit.X, peaks) : summit.X))
        {
            summit = rival != summit.X && whole.Value(rival) > summit.Value ? polisher.Polish(rival, leastStep) : summit;
        }

        summit = Finish(whole, summit.X);
        report(1);
        return summit;
    }

    /// <summary>Whether a coordinate can move before the free terms have their places.</summary>
    private static bool IsCheap(FreeIntensity free, int index) =>
        free.Coordinates[index] is var coordinate
        && (
            coordinate.Part == 0
            || index >= free.FactorStart
            || (coordinate.Part <= free.Slots.Length && free.Slots[coordinate.Part - 1].Spec.IsFixedShape)
        );

    /// <summary>Takes the last steps by the exact Hessian.</summary>
    private static Summit Finish(GeneralProblem problem, double[] x)
    {
        FreeIntensity free = problem.Free;
        free.Sort(x);

        // At a corner the slope promises a gain that no step can make, so there a climb that stalls has arrived.
        bool corners = free.Data.Spec.Factor?.Kind is "linear" or "positive" || free.Coordinates.Any(each => each.Motion == Motion.Kinked);
        Summit summit = problem.Climb(x, 1e-6, 60, exact: true);
        summit =
            !summit.Converged && summit.Passes == 60 ? problem.Climb(problem.Climb(summit.X, 1e-6, 200).X, 1e-6, 60, exact: true) : summit;
        free.Factor?.Settle(summit.X.AsSpan(free.FactorStart));
        return summit with { Converged = summit.Converged || (corners && summit.Passes < 60) };
    }
}
