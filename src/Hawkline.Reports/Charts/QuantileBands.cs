using Hawkline.Diagnostics;

namespace Hawkline.Reports.Charts;

/// <summary>The band and the scale of a Q-Q plot of residuals.</summary>
internal static class QuantileBands
{
    /// <summary>For the caption, after a space.</summary>
    public const string Key = " The band holds each point 95% of the time, so a few may leave it by chance.";

    /// <summary>
    /// The axis for several models' residuals. It ends at twice the height that the diagonal and the lowest curve need, so that a model
    /// which is far off does not flatten the others.
    /// </summary>
    public static Axis ResidualAxis(IEnumerable<IEnumerable<(double Expected, double Observed)>> curves)
    {
        double[] tops = [.. curves.Where(curve => curve.Any()).Select(curve => curve.Max(each => Math.Max(each.Expected, each.Observed)))];
        return Axis.FromZero("residual") with { Max = tops.Length > 0 && tops.Max() > 2 * tops.Min() ? 2 * tops.Min() : null };
    }

    /// <summary>For the caption, if <see cref="ResidualAxis"/> has cut a curve.</summary>
    public static string CutKey(IEnumerable<Chart> panels) =>
        panels.Any(panel => panel.Y.Max is not null) ? " A line that leaves at the top goes on rising; the CSV has the rest." : "";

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
