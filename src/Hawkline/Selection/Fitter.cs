using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Selection;

/// <summary>An estimator, such as <see cref="Estimator.Run"/>.</summary>
internal delegate FitResult Fitter(
    ModelSpec spec,
    IReadOnlyList<EventSeries> episodes,
    FitOptions options,
    Execution execution,
    IProgress<WorkProgress>? progress
);
