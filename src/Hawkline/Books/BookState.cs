using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hawkline.Books;

/// <summary>
/// The book of a market model, in ticks and lots, with what it remembers of the recent past. Real messages and simulated ones move it in
/// the same way, so a fit and a simulation read the same quantities. A level that leaves the view stays as it was last seen.
/// </summary>
internal sealed class BookState(BookView view)
{
    /// <summary>How many of a side's latest orders are followed one by one.</summary>
    public const int MostRecent = 12;

    /// <summary>The edge of a side that is wholly in view.</summary>
    private const long NoEdge = long.MaxValue / 4;

    private Side _bid = new() { Edge = NoEdge },
        _ask = new() { Edge = NoEdge };
    private BookTrend _trend = new();

    /// <summary>By each order's slot, when it arrived, or 0 if that was not seen.</summary>
    private long[] _arrivals = new long[64];

    public BookView View => view;

    public OrderBook Orders { get; } = new();

    public PriceLevel Bid => Orders.Level(onBid: true, 1);

    public PriceLevel Ask => Orders.Level(onBid: false, 1);

    public long Spread => Ask.Price - Bid.Price;

    public long TwiceMid => Ask.Price + Bid.Price;

    public bool HasBothSides => Orders.Levels(onBid: true) > 0 && Orders.Levels(onBid: false) > 0;

    /// <summary>The highest id of a simulated order that it has had. Real data has none, but a simulated file does.</summary>
    public ulong LastSimulatedId { get; private set; }

    public ref readonly BookTrend Trend => ref _trend;

    /// <summary>The price that lies this many ticks behind another.</summary>
    public static long Behind(bool onBid, long price, long ticks) => onBid ? price - ticks : price + ticks;

    /// <summary>How many ticks a price lies behind the best of its side. Inside the spread it is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Distance(bool onBid, long price) => Depth(onBid, price) - Depth(onBid, Orders.Level(onBid, 1).Price);

    /// <summary>The last price that is in view.</summary>
    public long Edge(bool onBid) => Depth(onBid, SideOf(onBid).Edge);

    public bool IsInView(bool onBid, long price) => Depth(onBid, price) <= SideOf(onBid).Edge;

    /// <summary>Whether an order at this price is an event.</summary>
    public bool IsInReach(bool onBid, long price) =>
        IsInView(onBid, price)
        || (view.AllOrders
            && (Orders.Level(onBid, view.Reach) is not { Orders: > 0 } last || Depth(onBid, price) <= Depth(onBid, last.Price)));

    /// <summary>The price of the best queue that was last emptied.</summary>
    public long Vacated(bool onBid) => SideOf(onBid).Vacated;

    /// <summary>When an order of this side last traded, or 0.</summary>
    public long LastTrade(bool onBid) => SideOf(onBid).LastTrade;

    /// <summary>The ticks from the best quote to the last level in view, both counted.</summary>
    public long Span(bool onBid) => 1 + Distance(onBid, Orders.Level(onBid, Math.Min(view.Levels, Orders.Levels(onBid))).Price);

    /// <summary>The size in view on a side, as of the last event.</summary>
    public double Volume(bool onBid) => SideOf(onBid).Volume;

    /// <summary>The orders in reach behind the best quote, as of the last event.</summary>
    public int OrdersBehind(bool onBid) => SideOf(onBid).OrdersBehind;

    /// <summary>The latest orders that still rest, oldest first.</summary>
    public ReadOnlySpan<RecentOrder> Recent(bool onBid)
    {
        ref Side side = ref SideOf(onBid);
        return ((ReadOnlySpan<RecentOrder>)side.Recent)[..side.RecentCount];
    }

    /// <summary>When a resting order arrived, or 0 if that was not seen.</summary>
    public long ArrivalOf(ulong id) => _arrivals[Orders.SlotOf(id)];

