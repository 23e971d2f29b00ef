using Hawkline.Events;

namespace Hawkline.Estimation.Branching.Analysis;

/// <summary>Each type's rate in a short span of the day, and the exogenous part of it, μ = (I − G) Λ.</summary>
internal sealed record BaselineStep(Window Window, double[] MeanIntensity, double[] Baseline);
