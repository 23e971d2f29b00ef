using System.Runtime.CompilerServices;
using Hawkline.Books;
using Hawkline.Models.History;
using Hawkline.Numerics;

namespace Hawkline.Simulation.Orders;

/// <summary>
/// One path of a market model, with the loop closed: each event changes the book, and the book changes the intensities. Times are
/// nanoseconds on the input's clock. The path does not depend on the steps in which it is advanced, and a step allocates nothing.
/// </summary>
internal sealed class OrderFlow
{
    /// <summary>The events of a warm-up, at the data's mean rate.</summary>
    private const int WarmUpEvents = 20_000;

    /// <summary>A wait of more seconds than this is for ever.</summary>
    private const double LongestWait = 1e9;

    private readonly OrderDrawer _drawer;
    private readonly FlowHistory _history;

    /// <summary>For each output, the stream that gives the key of each of its events. The last is for the agent's.</summary>
    private readonly KeyedRandom[] _keys = new KeyedRandom[OrderKind.Count + 1];

    /// <summary>As they stood at the last event or order, and as they will stand at the next event.</summary>
    private EventClocks _clocks,
        _planned;
    private (long Time, int Output)? _next;

    /// <summary>The time from which the clocks' lag counts.</summary>
    private long _since;

    private OrderFlow(MarketPlan plan)
    {
        (Plan, Exchange, _history) = (plan, new Exchange(plan.Book), new FlowHistory(plan));
        _drawer = new OrderDrawer(plan.Book, Exchange);
        SetRateFactors(plan.Book.RateFactors);
    }

    public MarketPlan Plan { get; }

    public Exchange Exchange { get; }

    public BookState Book => Exchange.Book;

    /// <summary>Every event before this time has happened.</summary>
    public long Time { get; private set; }

    /// <summary>The history factor's state, or null for a Poisson book.</summary>
    public HistoryState? History => _history.State;

    /// <summary>The seconds from the latest row that the history factor counts to <see cref="Time"/>.</summary>
    public double Lag => (Time - _since) * 1e-9;

    /// <summary>Starts from the model's own book, which runs for a while before the time.</summary>
    public static OrderFlow WarmedUp(MarketPlan plan, long time, long seed, int stream = 0)
    {
        var flow = new OrderFlow(plan);
        flow.Exchange.Time = time - (long)(1e9 * Math.Min(1e7, WarmUpEvents / plan.Book.Observed.Rate));
        flow.Exchange.Open();
        flow._history.Add(flow.Book);
        flow.Begin(flow.Exchange.Time, seed, ~stream);
        for (int events = 0; events < 10 * WarmUpEvents && flow.Step(time);)
        {
            events++;
        }

        flow.Exchange.Open(flow.Book);
        flow.Begin(time, seed, stream);
        return flow;
    }

    /// <summary>Goes on from a real book and its past, which are copied.</summary>
    public static OrderFlow Continuing(MarketPlan plan, BookState book, FlowHistory past, long time, long seed, int stream = 0)
    {
        var flow = new OrderFlow(plan);
        flow.Exchange.Open(book);
        flow._history.CopyFrom(past);
        flow.Begin(time, seed, stream);
        return flow;
    }

    /// <summary>A copy with the same future, and with no listener.</summary>
    public OrderFlow Copy()
    {
        var copy = new OrderFlow(Plan);
        copy.CopyFrom(this);
        return copy;
    }

    /// <summary>Becomes a copy of another path of the same plan, and keeps its own listener.</summary>
    public void CopyFrom(OrderFlow other)
    {
        Exchange.CopyFrom(other.Exchange);
        _history.CopyFrom(other._history);
        other._keys.CopyTo(_keys, 0);
        (_clocks, _planned, _next, _since, Time) = (other._clocks, other._planned, other._next, other._since, other.Time);
    }

