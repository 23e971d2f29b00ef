using Hawkline.Numerics;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;

namespace Hawkline.Reports.Prices;

/// <summary>What the pages about simulated paths share.</summary>
internal static class PricePages
{
    public static Report Start(string title, IEnumerable<string> findings, IEnumerable<string> warnings, (string, string)[] facts)
    {
        var report = new Report(title);
        report.Finding(findings);
        report.Warn(warnings);
        report.AddFacts(facts);
        return report;
    }

    /// <summary>The band between the quantiles that hold this share of the draws at each place.</summary>
    public static Chart Fan(this Chart chart, string name, double[] places, Draws[] draws, double share, Ink? ink = null) =>
        chart.Band(
            name,
            places,
            draws.Select(each => each.Quantile((1 - share) / 2).Value),
            draws.Select(each => each.Quantile((1 + share) / 2).Value),
            ink
        );

    /// <summary>A histogram of draws that are multiples of a step, with two errors on each bar, less the rarest at each end.</summary>
    public static Chart Frequencies(this Chart chart, Draws draws, double step)
    {
        (double low, double high) = (draws.Quantile(0.001).Value, draws.Quantile(0.999).Value);
        double width = step * Math.Ceiling((high - low + step) / step / 60);
        double[] edges = [.. Enumerable.Range(0, 2 + (int)((high - low) / width)).Select(bin => low - (step / 2) + (bin * width))];
        Estimate[] shares = [.. edges.SkipLast(1).Select(edge => draws.Share(value => value >= edge && value < edge + width))];
        IEnumerable<double> At(double errors) => shares.Select(share => Math.Max(0, share.Value + (errors * share.StandardError)));
        return chart
            .Histogram("", edges, At(0), Ink.Of(0))
            .ErrorBars("", edges.SkipLast(1).Select(edge => edge + (width / 2)), At(0), At(-2), At(2), Ink.Of(0));
    }
}
