#nullable enable
using Hawkline.Books;
using Hawkline.Events;
using Hawkline.Simulation;
using Hawkline.Simulation.Orders;

namespace Hawkline.Tests.Trading;

/// <summary>
/// Real limit orders beside simulated ones of the same price and size, from the same book. Most real orders are cancelled before they
/// can trade, so each one's place in the real queue is followed on after that. The benchmarks compile this file too.
/// </summary>
internal static class FillCheck
{
    /// <summary>
    /// The orders that arrive alone at a best quote or inside it, from a time until a horizon before the end. In nanoseconds.
    /// </summary>
    public static List<RealOrder> Follow(MarketPlan plan, EventSeries episode, long from, long horizon)
    {
        (var real, long end) = (new RealMarket(plan, episode), OrderTape.Nanoseconds(episode.Window.To));
        var queues = new Queues(end - horizon, horizon);
        real.AdvanceTo(from);
        real.Replay.Listener = queues;
        real.AdvanceTo(end);
        return queues.Orders;
    }

    /// <summary>
    /// For each order, the nanoseconds until its first fill on each simulated path, or null if none comes within the horizon.
    /// </summary>
    public static IEnumerable<long?[]> Predict(MarketPlan plan, EventSeries episode, IEnumerable<RealOrder> orders, long horizon, int paths)
    {
        (var real, BookView view, int seed) = (new RealMarket(plan, episode), plan.Book.View, 0);
        foreach (RealOrder each in orders)
        {
            real.AdvanceTo(each.Time);
            seed++;
            long? FirstFill(int path)
            {
                var market = new Market(real.Branch(seed, path));
                market.SubmitLimit(each.Order.OnBid ? Side.Buy : Side.Sell, each.Order.Price * view.Tick, each.Order.Size * market.Lot);
                while (market.Fills.Count == 0 && market.Step(each.Time + horizon)) { }

                return market.Fills.Count > 0 ? market.Flow.Time - each.Time : null;
            }

            yield return [.. Enumerable.Range(0, paths).Select(FirstFill)];
        }
    }

    private sealed class Queues(long last, long horizon) : BookListener
    {
        private readonly List<(RealOrder Order, HashSet<ulong> Ahead)> _open = [];

        public List<RealOrder> Orders { get; } = [];

        public override void BeforeEvent(long time, int kind, ReadOnlySpan<OrderMessage> messages, BookState book)
        {
            if (
                time <= last
                && OrderKind.EffectOf(kind) is OrderEffect.Join or OrderEffect.Improve
                && messages is [{ Change: OrderChange.Add } add, .. var rest]
                && rest.ToArray().All(message => message.IsInferred)
                && !book.Orders.IsMarketable(add.OnBid, add.Price)
                && !book.Orders.TryGet(add.Id, out _)
            )
            {
                Orders.Add(new RealOrder(time, add.Order, IsInside: book.Distance(add.OnBid, add.Price) < 0));
                _open.Add((Orders[^1], [.. book.Orders.Queue(add.OnBid, add.Price).Select(order => order.Id)]));
            }
        }

        public override void OnMessage(in OrderMessage message, bool isGone, BookState book)
        {
            for (int at = _open.Count - 1; at >= 0; at--)
            {
                (RealOrder real, HashSet<ulong> ahead) = _open[at];
                long lag = message.Time - real.Time;
                if (lag >= horizon)
                {
                    _open.RemoveAt(at);
                }
                else if (Reaches(message, real.Order, ahead))
                {
                    real.Reached = lag;
                    _open.RemoveAt(at);
                }
                else if (lag > 0 && message.Id == real.Order.Id && (isGone || message.Adds))
                {
                    real.Cancelled ??= lag;
                }
                else if (message.Adds)
                {
                    // An order that is changed and keeps its id goes to the back.
                    ahead.Remove(message.Id);
                }
            }
        }

        /// <summary>
        /// Whether it trades with the order's place or one behind it, or rests on the other side at a price that the order would take.
        /// </summary>
        private static bool Reaches(in OrderMessage message, in Order order, HashSet<ulong> ahead)
        {
            long behind = order.OnBid ? order.Price - message.Price : message.Price - order.Price;
            return message.OnBid == order.OnBid
                ? message.Change == OrderChange.Execute
                    && (behind > 0 || (behind == 0 && !ahead.Contains(message.Id) && !OrderIds.IsInferred(message.Id)))
                : message.Adds && behind >= 0;
        }
    }
}

/// <summary>
/// A real limit order, and the nanoseconds after its arrival at which things happened to it, if they did within the horizon.
/// </summary>
internal sealed record RealOrder(long Time, Order Order, bool IsInside)
{
    /// <summary>When it first traded, or would have if it had stayed in its place.</summary>
    public long? Reached { get; set; }

    /// <summary>When it was cancelled, if that came first.</summary>
    public long? Cancelled { get; set; }
}
