using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Books;

/// <summary>
/// Plays a real episode into a <see cref="BookState"/>, one timestamp at a time. The episode's rows give the kinds of the events at the
/// best quotes, and its tape gives the orders.
/// </summary>
internal sealed class BookReplay
{
    private readonly EventSeries _episode;
    private readonly OrderTape _tape;
    private readonly int[] _kinds;
    private readonly Column? _halts;
    private readonly List<OrderMessage> _update = [];
    private readonly long _origin;
    private readonly double _unitsPerTick,
        _lotsPerSize;
    private int _row,
        _next;

    public BookReplay(EventSeries episode, OrderTape tape, BookView view)
    {
        (_episode, _tape, _kinds, Book) = (episode, tape, OrderTape.KindsOf(episode), new BookState(view));
        (_unitsPerTick, _lotsPerSize) = ((double)(view.Tick * tape.PerCurrency), (double)(tape.Lot / view.Lot));
        (_origin, _halts) = (
            OrderTape.Nanoseconds(episode.Origin),
            episode.TryGetColumn(EventSeries.HaltedColumn, out Column? halts) ? halts : null
        );
    }

    public BookState Book { get; }

    /// <summary>The input's own book, with the levels that are out of the model's view.</summary>
    public OrderBook Truth { get; } = new();

    public BookListener? Listener { get; set; }

    public bool IsHalted { get; private set; }

    /// <summary>The time of the next update, or the largest number after the last. The tape may go on into later days.</summary>
    public long NextTime =>
        _row < _kinds.Length ? Math.Min(RowTime(_row), MessageTime(_next))
        : MessageTime(_next) <= OrderTape.Nanoseconds(_episode.Window.To) ? MessageTime(_next)
        : long.MaxValue;

    /// <summary>Plays the next update, and says whether it makes a row: an event, or a setting of the book.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Step()
    {
        (long time, int kind, bool wasHalted, bool hasRow) = (NextTime, OrderKind.None, IsHalted, false);
        for (; _row < _kinds.Length && RowTime(_row) == time; _row++)
        {
            (kind, hasRow, IsHalted) = (
                _kinds[_row] == OrderKind.None ? kind : _kinds[_row],
                true,
                _halts?.NumberAt(_row) is not (null or 0)
            );
        }

        ReadOnlySpan<OrderMessage> messages = Collect(time, kind);
        (PriceLevel, PriceLevel) before = (Book.Bid, Book.Ask);
        kind = kind == OrderKind.None && _row > 1 && !IsHalted && !wasHalted && Book.HasBothSides ? KindBehind(messages) : kind;
        if (kind != OrderKind.None && Book.HasBothSides)
        {
            Listener?.BeforeEvent(time, kind, messages, Book);
        }

        double size = Play(messages, kind);
        kind = kind >= OrderKind.AtBest && before != (Book.Bid, Book.Ask) ? OrderKind.None : kind;
        if (kind == OrderKind.None && !(hasRow && (_row == 1 || IsHalted != wasHalted || before != (Book.Bid, Book.Ask))))
        {
            return false;
        }

        Book.Finish(time, kind, size);
        Listener?.OnEvent(Book);
        return true;
    }

    private long RowTime(int row) => _origin + (long)Math.Round(_episode.Times[row] * Stamp.Second);

    private long MessageTime(int index) => index < _tape.Messages.Count ? _tape.Span[index].Time - _tape.Midnight : long.MaxValue;

    /// <summary>The messages of one time, in ticks and lots. A feed may report the orders that a trade fills as cancelled.</summary>
    private ReadOnlySpan<OrderMessage> Collect(long time, int kind)
    {
        _update.Clear();
        double traded = OrderKind.IsTrade(kind) ? _episode.GetColumn("size").NumberAt(_row - 1) / (double)_tape.Lot : 0;
        for (; MessageTime(_next) == time; _next++)
        {
            OrderMessage message = _tape.Span[_next];
            bool fills = message.Change is OrderChange.Cancel or OrderChange.Execute && message.OnBid == OrderKind.IsOnBid(kind)
                && traded > 0.5;
            traded -= fills ? message.Size : 0;
            double ticks = message.Price / _unitsPerTick;
            _update.Add(
                message with
                {
                    Time = time,
                    Change = fills ? OrderChange.Execute : message.Change,
                    Price = (long)(message.OnBid ? Math.Floor(ticks + 1e-3) : Math.Ceiling(ticks - 1e-3)),
                    Size = message.Size * _lotsPerSize,
                }
            );
        }

        return CollectionsMarshal.AsSpan(_update);
    }

