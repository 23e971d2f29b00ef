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
        Machine machine,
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
            options = options with { Nested = [Estimate(WithoutFactor(spec), episodes, draft, machine, progress).Model] };
        }

        int[] types = [.. Enumerable.Range(0, data.Types.Length)];
        int[][] jobs = spec.Terms.Any(term => term.Sharing == DecaySharing.All)
            ? [types]
            : [.. types.OrderByDescending(type => data.Counts[type]).Select(type => new[] { type })];
        (Machine across, Machine within) = machine.SharedAmongTypes(jobs.Length, Episodes.Rows(episodes));
        var estimates = new TypeEstimate[types.Length];
        double[] done = new double[jobs.Length];
        across.For(jobs.Length, (job, _) => FitTogether(data, jobs[job], options, within, estimates, fraction =>
            {
                done[job] = fraction;
                progress?.Report(new WorkProgress(options.Draft ? "searching" : "fitting", done.Average()));
            }));

        (HawkesModel model, List<string> warnings) = FitOutcome.Assemble(data, estimates, options.Data);
        bool converged = estimates.All(estimate => estimate.Converged);
        return (
            model,
            new FitFacts(options.Em ? "em" : "mle", spec, FitOutcome.Parameters(data), converged, [.. notes, .. warnings])
            {
                NormError = options.Errors == StandardErrors.None ? null : PartErrors.NormErrors(data, estimates),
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

    private static void FitTogether(
        FitData data,
        int[] types,
        FitOptions options,
        Machine machine,
        TypeEstimate[] estimates,
        Action<double> report
    )
    {
        var samples = new SearchSamples(data, types, options.Em, machine);
        FitProblem whole = samples.Whole;
        double[][] saved =
        [
            .. options
                .Nested.Prepend(options.Start)
                .OfType<HawkesModel>()
                .Distinct()
                .Select(start => whole.Join(part => Starts.From(data, part, start))),
        ];
        Summit summit = DecaySearch.Run(data, samples, saved, options, report);
        TypeErrors[]? errors =
            options.Errors == StandardErrors.None ? null : SummitErrors.Of(data, whole, summit.X, options.Errors, machine);
        foreach ((int index, TargetPart part) in whole.Parts.Index())
        {
            estimates[part.Type] = new TypeEstimate(part.Layout, part.Parameters(summit.X), summit.Converged) { Errors = errors?[index] };
        }

        report(1);
    }
}
