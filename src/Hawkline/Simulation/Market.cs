using Hawkline.Books;
using Hawkline.Models;
using Hawkline.Simulation.Orders;
using Hawkline.Text;

namespace Hawkline.Simulation;

/// <summary>
/// A simulated market that an agent trades in. The agent's orders enter the book and the history, so the other traders react to them.
/// Times are seconds, kept to the nanosecond, and prices are in the currency. An instance belongs to one thread; give each its own
/// <see cref="Copy"/>.
/// </summary>
public sealed class Market
{
    private readonly AgentDesk _desk;
    private readonly List<AgentOrder> _orders = [];
    private readonly List<Fill> _fills = [];

    /// <summary>Orders and cancellations on their way, which arrive in the order in which they were sent.</summary>
    private readonly Queue<(long Arrival, int Order, bool Cancels)> _sent = [];
    private long _orderLatency,
        _reportLatency,
        _lastArrival = long.MinValue;
    private decimal _inventory;

    /// <summary>Starts a market.</summary>
    /// <param name="model">A model that was fitted with the spec <c>market</c>.</param>
    /// <param name="options">Null to start at time 0, after a warm-up.</param>
    /// <param name="cancellationToken">Stops the replay of the history.</param>
    /// <exception cref="InputException">The model has no book, or the history has none of its depth at the start.</exception>
    public Market(HawkesModel model, MarketOptions? options = null, CancellationToken cancellationToken = default)
        : this(Start(model, options ?? new(), cancellationToken)) =>
        (OrderLatency, ReportLatency) = (options?.OrderLatency ?? 0, options?.ReportLatency ?? 0);

    internal Market(OrderFlow flow, IEnumerable<AgentReport>? reports = null) =>
        (Flow, _desk, Fills) = (flow, new AgentDesk(flow, reports ?? []), _fills.AsReadOnly());

    /// <summary>Now. Every event before it has happened.</summary>
    public decimal Time => Seconds(Flow.Time);

    /// <summary>The step of prices.</summary>
    public decimal Tick => View.Tick;

    /// <summary>The step of sizes, which is 1 unless the data had fractions.</summary>
    public double Lot => (double)View.Lot;

    /// <summary>The number of levels that can be read on each side. They are never empty.</summary>
    public int Levels => View.Levels;

    /// <summary>The best bid.</summary>
    public BookLevel Bid => InCurrency(Flow.Book.Bid);

    /// <summary>The best ask, which is always above the best bid.</summary>
    public BookLevel Ask => InCurrency(Flow.Book.Ask);

    /// <summary>Half way between them.</summary>
    public decimal Mid => Flow.Book.TwiceMid * Tick / 2;

    /// <summary>The size that everyone has traded since the start, the agent included.</summary>
    public double Volume => Flow.Exchange.Traded * Lot;

    /// <inheritdoc cref="MarketOptions.OrderLatency"/>
    public decimal OrderLatency
    {
        get => Seconds(_orderLatency);
        set => _orderLatency = Duration(value);
    }

    /// <inheritdoc cref="MarketOptions.ReportLatency"/>
    public decimal ReportLatency
    {
        get => Seconds(_reportLatency);
        set => _reportLatency = Duration(value);
    }

    /// <summary>The agent's fills that have been reported, the earliest first.</summary>
    public IReadOnlyList<Fill> Fills { get; }

    /// <summary>What those fills bought, less what they sold.</summary>
    public double Inventory => (double)_inventory;

    /// <summary>What they received, less what they paid: price times size, with no fees and no contract multiplier.</summary>
    public decimal Cash { get; private set; }

    /// <summary>The path itself, in ticks and lots.</summary>
    internal OrderFlow Flow { get; }

    private BookView View => Flow.Book.View;

    /// <summary>
    /// A level of the bids (<see cref="Side.Buy"/>) or the asks, from 1 for the best. It includes the agent's own orders.
    /// </summary>
    public BookLevel Level(Side side, int level)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(level, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(level, Levels);
        return InCurrency(Flow.Book.Orders.Level(Buys(side), level));
    }