    /// <summary>The kind of an update that leaves the best quotes alone: that of its first message in reach behind them.</summary>
    private int KindBehind(ReadOnlySpan<OrderMessage> messages)
    {
        foreach (OrderMessage message in messages)
        {
            if (!message.IsInferred && Book.Distance(message.OnBid, message.Price) > 0 && Book.IsInReach(message.OnBid, message.Price))
            {
                return Book.View.Reach == 1
                    ? OrderKind.None
                    : OrderKind.Of(message.Adds ? OrderEffect.AddBehind : OrderEffect.CancelBehind, message.OnBid);
            }
        }

        return OrderKind.None;
    }

    /// <summary>Applies each message with those that are inferred after it, and gives the event's size.</summary>
    private double Play(ReadOnlySpan<OrderMessage> messages, int kind)
    {
        (double size, OrderChange counted) = (0, CountedIn(kind));
        for (int at = 0; at < messages.Length;)
        {
            ref readonly OrderMessage message = ref messages[at];
            (bool isSeen, bool isGone) = Apply(message);
            for (at++; at < messages.Length && messages[at].IsInferred; at++)
            {
                Apply(messages[at]);
            }

            Reveal(message.Time, onBid: true);
            Reveal(message.Time, onBid: false);
            if (isSeen && !message.IsInferred)
            {
                size += message.Change == counted && message.OnBid == OrderKind.IsOnBid(kind) ? message.Size : 0;
                Listener?.OnMessage(message, isGone, Book);
            }
        }

        return size;
    }

    private static OrderChange CountedIn(int kind) =>
        OrderKind.IsTrade(kind) ? OrderChange.Execute
        : OrderKind.Adds(kind) ? OrderChange.Add
        : OrderChange.Cancel;

    private (bool IsSeen, bool IsGone) Apply(in OrderMessage message)
    {
        if (message.Change == OrderChange.Clear)
        {
            Truth.Clear();
            Book.Clear();
            return default;
        }

        _ = message.Adds ? Truth.Set(message.Order) : Truth.TryReduce(message.Id, message.Size, out _);
        bool isSeen = message.IsInferred ? Book.IsInView(message.OnBid, message.Price) : Book.IsInReach(message.OnBid, message.Price);
        return (isSeen, isSeen && Book.Apply(message));
    }

    /// <summary>Fills the view from the input's book. Each step moves the edge outwards.</summary>
    private void Reveal(long time, bool onBid)
    {
        while (Book.LevelToReveal(onBid) is > 0 and int level)
        {
            (PriceLevel real, PriceLevel held) = (FirstRealBeyondEdge(onBid), Book.Orders.Level(onBid, level));
            if (real.Orders == 0 && held.Orders == 0)
            {
                Book.MoveEdge(onBid, null);
                return;
            }

            if (real.Orders > 0)
            {
                Listener?.BeforeReveal(time, onBid, level, real, Truth, Book);
            }

            bool isGone = real.Orders == 0 || (held.Orders > 0 && (onBid ? held.Price > real.Price : held.Price < real.Price));
            long price = isGone ? held.Price : real.Price;
            Book.MoveEdge(onBid, price);
            if (!Book.Orders.Queue(onBid, price).SequenceEqual(Truth.Queue(onBid, price)))
            {
                Book.Forget(onBid, price);
                foreach (Order order in Truth.Queue(onBid, price))
                {
                    Book.Apply(new OrderMessage(time, OrderChange.Appear, order.Id, onBid, price, order.Size));
                }
            }
        }
    }

    private PriceLevel FirstRealBeyondEdge(bool onBid)
    {
        int level = 1;
        while (level <= Truth.Levels(onBid) && Book.IsInView(onBid, Truth.Level(onBid, level).Price))
        {
            level++;
        }

        return Truth.Level(onBid, level);
    }
}
