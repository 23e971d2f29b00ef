using Hawkline.Diagnostics;

namespace Hawkline.Reports.Charts;

/// <summary>The band of a Q-Q plot of residuals.</summary>
internal static class QuantileBands
{
    /// <summary>For the caption, after a space.</summary>
    public const string Key = " The band holds each point 95% of the time, so a few may leave it by chance.";

    /// <summary>Where the true model would put the points of this many residuals.</summary>
    public static Chart QuantileBand(
        this Chart chart,
        string name,
        IEnumerable<(double Expected, double Observed)> points,
        long count,
        Ink ink
    )
    {
        double[] expected = [.. points.Select(point => point.Expected)];
        Band[] bands = Array.ConvertAll(expected, quantile => ResidualBands.OfQuantile(quantile, count));
        return chart.Band(name, expected, bands.Select(band => band.Low), bands.Select(band => band.High), ink);
    }
}
