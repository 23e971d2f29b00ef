using Hawkline.Forecasting;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Text;
using Hawkline.Trading;

namespace Hawkline.Reports.Trading;

/// <summary>What the text and the page of <c>execute</c> both say.</summary>
internal static class TradingText
{
    public static (string, string)[] Facts(TradingCost cost)
    {
        (ParentOrder order, Market start) = (cost.Order, cost.Start);
        string Quote(BookLevel level) => $"{TimeText.Exact(level.Price)} for {Size(cost, level.Size)}";
        return
        [
            (
                "Order",
                $"{(order.Buys ? "buy" : "sell")} {Size(cost, order.Quantity)} in {Time(order.Options.Duration)}"
                    + (order.UsualVolume > 0 ? $", which is {Words.Percent(order.Lots / order.UsualVolume)} of the usual volume" : "")
            ),
            ("Schedule", Schedule(cost)),
            ("Latency", Time(order.Options.Latency)),
            ("Start", $"{TimeText.Exact(start.Time)} in {Path.GetFileName(cost.InputName)}"),
            ("Book", $"bid {Quote(start.Bid)}, ask {Quote(start.Ask)}, with a tick of {TimeText.Exact(start.Tick)}"),
            (
                "Paths",
                $"{Words.Count(cost.Paths)} simulated pairs, with seed {Words.Exact(order.Options.Seed)}"
                    + (cost.CurvePaths < cost.Paths ? $", and {Words.Count(cost.CurvePaths)} for other sizes and durations" : "")
            ),
        ];
    }

    public static IEnumerable<string> Findings(TradingCost cost)
    {
        (Draws shortfall, double tick, double mid) = (cost.Shortfall, (double)cost.Start.Tick, (double)cost.Start.Mid);
        yield return $"The mean shortfall is {Ticks(shortfall.Mean)} ticks a share"
            + (mid > 0 ? $", or {Words.Short(1e4 * shortfall.Mean.Value * tick / mid)} basis points" : "")
            + $". On 90% of the paths it is from {Ticks(shortfall.Quantile(0.05).Value)} to {Ticks(shortfall.Quantile(0.95).Value)}.";
        if (cost.FillProbability.Value < 1)
        {
            yield return $"The whole quantity is filled with a chance of {Percent(cost.FillProbability)}, and on average "
                + $"{Percent(cost.FilledShare)} of it is.";
        }

        yield return $"The impact at the order's end is {Ticks(cost.AtEnd.Mean)} ticks"
            + (
                cost.ImpactLeft is { } left
                    ? $", and {Time(cost.Impact[^1].Lag - cost.AtEnd.Lag)} later it is {left.Text(share => Words.Percent(share, 0))} of "
                        + "that."
                    : $". More {OptionName.TradingPaths} may show whether it differs from zero, and how it decays."
            );
        yield return (
                cost.ImpactExponent is { } exponent
                    ? $"From {Size(cost, cost.BySize[0].Quantity)} to {Size(cost, cost.BySize[^1].Quantity)}, the model's impact grows "
                        + $"about as the quantity to the power {exponent.Text(power => Words.Fixed(power, 2))}."
                    : "Too few sizes have a clear impact to say how it grows with the quantity."
            ) + " Public data cannot confirm the cost of a large order.";
    }

    public static TextTable Shortfall(TradingCost cost) =>
        new(
            "Shortfall, in ticks a share against the mid at the start (positive for a cost; ± Monte Carlo error)",
            ["", "mean>", .. LevelHeadings],
            [
                .. Row(cost.FillProbability.Value < 1 ? "all shares, the unfilled at the final mid" : "all shares", cost.Shortfall, Ticks),
                .. Row("filled shares alone", cost.FillProbability.Value < 1 ? cost.FilledShortfall : null, Ticks),
            ]
        );

