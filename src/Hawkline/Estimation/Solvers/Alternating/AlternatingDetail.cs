using Hawkline.Events;
using Hawkline.Models;

namespace Hawkline.Estimation.Solvers.Alternating;

/// <summary>The path of algorithm 1, which is empty if the fit went straight to the likelihood's maximum.</summary>
/// <param name="Iterations">For each type, each iteration's h and g / E g, and the share by which its factor changed in it.</param>
/// <param name="Outlines">The <see cref="EpisodeOutline"/> of every episode that was fitted.</param>
internal sealed record AlternatingDetail(
    IReadOnlyList<(TypeIntensity Intensity, double Change)[]> Iterations,
    IReadOnlyList<EventSeries> Outlines
) : IFitDetail;
