using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hawkline.Books;

/// <summary>
/// A limit order book with a first-in-first-out queue at each price. It allocates only when it grows past its largest size so far.
/// Orders are matched only by <see cref="TryFill"/>, so the book can cross, as a feed's does before an auction. Level 1 is the best.
/// Totals are exact where sizes are whole numbers.
/// </summary>
internal sealed class OrderBook
{
    private readonly OrderTable _orders = new();
    private readonly QueueTable _queues = new();

    /// <summary>The number of resting orders.</summary>
    public int Count => _orders.Count;

    /// <summary>Whether the best bid is at or above the best ask.</summary>
    public bool IsCrossed => Levels(onBid: true) > 0 && IsMarketable(onBid: true, Level(onBid: true, 1).Price);

    /// <summary>The number of prices at which orders rest.</summary>
    public int Levels(bool onBid) => _queues.Count(onBid);

    /// <summary>A level, which is all zeros beyond the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PriceLevel Level(bool onBid, int level) => Read(_queues.AtLevel(onBid, level));

    /// <summary>The level at a price, which is all zeros if no order rests there.</summary>
    public PriceLevel AtPrice(bool onBid, long price) => Read(_queues.AtPrice(onBid, price));

    public double SizeAtPrice(bool onBid, long price) => _queues[_queues.AtPrice(onBid, price)].Size;

    /// <summary>Whether a new order at this price would reach the other side.</summary>
    public bool IsMarketable(bool onBid, long price) =>
        Level(!onBid, 1) is { Orders: > 0 } best && (onBid ? price >= best.Price : price <= best.Price);

    public bool TryGet(ulong id, out Order order) => TryRead(_orders.Find(id), out order);

    /// <summary>The order of a level that has <paramref name="ahead"/> others before it. It takes that many steps.</summary>
    public bool TryGetAt(bool onBid, int level, int ahead, out Order order)
    {
        int index = _queues[_queues.AtLevel(onBid, level)].First;
        for (; index != 0 && ahead > 0; ahead--)
        {
            index = _orders[index].Behind;
        }

        return TryRead(index, out order);
    }

    /// <summary>The order at the front of the queue at a price, or at its back.</summary>
    public bool TryGetEnd(bool onBid, long price, bool back, out Order order)
    {
        ref QueueTable.Entry queue = ref _queues[_queues.AtPrice(onBid, price)];
        return TryRead(back ? queue.Last : queue.First, out order);
    }

    /// <summary>The next order in a queue, towards its front or its back.</summary>
    public bool TryGetNext(ulong id, bool back, out Order order)
    {
        ref OrderTable.Entry entry = ref _orders[_orders.Find(id)];
        return TryRead(back ? entry.Behind : entry.Ahead, out order);
    }

    /// <summary>The orders at a price, from the front. Unlike the rest of the book, it allocates.</summary>
    public IEnumerable<Order> Queue(bool onBid, long price)
    {
        for (bool more = TryGetEnd(onBid, price, back: false, out Order order); more; more = TryGetNext(order.Id, back: true, out order))
        {
            yield return order;
        }
    }

    /// <summary>A small number that is the order's own for as long as it rests, or 0 if it does not.</summary>
    public int SlotOf(ulong id) => _orders.Find(id);

    /// <summary>A time that the book's owner keeps with an existing level. It starts at zero.</summary>
    public ref long StampOf(bool onBid, int level) => ref _queues[_queues.AtLevel(onBid, level)].Stamp;

    /// <summary>An order's queue position: what is ahead of it at its price. It takes a step for each such order.</summary>
    public bool TryGetAhead(ulong id, out PriceLevel ahead)
    {
        (int index, double size, int orders) = (_orders.Find(id), 0, 0);
        for (int other = _orders[index].Ahead; other != 0; other = _orders[other].Ahead)
        {
            (size, orders) = (size + _orders[other].Size, orders + 1);
        }

        ahead = new PriceLevel(_queues[_orders[index].Queue].Price, size, orders);
        return index != 0;
    }