    public static TextTable Fills(TradingCost cost)
    {
        string[] Fill(string name, Estimate chance, Draws? times) =>
            [
                name,
                Percent(chance),
                times?.Mean.Text(Time) ?? "",
                .. ((double[])[0.05, 0.5, 0.95]).Select(level => times is null ? "" : Time(times.Quantile(level).Value)),
            ];
        return new(
            "Fills, and their times on the paths that have them",
            ["", "chance>", "mean time>", "5%>", "50%>", "95%>"],
            [Fill("first fill", cost.AnyFillProbability, cost.FirstFillTime), Fill("whole quantity", cost.FillProbability, cost.FillTime)]
        );
    }

    /// <summary>Every fifth lag up to the end, and every third after it.</summary>
    public static TextTable Impact(TradingCost cost)
    {
        int end = cost.Impact.Count(point => point.Lag < cost.AtEnd.Lag);
        return new(
            "Impact on the mid, in ticks in the order's direction, against paired paths without the order",
            ["after the start>", "", "impact>", "drift without the order>"],
            cost.Impact.Where((_, at) => (at - end) % (at < end ? 5 : 3) == 0)
                .Select(point => new[] { Time(point.Lag), point.Lag == cost.AtEnd.Lag ? "end" : "", Ticks(point.Mean), Ticks(point.Drift) })
        );
    }

    public static TextTable[] Curves(TradingCost cost) =>
        [
            Curve(cost, "size", cost.BySize, point => Size(cost, point.Quantity)),
            Curve(cost, "duration", cost.ByDuration, point => Time(point.Duration)),
        ];

    private static string Size(TradingCost cost, double size) => ParentOrder.Size(cost.Order.Book, size / cost.Start.Lot);

    private static string Time(decimal seconds) => Time((double)seconds);

    private static IEnumerable<string> LevelHeadings => Forecast.Levels.Select(level => $"{Words.Percent(level, 0)}>");

    private static TextTable Curve(TradingCost cost, string across, IEnumerable<CostPoint> points, Func<CostPoint, string> label) =>
        new(
            $"Cost against {across}, in ticks",
            [$"{across}>", "mean shortfall>", "standard deviation>", "filled>", "impact at the end>", "square-root law>"],
            points.Select(point =>
                new[]
                {
                    label(point),
                    Ticks(point.Shortfall.Mean),
                    Ticks(point.Shortfall.StandardDeviation),
                    Percent(point.FilledShare),
                    Ticks(point.Impact),
                    cost.Order.Options.Schedule.Kind == ScheduleKind.Limit ? "" : Ticks(point.SquareRootLaw),
                }
            )
        );

    private static string[][] Row(string name, Draws? draws, Func<double, string> format) =>
        draws is null ? [] : [[name, draws.Mean.Text(format), .. Forecast.Levels.Select(level => format(draws.Quantile(level).Value))]];

    private static string Schedule(TradingCost cost)
    {
        (Schedule schedule, ChildOrder[] children) = (cost.Order.Options.Schedule, cost.Order.Children);
        return schedule.Kind switch
        {
            ScheduleKind.Twap => $"TWAP, in {Words.Count(children.Length, "market order")}",
            ScheduleKind.Pov => $"{Words.Percent(schedule.Share)} of the volume, in market orders",
            ScheduleKind.Limit => $"one limit order at {TimeText.Exact(children[0].Price!.Value)}",
            _ => $"{Words.Count(children.Count(child => child.Price is null), "market order")} and "
                + Words.Count(children.Count(child => child.Price is not null), "limit order")
                + (schedule.File is null ? "" : $", from {Path.GetFileName(schedule.File)}"),
        };
    }

    private static string Time(double seconds) => seconds == 0 ? "0 s" : TimeText.Duration(seconds);

    private static string Ticks(double ticks) => Words.Fixed(Math.Round(ticks, 2) + 0.0, 2);

    private static string Ticks(Estimate ticks) => ticks.Text(Ticks);

    private static string Percent(Estimate share) => share.Text(value => Words.Percent(value));
}
