namespace Hawkline.Diagnostics;

/// <summary>The mean number of direct offspring that one event has within each lag, at the mean factor and the mean impact.</summary>
/// <param name="Key">The kernel.</param>
/// <param name="Norms">One for each of <see cref="KernelNorms.Lags"/>.</param>
/// <param name="Total">Their limit.</param>
internal sealed record KernelCurve(KernelKey Key, double[] Norms, double Total)
{
    /// <summary>One for each lag, if the fit has them.</summary>
    public Band[]? Bands { get; init; }

    public Band? TotalBand { get; init; }
}