    /// <summary>Lets some seconds pass.</summary>
    public void Advance(decimal seconds, CancellationToken cancellationToken = default) =>
        AdvanceTo(Seconds(Flow.Time + Duration(seconds)), cancellationToken);

    /// <summary>Lets time pass until a moment that is not in the past.</summary>
    public void AdvanceTo(decimal time, CancellationToken cancellationToken = default)
    {
        for (long until = Moment(time); Step(until);)
        {
            cancellationToken.ThrowIfCancellationRequested();
        }
    }

    /// <summary>
    /// Advances to the next event or arrival of an order, if it comes before a moment, and says so. Otherwise to that moment.
    /// </summary>
    public bool Step(decimal until) => Step(Moment(until));

    /// <summary>Sends an order that trades at once, at whatever prices it takes, and gives its number.</summary>
    /// <exception cref="ArgumentException">The size is not a whole number of lots above 0.</exception>
    public int SubmitMarket(Side side, double size) => Submit(side, price: null, size);

    /// <summary>Sends an order that trades as far as its price allows and then rests, and gives its number.</summary>
    /// <exception cref="ArgumentException">The price is not a whole number of ticks, or the size of lots above 0.</exception>
    public int SubmitLimit(Side side, decimal price, double size) =>
        price % Tick == 0 && Math.Abs(price) < 1e15m * Tick
            ? Submit(side, price, size)
            : throw new ArgumentException($"Give a price that is a multiple of the tick, {TimeText.Exact(Tick)}.", nameof(price));

    /// <summary>Sends the cancellation of what is left of an order, which may still trade until that arrives.</summary>
    public void Cancel(int order)
    {
        _ = Order(order);
        Send(order, cancels: true);
    }

    /// <summary>An order by its number, as of the latest report.</summary>
    public AgentOrder Order(int order) =>
        order >= 1 && order <= _orders.Count
            ? _orders[order - 1]
            : throw new ArgumentOutOfRangeException(nameof(order), order, "Give a number that SubmitMarket or SubmitLimit returned.");

    /// <summary>An order's queue position: what is now ahead of it at its price. Null if it is not in the book.</summary>
    public BookLevel? QueueAhead(int order)
    {
        _ = Order(order);
        return Flow.Book.Orders.TryGetAhead(IdOf(order), out PriceLevel ahead) ? InCurrency(ahead) : null;
    }

    /// <summary>A market that goes on apart from this one, with the same book, past, orders and account.</summary>
    /// <param name="seed">Gives it another future. With null, the same actions give it the same path as this one.</param>
    public Market Copy(long? seed = null)
    {
        var copy = new Market(Flow.Copy(), _desk.Reports) { Cash = Cash };
        (copy._orderLatency, copy._reportLatency, copy._lastArrival, copy._inventory) = (
            _orderLatency,
            _reportLatency,
            _lastArrival,
            _inventory
        );
        copy._orders.AddRange(_orders);
        copy._fills.AddRange(_fills);
        foreach ((long, int, bool) message in _sent)
        {
            copy._sent.Enqueue(message);
        }

        if (seed is { } other)
        {
            copy.Flow.Reseed(other);
        }

        return copy;
    }

    /// <summary>The same as <see cref="Step(decimal)"/>, in nanoseconds.</summary>
    internal bool Step(long until)
    {
        bool arrives = _sent.TryPeek(out (long Arrival, int, bool) first) && first.Arrival <= until,
            happened = Flow.Step(arrives ? first.Arrival : until);
        if (arrives && !happened)
        {
            Deliver();
        }

        TakeReports();
        return happened || arrives;
    }

    private static OrderFlow Start(HawkesModel model, MarketOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(model);
        decimal from = options.From ?? options.History?.Window.To ?? 0;
        return RealMarket.Start(new MarketPlan(model), options.History, from, options.Seed, cancellation);
    }

