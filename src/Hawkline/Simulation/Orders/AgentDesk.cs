using System.Runtime.InteropServices;
using Hawkline.Books;

namespace Hawkline.Simulation.Orders;

/// <summary>
/// The exchange's side of an agent's orders, in ticks and lots. Each enters the book and the history as anyone's would. An order that
/// would trade with one of the agent's own cancels that one.
/// </summary>
internal sealed class AgentDesk
{
    /// <summary>An order takes at most this many levels, and none at a price that has fallen to zero. The rest is cancelled.</summary>
    public const int MostLevels = 10_000;

    private readonly OrderFlow _flow;

    public AgentDesk(OrderFlow flow, IEnumerable<AgentReport> reports)
    {
        (_flow, Reports) = (flow, new Queue<AgentReport>(reports));
        flow.Exchange.AgentFilled = fill => Report(fill.Id, AgentNews.PassiveFill, fill.Price, fill.Size);
    }

    /// <summary>What the agent has yet to be told, the earliest first.</summary>
    public Queue<AgentReport> Reports { get; }

    private BookState Book => _flow.Book;

    /// <summary>Carries out an order that arrives now. A market order has no limit.</summary>
    public void Submit(ulong id, bool buys, long? limit, double size)
    {
        _flow.Interrupt();
        (PriceLevel Bid, PriceLevel Ask) before = (Book.Bid, Book.Ask);
        (double left, long worst) = (size, limit ?? (buys ? long.MaxValue : before.Bid.Price > 0 ? 1 : long.MinValue));
        for (int levels = 0; left > 0 && levels < MostLevels && Book.Orders.IsMarketable(buys, worst); levels++)
        {
            left -= TakeBest(id, buys, left);
        }

        if (left > 0)
        {
            bool rests = limit is not null && !Book.Orders.IsMarketable(buys, worst);
            Report(id, rests ? AgentNews.Resting : AgentNews.Cancelled);
            if (rests)
            {
                _flow.Exchange.Add(buys, worst, left, id);
            }
        }

        if (left < size && Book.TwiceMid == before.Bid.Price + before.Ask.Price && !IsNoticed(size - left))
        {
            return;
        }

        int behind = limit is { } price && Book.IsInReach(buys, price) ? OrderKind.Of(OrderEffect.AddBehind, buys) : OrderKind.None;
        _flow.Finish(before, left == size ? 0 : buys ? 1 : -1, behind, left == size ? size : size - left);
    }

    /// <summary>Carries out a cancellation that arrives now. One that comes too late does nothing.</summary>
    public void Cancel(ulong id)
    {
        if (Book.Orders.TryGet(id, out Order order))
        {
            _flow.Interrupt();
            (PriceLevel Bid, PriceLevel Ask) before = (Book.Bid, Book.Ask);
            int behind = Book.IsInReach(order.OnBid, order.Price) ? OrderKind.Of(OrderEffect.CancelBehind, order.OnBid) : OrderKind.None;
            Remove(order);
            _flow.Finish(before, 0, behind, order.Size);
        }
    }

    /// <summary>
    /// The model reacts to a trade almost whatever its size, so a run of one-share trades would move the price for nothing. A trade that
    /// is smaller than the data's mean and leaves the mid alone therefore enters the history with a chance in proportion to its size.
    /// </summary>
    private bool IsNoticed(double size) => _flow.Exchange.Random.NextDouble() * _flow.Plan.Book.Observed.MeanTrade <= size;

    private double TakeBest(ulong id, bool buys, double size)
    {
        (long price, double taken) = (Book.Orders.Level(!buys, 1).Price, 0);
        while (taken < size && Book.Orders.TryGetAt(!buys, level: 1, ahead: 0, out Order first) && first.Price == price)
        {
            if (OrderIds.IsAgents(first.Id))
            {
                Remove(first);
            }
            else
            {
                taken += _flow.Exchange.Trade(!buys, Math.Min(size - taken, first.Size));
            }
        }

        if (taken > 0)
        {
            Report(id, AgentNews.ActiveFill, price, taken);
        }

        return taken;
    }

    private void Remove(in Order order)
    {
        _flow.Exchange.Cancel(order, order.Size);
        Report(order.Id, AgentNews.Cancelled);
    }

    private void Report(ulong id, AgentNews news, long price = 0, double size = 0) =>
        Reports.Enqueue(new AgentReport(_flow.Time, id, news, price, size));
}

/// <summary>What happened to an agent's order.</summary>
internal enum AgentNews
{
    Resting,
    ActiveFill,
    PassiveFill,
    Cancelled,
}

/// <summary>News of an order, with the time at the exchange, and for a fill its price and size.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct AgentReport(long Time, ulong Id, AgentNews News, long Price, double Size);
