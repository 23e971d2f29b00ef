using System.Runtime.CompilerServices;
using Hawkline.Books;
using Hawkline.Text;

namespace Hawkline.Realism;

/// <summary>
/// Measures a book, real or simulated, into equal blocks of a window. The book's state is weighted by time. While a side is empty or the
/// book is crossed, the state before that stands.
/// </summary>
internal sealed class MarketRecorder : BookListener
{
    private readonly long _from,
        _to;
    private readonly double _lot;
    private readonly MidRecorder _mid;

    /// <summary>When each resting order arrived.</summary>
    private readonly Dictionary<ulong, long> _arrivals = [];
    private readonly double[] _profile;
    private (double Spread, double Bid, double Ask, double BidDepth, double AskDepth, double BidWidth, double AskWidth) _state;
    private long? _lastEvent,
        _lastTrade,
        _lastMove;
    private long _now;
    private int _block;

    public MarketRecorder(BookState book, long from, long to, int blocks)
    {
        (_from, _to, _now, _lot, _profile) = (from, to, from, (double)book.View.Lot, new double[book.View.Levels]);
        Blocks = [.. Enumerable.Range(0, blocks).Select(_ => new MarketSample(book.View.Levels))];
        _mid = new MidRecorder(from, to, book.TwiceMid / 2.0);
        Read(book);
    }

    public MarketSample[] Blocks { get; }

    public double Mid => _mid.Mid;

    /// <summary>The mid at a few hundred times, with those times in seconds.</summary>
    public IReadOnlyList<(double Time, double Mid)> Path => _mid.Path;

    public long Events { get; private set; }

    /// <summary>Whether a message ever left the book crossed, locked or with an empty side.</summary>
    public bool HasCrossed { get; private set; }

    /// <summary>The longest time with no event, in nanoseconds.</summary>
    public long LongestSilence { get; private set; }

    /// <summary>The block that the latest time fell in.</summary>
    public MarketSample Current => Blocks[_block];

    public static bool IsOpen(BookState book) => book is { HasBothSides: true, Spread: > 0 };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void OnMessage(in OrderMessage message, bool isGone, BookState book)
    {
        HasCrossed |= !IsOpen(book);
        if (book.View.Reach == 1 || !book.HasBothSides)
        {
            return;
        }

        AdvanceTo(message.Time);
        bool isCancel = message.Change == OrderChange.Cancel;
        if (message.Adds || isCancel)
        {
            long distance = Math.Max(0, book.Distance(message.OnBid, message.Price));
            Current[isCancel ? Quantity.CancelDistance : Quantity.LimitDistance].Add(distance);
        }

        if (message.Adds)
        {
            _arrivals[message.Id] = message.Time;
            ForgetVanished(book.Orders);
        }
        else if (isGone && _arrivals.Remove(message.Id, out long arrival))
        {
            Current[isCancel ? Quantity.TimeToCancel : Quantity.TimeToFill].Add((double)(message.Time - arrival) / Stamp.Second);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void OnEvent(BookState book)
    {
        (long time, int kind) = (book.Trend.Time, book.Trend.Kind);
        AdvanceTo(time);
        if (kind != OrderKind.None)
        {
            Count(kind, book.Trend.Size * _lot);
        }

        if (IsOpen(book))
        {
            Read(book);
            if (book.TwiceMid != 2 * _mid.Mid)
            {
                AddWait(Quantity.MoveWait, ref _lastMove);
                _mid.Mid = book.TwiceMid / 2.0;
            }
        }
    }

    /// <summary>Counts the time up to this one, in which nothing more happened.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AdvanceTo(long time)
    {
        LongestSilence = Math.Max(LongestSilence, time - (_lastEvent ?? _from));
        for (long end; _block < Blocks.Length - 1 && (end = _from + ((_to - _from) / Blocks.Length * (_block + 1))) <= time; _block++)
        {
            Hold(end);
        }

        if (time > _now)
        {
            Hold(time);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Hold(long until)
    {
        (MarketSample sample, double seconds) = (Current, (double)(until - _now) / Stamp.Second);
        (sample.Seconds, _now) = (sample.Seconds + seconds, until);
        _mid.AdvanceTo(until, sample);
        sample[Quantity.Spread].Add(_state.Spread, seconds);
        sample[Quantity.Imbalance].Add(Math.Abs(_state.Bid - _state.Ask) / (_state.Bid + _state.Ask), seconds);
        sample[Quantity.Queue].Add(_state.Bid, seconds);
        sample[Quantity.Queue].Add(_state.Ask, seconds);
        sample[Quantity.Depth].Add(_state.BidDepth, seconds);
        sample[Quantity.Depth].Add(_state.AskDepth, seconds);
        sample[Quantity.Width].Add(_state.BidWidth, seconds);
        sample[Quantity.Width].Add(_state.AskWidth, seconds);
        for (int level = 0; level < _profile.Length; level++)
        {
            sample.Profile[level].Add(_profile[level], seconds);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(BookState book)
    {
        double Width(bool onBid) =>
            book.Distance(onBid, book.Orders.Level(onBid, Math.Min(_profile.Length, book.Orders.Levels(onBid))).Price);
        (double bids, double asks) = (0, 0);
        for (int level = 0; level < _profile.Length; level++)
        {
            (double bid, double ask) = (book.Orders.Level(onBid: true, level + 1).Size, book.Orders.Level(onBid: false, level + 1).Size);
            (bids, asks, _profile[level]) = (bids + (_lot * bid), asks + (_lot * ask), _lot * (bid + ask) / 2);
        }

        _state = (book.Spread, _lot * book.Bid.Size, _lot * book.Ask.Size, bids, asks, Width(onBid: true), Width(onBid: false));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(int kind, double size)
    {
        Events++;
        Current.Counts[kind]++;
        AddWait(Quantity.Wait, ref _lastEvent);
        Quantity sizes = OrderKind.EffectOf(kind) switch
        {
            OrderEffect.Trade or OrderEffect.TradeThrough => Quantity.TradeSize,
            OrderEffect.Improve or OrderEffect.Join or OrderEffect.AddBehind => Quantity.LimitSize,
            _ => Quantity.CancelSize,
        };
        if (size > 0)
        {
            Current[sizes].Add(size);
        }

        if (sizes == Quantity.TradeSize)
        {
            AddWait(Quantity.TradeWait, ref _lastTrade);
            _mid.AddTrade(_now, OrderKind.IsOnBid(kind) ? -1 : 1, Current);
        }
    }

    private void AddWait(Quantity waits, ref long? last)
    {
        if (last is { } before)
        {
            Current[waits].Add((double)(_now - before) / Stamp.Second);
        }

        last = _now;
    }

    /// <summary>An order that leaves the view may go with no message.</summary>
    private void ForgetVanished(OrderBook orders)
    {
        if (_arrivals.Count > 1000 + (2 * orders.Count))
        {
            foreach (ulong id in _arrivals.Keys)
            {
                _ = orders.TryGet(id, out _) || _arrivals.Remove(id);
            }
        }
    }
}
