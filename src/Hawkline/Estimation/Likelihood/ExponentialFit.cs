using Hawkline.Estimation.Uncertainty;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Likelihood;

/// <summary>The likelihood fit of a plain exponential model, one target type at a time.</summary>
internal static class ExponentialFit
{
    private const int DraftTypes = 4,
        DraftDecays = 16;

    /// <summary>It does not score, so that the fit's arrays are garbage before the scorer makes its own.</summary>
    public static (HawkesModel Model, FitFacts Facts) Estimate(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        List<string> notes = [];
        spec = BookCovariates.IsOpen(spec.ExpColumns)
            ? spec.WithFactorColumns(BookCovariates.Resolve(spec.ExpColumns, episodes, notes.Add))
            : spec;
        var data = new FitData(spec, episodes);
        if (options.Start is not null)
        {
            Starts.Check(data, options.Start);
        }

        if (GainsFromDraft(data, options))
        {
            FitOptions draft = options with { Draft = true, Start = null, Errors = StandardErrors.None };
            options = options with { Nested = [Estimate(WithoutFactor(spec), episodes, draft, execution, progress).Model] };
        }

        TypeEstimate[] estimates = EstimateTypes(data, options, execution, progress);
        (HawkesModel model, List<string> warnings) = FitOutcome.Assemble(data, estimates, options.Data);
        bool converged = estimates.All(estimate => estimate.Converged);
        return (
            model,
            new FitFacts(options.Em ? "em" : "mle", spec, FitOutcome.Parameters(data), converged, [.. notes, .. warnings])
            {
                NormError = options.Errors == StandardErrors.None ? null : PartErrors.NormErrors(data, estimates),
                Sandwich = options.Errors == StandardErrors.Automatic ? FitOutcome.Sandwich(data, estimates, model, execution) : null,
            }
        );
    }

    /// <summary>
    /// With a factor a pass takes a step at every change of the book, and without one only at the target's events. With many types that
    /// is several times cheaper, and the best time scales are nearly the same, so most of the search is done without the factor.
    /// </summary>
    private static bool GainsFromDraft(FitData data, FitOptions options) =>
        data.Spec.Factor is not null
        && options is { Search: Search.Normal, Nested: [] }
        && data.Types.Length >= DraftTypes
        && data.SlotsOf(0).Count(slot => slot.Spec is { Decay: null, Weight: null, Sharing: DecaySharing.None }) >= DraftDecays;

    private static ModelSpec WithoutFactor(ModelSpec spec) =>
        new(spec.ToString(), spec.Expansion)
        {
            Terms = spec.Terms,
            KernelState = spec.KernelState,
            Baseline = spec.Baseline,
            Cross = spec.Cross,
        };

    private static TypeEstimate[] EstimateTypes(FitData data, FitOptions options, Execution execution, IProgress<WorkProgress>? progress)
    {
        bool inStep = CommonClimb.Covers(data, options);
        int[] types = [.. Enumerable.Range(0, data.Types.Length)];
        int[][] jobs =
            inStep ? CommonClimb.Sets(types.Length, execution.Threads)
            : data.Spec.Terms.Any(term => term.Sharing == DecaySharing.All) ? [types]
            : [.. types.OrderByDescending(type => data.Counts[type]).Select(type => new[] { type })];
        (Execution across, Execution within) = execution.SharedAmongTypes(jobs.Length, Episodes.Rows(data.Episodes));
        var estimates = new TypeEstimate[types.Length];
        double[] done = new double[jobs.Length];
        across.For(jobs.Length, (job, _) =>
        {
            void Report(double fraction)
            {
                done[job] = fraction;
                progress?.Report(new WorkProgress(options.Draft ? "searching" : "fitting", done.Average()));
            }

            foreach ((int type, TypeEstimate estimate) in inStep
                ? FitInStep(data, jobs[job], options, within, Report)
                : FitTogether(data, jobs[job], options, within, Report))
            {
                estimates[type] = estimate;
            }

            Report(1);
        });
        return estimates;
    }

    private static IEnumerable<(int, TypeEstimate)> FitTogether(
        FitData data,
        int[] types,
        FitOptions options,
        Execution execution,
        Action<double> report
    )
    {
        var samples = new SearchSamples(data, types, options.Em, execution);
        Summit summit = DecaySearch.Run(data, samples, SavedStarts(data, samples.Whole, options), options, report);
        var top = new SmoothPoint(samples.Whole.Size);
        summit.X.CopyTo(top.X, 0);
        if (options.Errors != StandardErrors.None)
        {
            samples.Whole.Evaluate(top);
        }

        return Estimates(data, samples.Whole, (summit, top), options.Errors, execution);
    }

    /// <summary>With fixed decays the likelihood has one summit, so there is no search.</summary>
    private static IEnumerable<(int, TypeEstimate)> FitInStep(
        FitData data,
        int[] types,
        FitOptions options,
        Execution execution,
        Action<double> report
    )
    {
        var climb = new CommonClimb(data, types, execution);
        double[][] starts = Array.ConvertAll(climb.Problems, problem =>
            SavedStarts(data, problem, options).FirstOrDefault() ?? problem.Join(part => Starts.Spread(data, part, 0, 1))
        );
        return climb.Run(starts, report).SelectMany((end, at) => Estimates(data, climb.Problems[at], end, options.Errors, execution));
    }

    private static double[][] SavedStarts(FitData data, FitProblem problem, FitOptions options) =>
        [
            .. options
                .Nested.Prepend(options.Start)
                .OfType<HawkesModel>()
                .Distinct()
                .Select(start => problem.Join(part => Starts.From(data, part, start))),
        ];

    private static IEnumerable<(int Type, TypeEstimate Estimate)> Estimates(
        FitData data,
        FitProblem problem,
        (Summit Summit, SmoothPoint Top) end,
        StandardErrors kind,
        Execution execution
    )
    {
        TypeErrors[]? errors = kind == StandardErrors.None ? null : SummitErrors.Of(data, problem, end.Top, kind, execution);
        return problem.Parts.Select(
            (part, at) =>
                (part.Type, new TypeEstimate(part.Layout, part.Parameters(end.Top.X), end.Summit.Converged) { Errors = errors?[at] })
        );
    }
}
