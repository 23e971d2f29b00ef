using Hawkline.Numerics;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Reports.Prices;
using Hawkline.Text;
using Hawkline.Trading;

namespace Hawkline.Reports.Trading;

/// <summary>The page of <c>execute</c>.</summary>
internal static class TradingReport
{
    private const int Bins = 30;

    private const string Cost = "shortfall (ticks a share)",
        Elapsed = "seconds after the start";

    public static Report Of(TradingCost cost)
    {
        Report report = PricePages.Start("The cost of an order", TradingText.Findings(cost), cost.Warnings, TradingText.Facts(cost));
        report.Section("Assumptions");
        report.Paragraph(string.Join(' ', cost.Assumptions));
        report.Section("Shortfall and fills");
        report.Tables(TradingText.Shortfall(cost), TradingText.Fills(cost));
        report.Add(Shortfall(cost));
        report.Section("Impact");
        report.Add(Impact(cost));
        report.Tables(TradingText.Impact(cost));
        report.Section("Other sizes and durations");
        report.Add(Curve(cost, "size", "quantity", cost.BySize, point => point.Quantity));
        report.Add(Curve(cost, "duration", "duration (s)", cost.ByDuration, point => (double)point.Duration));
        report.Tables(TradingText.Curves(cost));
        return report;
    }

    private static Figure Shortfall(TradingCost cost)
    {
        Draws draws = cost.Shortfall;
        (double low, double high) = (draws.Quantile(0.005).Value, draws.Quantile(0.995).Value);
        double width = high > low ? (high - low) / (Bins - 1) : 0.1;
        double[] edges = [.. Enumerable.Range(0, high > low ? Bins + 1 : 2).Select(bin => low + ((bin - 0.5) * width))];
        Chart histogram = new Chart("", Axis.Linear(Cost), Axis.Share("paths"))
            .Histogram("", edges, edges.Zip(edges[1..], (from, to) => draws.Share(value => value >= from && value < to).Value), Ink.Of(0))
            .Upright(draws.Mean.Value, "mean");

        double[] lags = [.. Enumerable.Range(0, 201).Select(step => (double)(cost.AtEnd.Lag * step / 200))];
        IEnumerable<double> By(Draws? times) => lags.Select(lag => (double)(times?.Sorted.Count(time => time <= lag) ?? 0) / cost.Paths);
        Chart fills = new Chart("", Axis.FromZero(Elapsed), Axis.Share("chance") with { Max = 1 })
            .Steps("first fill", lags, By(cost.FirstFillTime), Ink.Of(2))
            .Steps("whole quantity", lags, By(cost.FillTime), Ink.Of(1) with { Dashed = true });
        bool isCertain = cost.FillProbability.Value == 1 && cost.FillTime!.Sorted[0] == cost.FillTime.Sorted[^1];
        return new Figure(
            "shortfall",
            isCertain ? "The distribution of shortfall" : "Shortfall, and the chance of a fill by each time",
            "From simulated paths, less the outermost 1% of shortfalls. A share that is not filled counts at the mid at the order's end.",
            isCertain ? [histogram] : [histogram, fills]
        );
    }

    private static Figure Impact(TradingCost cost)
    {
        double[] lags = [.. cost.Impact.Select(point => (double)point.Lag)];
        IEnumerable<double> At(double errors) => Shifted(cost.Impact.Select(point => point.Mean), errors);
        return new Figure(
            "impact-path",
            "Impact during the order and after it",
            "The mean of the mid with the order, less the mid on a path that has the same random numbers and no order. "
                + "The band has two Monte Carlo errors. All lags share their paths, so their errors move together.",
            new Chart("", Axis.FromZero(Elapsed), Axis.Linear("ticks in the order's direction"))
                .Band("impact", lags, At(-2), At(2), Ink.Of(0))
                .Line("impact", lags, At(0), Ink.Of(0))
                .Level(0)
                .Upright((double)cost.AtEnd.Lag, "the order's end")
        );
    }

    private static Figure Curve(
        TradingCost cost, string across, string unit, IReadOnlyList<CostPoint> points, Func<CostPoint, double> place
    )
    {
        double[] places = [.. points.Select(place)];
        Chart Panel(string title, Axis up, Estimate[] means) =>
            new Chart(title, Axis.FromZero(unit), up)
                .Line("", places, Shifted(means, 0), Ink.Of(0))
                .ErrorBars("", places, Shifted(means, 0), Shifted(means, -2), Shifted(means, 2), Ink.Of(0));
        Estimate[] filled = [.. points.Select(point => point.FilledShare)];
        Chart impact = Panel("Impact at the end", Axis.Linear("ticks"), [.. points.Select(point => point.Impact)]).Level(0);
        if (cost.Order.Options.Schedule.Kind != ScheduleKind.Limit)
        {
            impact.Line("square-root law", places, points.Select(point => point.SquareRootLaw), Ink.Of(1));
        }

        Chart[] panels =
        [
            Panel("Mean shortfall", Axis.Linear(Cost), [.. points.Select(point => point.Shortfall.Mean)]).Level(0),
            impact,
            Array.Exists(filled, share => share.Value < 1)
                ? Panel("Filled", Axis.Share("share of the quantity") with { Max = 1 }, filled)
                : new Chart("Risk", Axis.FromZero(unit), Axis.FromZero("standard deviation (ticks)")).Trace(
                    "",
                    places,
                    [.. points.Select(point => point.Shortfall.StandardDeviation)],
                    Ink.Of(0)
                ),
        ];
        return new Figure(
            $"cost-by-{across}",
            $"Cost against {across}",
            $"The same schedule for each {across}, on at least {Words.Count(points.Min(point => point.Shortfall.Count))} paths. The "
                + "bars have two Monte Carlo errors, and leave out the model's own. Public data cannot confirm the cost of a large order.",
            panels
        )
        {
            Columns = 3,
        };
    }

    private static IEnumerable<double> Shifted(IEnumerable<Estimate> means, double errors) =>
        means.Select(mean => mean.Value + (errors * mean.StandardError));
}
