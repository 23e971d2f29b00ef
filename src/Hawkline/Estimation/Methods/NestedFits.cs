using Hawkline.Estimation.Objectives.General;
using Hawkline.Estimation.Searches;
using Hawkline.Estimation.Solvers;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Parameters;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Methods;

/// <summary>
/// Keeps a fit from ending below that of the same kernels without its factor, its marks or its varying baseline. Free shapes have so many
/// local maxima that two searches seldom find the same one, so the smaller models are fitted too, and the larger continues from them.
/// </summary>
internal static class NestedFits
{
    /// <summary>The fits of the spec less one of those parts. Each is what a fit of that spec alone gives.</summary>
    public static HawkesModel[] Of(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        Dictionary<(bool, bool, string), HawkesModel> known = [];
        FitOptions plain = options with { Start = null, Errors = StandardErrors.None };
        double count = (1 << Smaller(spec).Count()) - 1;
        return Below(spec);

        HawkesModel[] Below(ModelSpec larger) => [.. Smaller(larger).Select(Fit)];

        HawkesModel Fit(ModelSpec own)
        {
            (bool, bool, string) key = (own.Factor is null, own.Marks is null, own.Baseline.Kind);
            if (!known.TryGetValue(key, out HawkesModel? model))
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                progress?.Report(new WorkProgress("fitting nested models", known.Count / count));
                known[key] = model = LikelihoodFit.Run(own, episodes, plain, execution, progress: null, () => Below(own)).Model;
            }

            return model;
        }
    }

    /// <summary>
    /// Maximises from a smaller model's point, and never ends below it: a shape that would shrink onto chance lags is held as it was.
    /// </summary>
    public static double[] Continue(GeneralLikelihood likelihood, double[] start)
    {
        // A point on a corner stalls every step that moves the corner, so the new part is first fitted with the corners held.
        start = likelihood.Maximise(start, 1e-4, 60, index => likelihood.Map.Coordinates[index].Smoothness != Smoothness.Kinked).X;
        double[] x;
        do
        {
            x = TargetSearch.Polish(likelihood, start).X;
        } while (DegenerateTerms.HoldAny(likelihood, x));
        return x;
    }

    private static IEnumerable<ModelSpec> Smaller(ModelSpec spec) =>
        new[]
        {
            spec.Factor is null ? null : spec.With(factor: null),
            spec.Marks is null ? null : spec.With(spec.Baseline, spec.Factor, marks: null),
            spec.Baseline.Kind == "constant" ? null : spec.With(ModelSpec.ConstantBaseline, spec.Factor, spec.Marks),
        }.OfType<ModelSpec>();
}
