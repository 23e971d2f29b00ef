using Hawkline.Estimation.Alternating.Steps;
using Hawkline.Events;
using Hawkline.Events.Encodings;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Alternating;

/// <summary>
/// Fits a factor of kind bins, linear or positive times a Hawkes term, after Mucciante and Sancetta, "Estimation of an Order Book
/// Dependent Hawkes Process for Large Datasets". The episodes are read once, one at a time, and need not fit in memory together.
/// </summary>
internal static class AlternatingFit
{
    public static bool Covers(ModelSpec spec) =>
        spec is { Factor.Kind: "bins" or "linear" or "positive", Baseline.Kind: "constant", KernelState: null, Marks: null }
        && spec.Terms.All(term => term is { IsPlainExponential: true, Weight: null, Sharing: DecaySharing.None });

    /// <summary>Whether the episodes can be taken one at a time. A learnt column needs them all before any can be used.</summary>
    public static bool Streams(ModelSpec spec) => Covers(spec) && !LearntEncoding.Among(spec.Columns).Any();

    /// <summary>The likelihood's maximum, for a spec that is covered.</summary>
    public static FitResult Maximise(
        ModelSpec spec,
        IEnumerable<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    ) => Run(spec, episodes, options, AlternatingOptions.MaximumOnly, execution, progress);

    /// <summary>
    /// Episodes that come as a list are all scored. Of a long stream only the last is, but the fit block covers them all.
    /// </summary>
    public static FitResult Run(
        ModelSpec spec,
        IEnumerable<EventSeries> episodes,
        FitOptions options,
        AlternatingOptions choices,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        choices.Check(spec);
        using var intake = new Intake(spec, episodes, choices, execution.Cancellation);
        StepData data = intake.Data;
        using var problem = new FactorProblem(spec, data, options, choices, execution);
        var fits = new TypeFit[problem.Targets.Length];
        double[] done = new double[fits.Length];
        execution.For(fits.Length, (type, _) =>
        {
            fits[type] = problem.Fit(problem.Targets[type], execution, fraction =>
            {
                done[type] = fraction;
                progress?.Report(new WorkProgress("fitting", done.Average()));
            });
        });
        return new FactorOutcome(spec, intake, problem, fits, choices).Finish(options, execution);
    }
}