    /// <summary>
    /// Puts an order at the back of its queue, in place of any with its id. One that keeps its side and price, and does not grow, keeps
    /// its position. One with no size only removes the other.
    /// </summary>
    /// <returns>Whether an order with this id was resting.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Set(in Order order)
    {
        int index = _orders.Find(order.Id);
        if (TryRead(index, out Order old))
        {
            bool keepsPosition = old.OnBid == order.OnBid && old.Price == order.Price && order.Size <= old.Size;
            Shrink(index, keepsPosition ? order.Size : 0);
            if (keepsPosition)
            {
                return true;
            }
        }

        if (order.Size > 0)
        {
            Append(order);
        }

        return index != 0;
    }

    /// <summary>Takes up to <paramref name="size"/> off an order, which keeps its position, and gives the order as it was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryReduce(ulong id, double size, out Order before)
    {
        int index = _orders.Find(id);
        if (TryRead(index, out before))
        {
            Shrink(index, before.Size - size);
        }

        return index != 0;
    }

    public bool TryRemove(ulong id, out Order before) => TryReduce(id, double.PositiveInfinity, out before);

    /// <summary>
    /// Matches an incoming order with the first at the other side's best price, if its limit reaches that. The fill has the resting order's
    /// id, side and price, and the size that traded. Call it again for what is left.
    /// </summary>
    public bool TryFill(in Order incoming, out Order fill)
    {
        bool trades = incoming.Size > 0 && IsMarketable(incoming.OnBid, incoming.Price);
        int index = trades ? _queues[_queues.AtLevel(!incoming.OnBid, 1)].First : 0;
        if (TryRead(index, out fill))
        {
            Shrink(index, fill.Size - incoming.Size);
            fill = fill with { Size = Math.Min(fill.Size, incoming.Size) };
        }

        return trades;
    }

    public void Clear(bool onBid)
    {
        while (_queues[_queues.AtLevel(onBid, 1)].First is not 0 and int index)
        {
            Shrink(index, 0);
        }
    }

    public void Clear()
    {
        Clear(onBid: true);
        Clear(onBid: false);
    }

    /// <summary>Becomes a copy of another book, by copying blocks of memory. It allocates only where the two differ in capacity.</summary>
    public void CopyFrom(OrderBook other)
    {
        _orders.CopyFrom(other._orders);
        _queues.CopyFrom(other._queues);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PriceLevel Read(int index)
    {
        ref QueueTable.Entry queue = ref _queues[index];
        return new PriceLevel(queue.Price, queue.Size, queue.Orders);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryRead(int index, out Order order)
    {
        ref OrderTable.Entry entry = ref _orders[index];
        ref QueueTable.Entry queue = ref _queues[entry.Queue];
        order = new Order(entry.Id, queue.OnBid, queue.Price, entry.Size);
        return index != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(in Order order)
    {
        (int index, int queueIndex) = (_orders.Add(order.Id), _queues.Open(order.OnBid, order.Price));
        ref OrderTable.Entry entry = ref _orders[index];
        ref QueueTable.Entry queue = ref _queues[queueIndex];
        (entry.Size, entry.Queue, entry.Ahead, entry.Behind) = (order.Size, queueIndex, queue.Last, 0);
        (queue.Last == 0 ? ref queue.First : ref _orders[queue.Last].Behind) = index;
        (queue.Last, queue.Orders, queue.Size) = (index, queue.Orders + 1, queue.Size + order.Size);
    }

    /// <summary>Leaves this much of an order, or removes it if that is nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Shrink(int index, double left)
    {
        ref OrderTable.Entry entry = ref _orders[index];
        ref QueueTable.Entry queue = ref _queues[entry.Queue];
        queue.Size -= entry.Size;
        if (left > 0)
        {
            entry.Size = left;
            queue.Size += left;
        }
        else
        {
            (entry.Ahead == 0 ? ref queue.First : ref _orders[entry.Ahead].Behind) = entry.Behind;
            (entry.Behind == 0 ? ref queue.Last : ref _orders[entry.Behind].Ahead) = entry.Ahead;
            queue.Orders--;
            _orders.Remove(index);
        }

        if (queue.Orders == 0)
        {
            _queues.Close(entry.Queue);
        }
        else if (queue.Orders == 1)
        {
            // This drops the rounding that fractional sizes leave in the total.
            queue.Size = _orders[queue.First].Size;
        }
    }
}

/// <summary>Orders that rest at one price: a whole queue, or the part of it that is ahead of an order.</summary>
/// <param name="Price">The price.</param>
/// <param name="Size">Their total size.</param>
/// <param name="Orders">Their number.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct PriceLevel(long Price, double Size, int Orders);
