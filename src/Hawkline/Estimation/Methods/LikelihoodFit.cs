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
    /// <param name="options">The caller's choices.</param>
    /// <param name="execution">The threads and vectors to use, and the cancellation token.</param>
    /// <param name="progress">Told as the search goes on.</param>
    /// <param name="nested">The fits that <see cref="NestedFits"/> would make, if the caller has them already.</param>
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
