namespace Hawkline.Models.History;

/// <summary>
/// Multiplies each type's rates by a step function of their integral since the type's latest event, as in a trend-renewal process. A
/// regularised network expects too many events just after one and too few a little later, which shows in its residuals.
/// </summary>
/// <param name="Edges">By type, the integrals of its uncorrected factor over time between the steps, rising.</param>
/// <param name="Multipliers">By type and step.</param>
internal sealed record RenewalCorrection(double[][] Edges, double[][] Multipliers);
