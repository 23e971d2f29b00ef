using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Trading;

/// <summary>Works one order in one market, and reads the mid at some lags on the way. Lags are nanoseconds after the start.</summary>
internal sealed class Trader
{
    /// <summary>A share of volume looks at the volume each second, and at least this many times.</summary>
    private const int FewestLooks = 100;

    private readonly Market _market;
    private readonly long[] _lags;
    private readonly double[] _moves;
    private readonly long _start,
        _twiceMid;
    private readonly int _sign;
    private readonly CancellationToken _cancellation;
    private readonly List<int> _limitOrders = [];
    private int _read;
    private double _sent,
        _beyondView,
        _largest;

    private Trader(Market market, bool buys, long[] lags, CancellationToken cancellation)
    {
        (_market, _lags, _moves, _cancellation) = (market, lags, new double[lags.Length], cancellation);
        (_start, _twiceMid, _sign) = (market.Flow.Time, market.Flow.Book.TwiceMid, buys ? 1 : -1);
    }

    /// <summary>The mid's move since the start, in ticks and in the order's direction.</summary>
    private double Move => _sign * (_market.Flow.Book.TwiceMid - _twiceMid) / 2.0;

    /// <summary>The mid's moves by rising lags, in the direction of an order that is not sent.</summary>
    public static double[] Watch(Market market, bool buys, long[] lags, CancellationToken cancellation) =>
        new Trader(market, buys, lags, cancellation).ReadBefore(long.MaxValue);

    /// <summary>Sends the children, cancels what rests at the end, and goes on to the last of some rising lags.</summary>
    public static TradedPath Work(Market market, ParentOrder order, long[] lags, CancellationToken cancellation) =>
        new Trader(market, order.Buys, lags, cancellation).Work(order);

    private TradedPath Work(ParentOrder order)
    {
        (decimal start, decimal mid, _market.OrderLatency) = (_market.Time, _market.Mid, order.Options.Latency);
        foreach (ChildOrder child in order.Children)
        {
            AdvanceTo(child.Lag);
            Send(order, child.Lots, child.Price);
        }

        if (order.Options.Schedule.Kind == ScheduleKind.Pov)
        {
            FollowVolume(order);
        }

        AdvanceTo(order.Duration);
        _limitOrders.ForEach(_market.Cancel);
        AdvanceTo(order.End);

        double filled = Math.Round(Math.Abs(_market.Inventory) / _market.Lot),
            paid = (double)((-_market.Cash - ((decimal)_market.Inventory * mid)) / _market.Tick) / _market.Lot;
        return new TradedPath
        {
            Shortfall = (paid + ((order.Lots - filled) * Move)) / order.Lots,
            FilledShortfall = filled > 0 ? paid / filled : null,
            FilledShare = filled / order.Lots,
            FirstFill = filled > 0 ? (double)(_market.Fills[0].Time - start) : null,
            LastFill = filled == order.Lots ? (double)(_market.Fills[^1].Time - start) : null,
            BeyondView = _beyondView / order.Lots,
            LargestMarketOrder = _largest,
            Moves = ReadBefore(long.MaxValue),
        };
    }

    /// <summary>
    /// It waits until a whole slice is due, since many small trades would move the market more than a few of the usual size.
    /// </summary>
    private void FollowVolume(ParentOrder order)
    {
        (double share, long step) = (order.Options.Schedule.Share, Math.Clamp(order.Duration / FewestLooks, 1, Stamp.Second));
        for (long lag = 0; lag < order.Duration && _sent < order.Lots;)
        {
            AdvanceTo(lag = Math.Min(lag + step, order.Duration));
            double others = Math.Round((_market.Volume - Math.Abs(_market.Inventory)) / _market.Lot),
                due = Math.Min(order.Lots, Math.Floor((others * share / (1 - share)) + 1e-6)) - _sent;
            if (due >= (lag == order.Duration ? 1 : Math.Min(order.SliceLots, order.Lots - _sent)))
            {
                Send(order, due, price: null);
            }
        }
    }

    private void Send(ParentOrder order, double lots, decimal? price)
    {
        _cancellation.ThrowIfCancellationRequested();
        (Side side, bool onBid, double size) = (order.Options.Side, !order.Buys, lots * _market.Lot);
        long? limit = (long?)(price / _market.Tick);
        if (limit is null || _market.Flow.Book.Orders.IsMarketable(order.Buys, limit.Value))
        {
            bool mayPass = limit is null || !_market.Flow.Book.IsInView(onBid, limit.Value);
            (_beyondView, _largest) = (_beyondView + (mayPass ? Math.Max(0, lots - InView(onBid)) : 0), Math.Max(_largest, lots));
        }

        _sent += lots;
        if (price is null)
        {
            _market.SubmitMarket(side, size);
        }
        else
        {
            _limitOrders.Add(_market.SubmitLimit(side, price.Value, size));
        }
    }

    private double InView(bool onBid) =>
        Enumerable.Range(1, _market.Levels).Sum(level => _market.Flow.Book.Orders.Level(onBid, level).Size);

    /// <summary>The mid at this very lag is read later, after any order that is sent now.</summary>
    private void AdvanceTo(long lag)
    {
        ReadBefore(lag);
        Run(lag);
    }

    private double[] ReadBefore(long lag)
    {
        for (; _read < _lags.Length && _lags[_read] < lag; _read++)
        {
            Run(_lags[_read]);
            _moves[_read] = Move;
        }

        return _moves;
    }

    private void Run(long lag)
    {
        while (_market.Step(_start + lag))
        {
            _cancellation.ThrowIfCancellationRequested();
        }
    }
}

/// <summary>
/// What became of an order on one path. Costs are ticks a share against the mid at the start, and times are seconds after it.
/// </summary>
internal sealed class TradedPath
{
    /// <summary>What is not filled counts at the mid at the end.</summary>
    public required double Shortfall { get; init; }

    public required double? FilledShortfall { get; init; }

    public required double FilledShare { get; init; }

    public required double? FirstFill { get; init; }

    /// <summary>Null unless the whole quantity was filled.</summary>
    public required double? LastFill { get; init; }

    /// <summary>The share of the quantity by which child orders exceeded the levels in view when they were sent.</summary>
    public required double BeyondView { get; init; }

    /// <summary>In lots. A limit order that could trade at once counts too.</summary>
    public required double LargestMarketOrder { get; init; }

    /// <summary>The mid's move by each lag, in the order's direction.</summary>
    public required double[] Moves { get; init; }
}