    /// <summary>Gives the path another future from now on.</summary>
    public void Reseed(long seed, int stream = 0)
    {
        var random = new RandomStream(seed, stream);
        for (int output = 0; output < _keys.Length; output++)
        {
            _keys[output] = new KeyedRandom(random.NextBits());
        }

        for (int output = 0; output < OrderKind.Count; output++)
        {
            Wind(output);
        }

        (_clocks.Lag, _next) = ((Time - _since) * 1e-9, null);
    }

    /// <summary>Multiplies each type's intensity by a factor, in place of the model's own. Call <see cref="Interrupt"/> first.</summary>
    public void SetRateFactors(ReadOnlySpan<double> factors)
    {
        for (int output = 0; output < Plan.OutputKinds.Length; output++)
        {
            _clocks.Weights[output] = (float)(Plan.Baselines[Plan.OutputKinds[output]] * factors[Plan.OutputKinds[output]]);
        }
    }

    /// <summary>Carries out the next event if it comes before a time, and says so. Otherwise the clock moves to that time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Step(long until)
    {
        while ((_next ??= PlanNext()) is var (time, output) && time < until)
        {
            (_clocks, _next, Time, Exchange.Time) = (_planned, null, time, time);
            (_drawer.Random, Exchange.Random) = (new KeyedRandom(_keys[output].NextBits()), new KeyedRandom(_keys[output].NextBits()));
            Wind(output);
            (int kind, (PriceLevel, PriceLevel) before, double traded) = (Plan.OutputKinds[output], (Book.Bid, Book.Ask), Exchange.Traded);
            if (_drawer.Apply(kind) is > 0 and double size)
            {
                bool buys = OrderKind.IsOnBid(kind) != OrderKind.IsTrade(kind);
                Finish(before, Exchange.Traded == traded ? 0 : buys ? 1 : -1, kind, size);
                return true;
            }
        }

        Time = Math.Max(Time, until);
        return false;
    }

    /// <summary>Stops the clocks at <see cref="Time"/>, so that something else can happen then.</summary>
    public void Interrupt()
    {
        // An event that is due within this nanosecond still comes first after it.
        _clocks.Run(_history.State, (Time - _since) * 1e-9);
        (_next, Exchange.Time, Exchange.Random) = (null, Time, new KeyedRandom(_keys[^1].NextBits()));
    }

    /// <summary>Makes an event of what the exchange has just done, if the model has a kind for it.</summary>
    /// <param name="before">The best quotes before it.</param>
    /// <param name="tradeSign">1 for a buy, −1 for a sell, or 0.</param>
    /// <param name="behind">Its kind if it left the best quotes alone.</param>
    /// <param name="size">Its size.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish((PriceLevel Bid, PriceLevel Ask) before, int tradeSign, int behind, double size)
    {
        int kind = OrderKind.Between(before, (Book.Bid, Book.Ask), tradeSign);
        kind = kind == OrderKind.None && behind >= OrderKind.AtBest && behind < Book.View.Kinds ? behind : kind;
        if (kind != OrderKind.None)
        {
            Book.Finish(Time, kind, size);
            _history.Add(Book);
            (_since, _clocks.Lag) = (Time, 0);
            Exchange.Listener?.OnEvent(Book);
        }
    }

    private void Begin(long time, long seed, int stream)
    {
        // With no past, every lag is in the last bin.
        (Time, _since) = (time, _history.Time ?? time - (long)(1e9 * (Plan.Network?.Edges[^1] ?? 0)) - 1);
        Reseed(seed, stream);
        Interrupt();
        Exchange.Reveal(onBid: true);
        Exchange.Reveal(onBid: false);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Wind(int output) => _clocks.Left[output] = 1e-20f - MathF.Log((float)(1 - _keys[output].NextDouble()));

    /// <summary>No two events share a nanosecond, since a reader would take them for one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (long Time, int Output) PlanNext()
    {
        _planned = _clocks;
        int output = _planned.Run(_history.State, double.PositiveInfinity);
        return output < 0 || _planned.Lag > LongestWait
            ? (long.MaxValue, 0)
            : (Math.Max(Exchange.Time + 1, _since + (long)Math.Ceiling(_planned.Lag * 1e9)), output);
    }
}