    private static decimal Seconds(long nanoseconds) => (decimal)nanoseconds / Stamp.Second;

    private static long Duration(decimal seconds) =>
        seconds is >= 0 and <= 1e9m
            ? OrderTape.Nanoseconds(seconds)
            : throw new ArgumentOutOfRangeException(nameof(seconds), seconds, "Give from 0 to 1,000,000,000 seconds.");

    private static ulong IdOf(int order) => OrderIds.Agent + (ulong)order;

    private static bool Buys(Side side) =>
        Enum.IsDefined(side) ? side == Side.Buy : throw new ArgumentOutOfRangeException(nameof(side), side, "Give Buy or Sell.");

    private long Moment(decimal time) =>
        Math.Abs(time) <= RealMarket.LatestTime && OrderTape.Nanoseconds(time) is long moment && moment >= Flow.Time
            ? moment
            : throw new ArgumentOutOfRangeException(nameof(time), time, $"Give a time from now, {TimeText.Exact(Time)}, to 4,000,000,000.");

    private BookLevel InCurrency(in PriceLevel level) => new(level.Price * Tick, (double)((decimal)level.Size * View.Lot), level.Orders);

    private double Lots(double size) => Math.Round(size / Lot);

    private int Submit(Side side, decimal? price, double size)
    {
        _ = Buys(side);
        if (!(Lots(size) is >= 1 and <= 1e15 and double lots && Math.Abs((size / Lot) - lots) <= 1e-9 * lots))
        {
            throw new ArgumentException($"Give a size above 0 that is a multiple of the lot, {TimeText.Exact(View.Lot)}.", nameof(size));
        }

        _orders.Add(new AgentOrder(side, price, size, Filled: 0, OrderStatus.Sent));
        Send(_orders.Count, cancels: false);
        return _orders.Count;
    }

    private void Send(int order, bool cancels)
    {
        _sent.Enqueue((_lastArrival = Math.Max(_lastArrival, Flow.Time + _orderLatency), order, cancels));
        while (_sent.TryPeek(out (long Arrival, int, bool) first) && first.Arrival <= Flow.Time)
        {
            Deliver();
        }

        TakeReports();
    }

    private void Deliver()
    {
        (_, int number, bool cancels) = _sent.Dequeue();
        if (cancels)
        {
            _desk.Cancel(IdOf(number));
        }
        else
        {
            AgentOrder order = Order(number);
            _desk.Submit(IdOf(number), Buys(order.Side), (long?)(order.Price / Tick), Lots(order.Size));
        }
    }

    private void TakeReports()
    {
        while (_desk.Reports.TryPeek(out AgentReport report) && report.Time + _reportLatency <= Flow.Time)
        {
            _desk.Reports.Dequeue();
            int number = (int)(report.Id - OrderIds.Agent);
            AgentOrder order = Order(number);
            _orders[number - 1] = report.News switch
            {
                AgentNews.Resting => order with { Status = OrderStatus.Resting },
                AgentNews.Cancelled => order with { Status = OrderStatus.Cancelled },
                _ => Book(number, order, report),
            };
        }
    }

    /// <summary>Enters a fill in the account, and gives its order as it then stands.</summary>
    private AgentOrder Book(int number, in AgentOrder order, in AgentReport fill)
    {
        (decimal price, decimal size, int sign) = (fill.Price * Tick, (decimal)fill.Size * View.Lot, Buys(order.Side) ? 1 : -1);
        (_inventory, Cash) = (_inventory + (sign * size), Cash - (sign * size * price));
        _fills.Add(new Fill(number, Seconds(fill.Time), order.Side, price, (double)size, fill.News == AgentNews.PassiveFill));
        double lots = Lots(order.Filled) + fill.Size;
        return lots < Lots(order.Size)
            ? order with { Filled = (double)((decimal)lots * View.Lot) }
            : order with { Filled = order.Size, Status = OrderStatus.Filled };
    }
}
