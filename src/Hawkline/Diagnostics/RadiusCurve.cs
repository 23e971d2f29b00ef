namespace Hawkline.Diagnostics;

/// <summary>The spectral radius as one covariate moves.</summary>
/// <param name="Column">The covariate.</param>
/// <param name="Held">The labels and the other covariate that are held, such as <c>spread_s2 = -1</c>. The rest are at their means.</param>
/// <param name="Values">The covariate's values, in rising order.</param>
/// <param name="Radii">The radius at each.</param>
internal sealed record RadiusCurve(string Column, string Held, double[] Values, double[] Radii)
{
    /// <summary>One for each value, if the fit was bootstrapped.</summary>
    public Band[]? Bands { get; init; }
}
