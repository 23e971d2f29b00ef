namespace Hawkline.Books;

/// <summary>
/// Writes an <see cref="OrderTape"/> from what a feed says. Where the feed shows sizes that its orders do not explain, it infers orders
/// that do.
/// </summary>
internal sealed class TapeRecorder
{
    /// <summary>How far from the back of a queue an order of a given size is looked for.</summary>
    private const int LongestSearch = 64;

    private readonly OrderBook _book = new();
    private ulong _inferred = OrderIds.Inferred;

    public List<OrderMessage> Messages { get; } = [];

    /// <summary>An order is now as given, by the rule of <see cref="OrderBook.Set"/>.</summary>
    public void Set(long time, in Order order)
    {
        if (_book.TryGet(order.Id, out Order old))
        {
            bool keepsPosition = old.OnBid == order.OnBid && old.Price == order.Price && order.Size <= old.Size;
            Take(time, OrderChange.Cancel, old, old.Size - (keepsPosition ? order.Size : 0));
            if (keepsPosition)
            {
                return;
            }
        }

        Put(time, OrderChange.Add, order);
    }

    /// <summary>Takes a size off an order. If the order came unseen, it is taken off others at its price.</summary>
    public void Reduce(long time, bool executes, in Order part)
    {
        OrderChange change = executes ? OrderChange.Execute : OrderChange.Cancel;
        if (_book.TryGet(part.Id, out Order order) && (order.OnBid, order.Price) == (part.OnBid, part.Price))
        {
            Take(time, change, order, part.Size);
        }
        else
        {
            TakeAt(time, change, part.OnBid, part.Price, part.Size);
        }
    }

    public void Clear(long time)
    {
        _book.Clear();
        Messages.Add(new OrderMessage(time, OrderChange.Clear, 0, OnBid: false, 0, 0));
    }

    /// <summary>Makes the best levels of a side those that the feed shows.</summary>
    /// <param name="time">The time of the last message.</param>
    /// <param name="onBid">The side.</param>
    /// <param name="levels">From the best. A size of zero says that the side has no more.</param>
    public void Show(long time, bool onBid, ReadOnlySpan<PriceLevel> levels)
    {
        for (int level = 1; level <= levels.Length; level++)
        {
            (PriceLevel shown, PriceLevel held) = (levels[level - 1], _book.Level(onBid, level));
            for (; held.Orders > 0 && (shown.Size == 0 || IsBetter(onBid, held.Price, shown.Price)); held = _book.Level(onBid, level))
            {
                TakeAt(time, OrderChange.Vanish, onBid, held.Price, held.Size);
            }

            Resize(time, onBid, shown.Price, shown.Size - (held.Price == shown.Price ? held.Size : 0), inferred: true);
        }
    }

    /// <summary>Infers the messages of an update of which only the best quotes, the kind and the size are known.</summary>
    public void Quote(long time, int kind, double size, PriceLevel bid, PriceLevel ask)
    {
        if (kind != OrderKind.None)
        {
            bool onBid = OrderKind.IsOnBid(kind);
            (PriceLevel before, PriceLevel after) = (_book.Level(onBid, 1), onBid ? bid : ask);
            if (OrderKind.IsTrade(kind))
            {
                TakeAt(time, OrderChange.Execute, onBid, before.Price, size);
                if (size > before.Size && IsBetter(onBid, before.Price, after.Price))
                {
                    Show(time, onBid, [after with { Size = after.Size + size - before.Size }]);
                    TakeAt(time, OrderChange.Execute, onBid, after.Price, size - before.Size);
                }
            }
            else if (IsBetter(onBid, before.Price, after.Price))
            {
                TakeAt(time, OrderChange.Cancel, onBid, before.Price, before.Size);
            }
            else
            {
                Resize(time, onBid, after.Price, after.Size - (after.Price == before.Price ? before.Size : 0), inferred: false);
            }
        }

        // The side that retreats goes first, so that the book does not cross in between.
        bool bidFirst = bid.Price < _book.Level(onBid: true, 1).Price;
        Show(time, bidFirst, [bidFirst ? bid : ask]);
        Show(time, !bidFirst, [bidFirst ? ask : bid]);
    }

    private static bool IsBetter(bool onBid, long price, long other) => onBid ? price > other : price < other;

    private void Resize(long time, bool onBid, long price, double change, bool inferred)
    {
        if (change > 0)
        {
            // A simulated file may have such ids already.
            while (_book.TryGet(_inferred, out _))
            {
                _inferred++;
            }

            Put(time, inferred ? OrderChange.Appear : OrderChange.Add, new Order(_inferred++, onBid, price, change));
        }
        else if (change < 0)
        {
            TakeAt(time, inferred ? OrderChange.Vanish : OrderChange.Cancel, onBid, price, -change);
        }
    }

    private void Put(long time, OrderChange change, in Order order)
    {
        if (order.Size > 0)
        {
            _book.Set(order);
            Messages.Add(new OrderMessage(time, change, order.Id, order.OnBid, order.Price, order.Size));
        }
    }

    private void Take(long time, OrderChange change, in Order order, double size)
    {
        if (size > 0)
        {
            _book.TryReduce(order.Id, size, out _);
            Messages.Add(new OrderMessage(time, change, order.Id, order.OnBid, order.Price, Math.Min(size, order.Size)));
        }
    }

    /// <summary>A trade takes from the front of the queue, and anything else from the likeliest order, or else from the back.</summary>
    private void TakeAt(long time, OrderChange change, bool onBid, long price, double size)
    {
        bool back = change != OrderChange.Execute;
        if (TryFindLikeliest(onBid, price, size, change, out Order order))
        {
            Take(time, change, order, size);
            return;
        }

        for (; size > 0 && _book.TryGetEnd(onBid, price, back, out order); size -= order.Size)
        {
            Take(time, change, order, size);
        }
    }

    /// <summary>
    /// The latest order of just this size, or else one that is larger. A message about an unseen order suits no seen one.
    /// </summary>
    private bool TryFindLikeliest(bool onBid, long price, double size, OrderChange change, out Order likeliest)
    {
        likeliest = default;
        bool found = _book.TryGetEnd(onBid, price, back: true, out Order order) && change != OrderChange.Execute;
        for (int steps = 0; found && steps < LongestSearch; steps++, found = _book.TryGetNext(order.Id, back: false, out order))
        {
            bool isUnseen = OrderIds.IsInferred(order.Id);
            if (order.Size == size && (isUnseen || change == OrderChange.Vanish))
            {
                likeliest = order;
                return true;
            }

            likeliest = isUnseen && order.Size > size ? order : likeliest;
        }

        return likeliest.Size > 0;
    }
}
