using Hawkline.Books;

namespace Hawkline.Tests.Simulation;

/// <summary>The plain reference for <see cref="OrderBook"/>: one list of orders, in the order in which they took their places.</summary>
internal sealed class PlainBook
{
    public List<Order> Orders { get; private init; } = [];

    public PlainBook Copy() => new() { Orders = [.. Orders] };

    /// <summary>The queues of a side, best first.</summary>
    public List<Order[]> Queues(bool onBid) =>
        [
            .. Orders
                .Where(order => order.OnBid == onBid)
                .GroupBy(order => order.Price)
                .OrderBy(queue => onBid ? -queue.Key : queue.Key)
                .Select(queue => queue.ToArray()),
        ];

    public bool Set(Order order)
    {
        int at = Orders.FindIndex(other => other.Id == order.Id);
        if (at >= 0 && Orders[at] with { Size = order.Size } == order && order.Size <= Orders[at].Size)
        {
            Orders[at] = order;
        }
        else
        {
            Orders.RemoveAll(other => other.Id == order.Id);
            Orders.Add(order);
        }

        Orders.RemoveAll(other => other.Size <= 0);
        return at >= 0;
    }

    public Order? Reduce(ulong id, double size)
    {
        Order? before = Orders.Where(order => order.Id == id).Cast<Order?>().SingleOrDefault();
        if (before is { } order)
        {
            Set(order with { Size = order.Size - size });
        }

        return before;
    }

    public Order? Fill(Order incoming)
    {
        if (Queues(!incoming.OnBid) is not [[var first, ..], ..] || (incoming.Price - first.Price) * (incoming.OnBid ? 1 : -1) < 0)
        {
            return null;
        }

        Reduce(first.Id, incoming.Size);
        return first with { Size = Math.Min(first.Size, incoming.Size) };
    }
}
