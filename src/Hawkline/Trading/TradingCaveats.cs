using Hawkline.Books;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Book;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Trading;

/// <summary>What the cost of an order rests on, and where the order goes beyond the book or the data.</summary>
internal static class TradingCaveats
{
    /// <summary>A larger share of the usual volume is warned of.</summary>
    private const double LargeShare = 0.25;

    /// <summary>A resting order of more than this many mean queues is warned of.</summary>
    private const int LargeQueues = 10;

    public static IEnumerable<string> OfOrder(ParentOrder order, Market start, TradedPath[] paths)
    {
        (BookTotals seen, Schedule schedule) = (order.Book.Observed, order.Options.Schedule);
        string Size(double lots) => ParentOrder.Size(order.Book, lots);
        if (paths.Average(path => path.BeyondView) is > 0.01 and double beyond)
        {
            yield return $"The order goes beyond the book: {Words.Percent(beyond, 0)} of the quantity is more than rests at {View(start)} "
                + "when it is sent. That part trades with levels that the model remembers or draws, so its cost is an extrapolation. "
                + "Use smaller child orders, or data with more levels.";
        }

        if (paths.Average(path => path.LargestMarketOrder) is double largest && largest > seen.LargestTrade)
        {
            yield return $"A child order of {Size(largest)} is beyond the data's range: the largest trade in the fitting window was "
                + $"{Size(seen.LargestTrade)}. The model has not seen how the market answers one so large.";
        }

        if (schedule.Kind == ScheduleKind.Pov && schedule.Share > LargeShare)
        {
            yield return $"A share of {Words.Percent(schedule.Share, 0)} of the volume is far beyond the data's range, so its cost is "
                + "an extrapolation.";
        }
        else if (schedule.Kind != ScheduleKind.Pov && order.Lots > Math.Max(LargeShare * order.UsualVolume, seen.LargestTrade))
        {
            yield return $"The quantity, {Size(order.Lots)}, is far beyond the data's range: in as long a time the whole market traded "
                + $"{Size(order.UsualVolume)} on average. Its cost is an extrapolation, which public data cannot confirm.";
        }

        if ((double)order.Options.Duration > seen.Seconds)
        {
            yield return $"The duration is beyond the data's range: the model was fitted to {TimeText.Duration(seen.Seconds)}.";
        }

        foreach (string warning in OfLimits(order, start))
        {
            yield return warning;
        }
    }

    public static IEnumerable<string> OfResult(ParentOrder order, CostPoint point, Estimate drift)
    {
        (double filled, Estimate impact) = (point.FilledShare.Value, point.Impact);
        double least = impact.Value - (2 * impact.StandardError);
        if (point.SquareRootLaw > 0 && least > Math.Max(2 * point.SquareRootLaw, order.Book.Observed.Spread))
        {
            yield return $"The impact, {Words.Short(impact.Value)} ticks, is more than twice the {Words.Short(point.SquareRootLaw)} of the "
                + "square-root law, which real orders roughly follow. The model takes each child order for fresh news, so it probably "
                + "overstates the cost of many.";
        }

        if (filled < 0.995 && Array.TrueForAll(order.Children, child => child.Price is null))
        {
            yield return $"On average only {Words.Percent(filled)} of the quantity is filled, and the shortfall leaves out the cost of "
                + "trading the rest. "
                + (
                    order.Options.Schedule.Kind == ScheduleKind.Pov
                        ? $"Give a larger {OptionName.VolumeShare} or a longer {OptionName.Duration}."
                        : $"The book ran out; give a smaller {OptionName.Quantity}."
                );
        }

        // An order that is all filled at the start costs the same on every path, whatever the mid does later.
        bool isExposed = point.Shortfall.Sorted[0] < point.Shortfall.Sorted[^1];
        if (isExposed && Math.Abs(drift.Value) > Math.Max(3 * drift.StandardError, 0.25 * Math.Abs(point.Shortfall.Mean.Value)))
        {
            yield return $"Without the order, the model moves the mid {Words.Short(Math.Abs(drift.Value))} ticks "
                + $"{(drift.Value > 0 == order.Buys ? "up" : "down")} by the end, on average, from the book and the flow at this start. "
                + "The shortfall includes the drift up to each fill, and the impact does not. Another start may cost more or less.";
        }
    }

    public static IEnumerable<string> Assumptions(ParentOrder order, Market start, HawkesModel model, EventSeries input)
    {
        yield return "A share that is not filled counts as if it traded at the mid at the order's end. There are no fees or rebates.";
        yield return "The others answer each child order as they answered anyone's in the data, and do not detect the schedule. "
            + "Public data does not say whose orders are whose, so it cannot confirm the cost of a large order.";
        yield return $"Beyond {View(start)} the book is remembered or drawn. There are no hidden orders and no other venues.";
        if (start.Time + order.Options.Duration > input.Window.To)
        {
            yield return $"The input ends at {TimeText.Exact(input.Window.To)}, and the market is taken to stay open after that.";
        }

        yield return "The errors are those of the simulation alone: the model's parameters are taken as exact"
            + (model.Fit is { } fit ? $", as fitted to {fit.Window}." : ".");
    }

    private static string View(Market start) => start.Levels == 1 ? "the best quote" : $"the best {Words.Count(start.Levels, "level")}";

    private static IEnumerable<string> OfLimits(ParentOrder order, Market start)
    {
        BookState book = start.Flow.Book;
        (long Ticks, ChildOrder Child)[] limits =
        [
            .. order.Children.Where(child => child.Price is not null).Select(child => ((long)(child.Price!.Value / start.Tick), child)),
        ];
        string? Prices(Func<long, bool> which, Func<string, string> sentence) =>
            Sentences.About(limits.Where(limit => which(limit.Ticks)).Select(limit => TimeText.Exact(limit.Child.Price!.Value)), sentence);
        double largest = limits.Select(limit => limit.Child.Lots).DefaultIfEmpty().Max();
        return Sentences.Given([
            Prices(
                ticks => !book.IsInView(order.Buys, ticks),
                prices =>
                    $"A limit of {prices} lies beyond the book, behind {View(start)} at the start. The queue there is not known, "
                    + "so the chance of a fill may be too high."
            ),
            Prices(
                ticks => order.Options.Schedule.Kind == ScheduleKind.Limit && book.Orders.IsMarketable(order.Buys, ticks),
                price =>
                    $"The limit of {price} reaches the other side, whose best quote is "
                    + $"{TimeText.Exact((order.Buys ? start.Ask : start.Bid).Price)}, "
                    + "so the order trades at once and only what is left rests."
            ),
            largest > LargeQueues * order.Book.Observed.Queue
                ? $"A limit order of {ParentOrder.Size(order.Book, largest)} is far beyond the data's range: the mean queue at a best "
                    + $"quote was {ParentOrder.Size(order.Book, order.Book.Observed.Queue)}. The model has seldom seen "
                    + "how the market answers one so large."
                : null,
        ]);
    }
}
