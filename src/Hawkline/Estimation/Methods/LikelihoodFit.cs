using Hawkline.Estimation.Results;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Methods;

/// <summary>Maximum likelihood, for any spec.</summary>
internal static class LikelihoodFit
{
    /// <summary>The rule that picks the back end: the fastest that supports the spec.</summary>
    /// <param name="spec">The form of the model.</param>
    /// <param name="episodes">The data.</param>
    /// <param name="options">The fit's.</param>
    /// <param name="execution">What may be used.</param>
    /// <param name="progress">Told as the search goes on.</param>
    /// <param name="nested">The fits that <see cref="NestedFits"/> would make, if they are at hand.</param>
    public static UnscoredFit Run(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress,
        Func<HawkesModel[]>? nested = null
    ) =>
        spec.Structure.Supports(Capability.Streaming)
            ? StreamedFit.Run(spec, episodes, options, AlternatingOptions.MaximumOnly, execution, progress)
        : spec.Structure.Supports(Capability.ExponentialRecursion) ? ExponentialFit.Run(spec, episodes, options, execution, progress)
        : GeneralFit.Run(spec, episodes, options, nested, execution, progress);
}