    public bool IsRecent(in Order order)
    {
        foreach (ref readonly RecentOrder recent in Recent(order.OnBid))
        {
            if (recent.Id == order.Id)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The first level beyond the edge, if the view has room for it, or else 0. There need be no orders at that level.</summary>
    public int LevelToReveal(bool onBid)
    {
        int level = Math.Min(view.Levels, Orders.Levels(onBid));
        while (level > 0 && !IsInView(onBid, Orders.Level(onBid, level).Price))
        {
            level--;
        }

        return level < view.Levels ? level + 1 : 0;
    }

    /// <summary>Brings the prices up to this one into view, or with null all prices.</summary>
    public void MoveEdge(bool onBid, long? price) => SideOf(onBid).Edge = price is { } edge ? Depth(onBid, edge) : NoEdge;

    /// <summary>
    /// Applies a message, and says whether it took the last of its order. One about an order that is not here does nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Apply(in OrderMessage message)
    {
        ref Side side = ref SideOf(message.OnBid);
        side.HasChanged = true;
        if (message.Adds)
        {
            Add(ref side, message);
            return false;
        }

        if (!Orders.TryReduce(message.Id, message.Size, out Order before))
        {
            return false;
        }

        side.Reduce(message.Id, before.Size - message.Size);
        side.LastTrade = message.Change == OrderChange.Execute ? message.Time : side.LastTrade;
        bool isGone = message.Size >= before.Size;
        if (isGone && !message.IsInferred && (Orders.Levels(message.OnBid) == 0 || Distance(message.OnBid, before.Price) < 0))
        {
            side.Vacated = before.Price;
        }

        return isGone;
    }

    /// <summary>Removes a size from the back of a queue, with no event. The agent's orders stay.</summary>
    public void Forget(bool onBid, long price, double size = double.PositiveInfinity)
    {
        for (bool found = Orders.TryGetEnd(onBid, price, back: true, out Order order); found && size > 0;)
        {
            Order last = order;
            found = Orders.TryGetNext(last.Id, back: false, out order);
            if (!OrderIds.IsAgents(last.Id))
            {
                Apply(new OrderMessage(0, OrderChange.Vanish, last.Id, onBid, price, size));
                size -= last.Size;
            }
        }
    }

    public void Clear()
    {
        Orders.Clear();
        _bid = _ask = new Side { Edge = NoEdge };
    }

    /// <summary>Ends an update. A trade's size is its whole volume.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish(long time, int kind, double size)
    {
        Total(ref _bid, onBid: true);
        Total(ref _ask, onBid: false);
        _trend.Add(time, kind, size, TwiceMid, Spread);
    }

    public void CopyFrom(BookState other)
    {
        Orders.CopyFrom(other.Orders);
        (_bid, _ask, _trend, LastSimulatedId) = (other._bid, other._ask, other._trend, other.LastSimulatedId);
        _arrivals = _arrivals.Length == other._arrivals.Length ? _arrivals : new long[other._arrivals.Length];
        other._arrivals.CopyTo(_arrivals, 0);
    }

    /// <summary>A number that is larger for a price further from the other side. The map is its own inverse.</summary>
    private static long Depth(bool onBid, long price) => onBid ? -price : price;

    private ref Side SideOf(bool onBid) => ref onBid ? ref _bid : ref _ask;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(ref Side side, in OrderMessage message)
    {
        bool onBid = message.OnBid;
        if (Orders.Set(message.Order))
        {
            _bid.Reduce(message.Id, 0);
            _ask.Reduce(message.Id, 0);
        }

        LastSimulatedId = OrderIds.IsSimulated(message.Id) ? Math.Max(LastSimulatedId, message.Id) : LastSimulatedId;
        int slot = Orders.SlotOf(message.Id);
        if (slot >= _arrivals.Length)
        {
            Array.Resize(ref _arrivals, 2 * slot);
        }

        _arrivals[slot] = message.Change == OrderChange.Add ? message.Time : 0;
        if (message.Change == OrderChange.Add && !OrderIds.IsAgents(message.Id))
        {
            side.Add(new RecentOrder(message.Id, message.Time, message.Price, message.Size));
        }

        if (Orders.Level(onBid, view.Levels + 1) is { Orders: > 0 } next && IsInView(onBid, next.Price))
        {
            Orders.StampOf(onBid, view.Levels + 1) = message.Time;
            MoveEdge(onBid, Orders.Level(onBid, view.Levels).Price);
        }

        if (Orders.Level(onBid, view.Levels + BookView.Remembered + 1) is { Orders: > 0 } last)
        {
            Forget(onBid, last.Price);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Total(ref Side side, bool onBid)
    {
        if (!side.HasChanged)
        {
            return;
        }

        (double volume, int orders) = (Orders.Level(onBid, 1).Size, 0);
        for (int level = Math.Min(view.Reach, Orders.Levels(onBid)); level > 1; level--)
        {
            PriceLevel queue = Orders.Level(onBid, level);
            (volume, orders) = (level <= view.Levels ? volume + queue.Size : volume, orders + queue.Orders);
        }

        (side.Volume, side.OrdersBehind, side.HasChanged) = (volume, orders, false);
    }

    [InlineArray(MostRecent)]
    private struct RecentOrders
    {
        private RecentOrder _first;
    }

    [StructLayout(LayoutKind.Auto)]
    private struct Side
    {
        /// <summary>The last price in view, as a <see cref="Depth"/>.</summary>
        public long Edge;
        public long Vacated,
            LastTrade;
        public double Volume;
        public int OrdersBehind,
            RecentCount;
        public bool HasChanged;
        public RecentOrders Recent;

        public void Add(in RecentOrder order)
        {
            if (RecentCount == MostRecent)
            {
                Reduce(Recent[0].Id, 0);
            }

            Recent[RecentCount++] = order;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Reduce(ulong id, double left)
        {
            Span<RecentOrder> recent = ((Span<RecentOrder>)Recent)[..RecentCount];
            int at = 0;
            while (at < recent.Length && recent[at].Id != id)
            {
                at++;
            }

            if (at < recent.Length && left > 0)
            {
                recent[at] = recent[at] with { Size = left };
            }
            else if (at < recent.Length)
            {
                recent[(at + 1)..].CopyTo(recent[at..]);
                RecentCount--;
            }
        }
    }
}

/// <summary>A resting order whose arrival was seen.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct RecentOrder(ulong Id, long Time, long Price, double Size);
