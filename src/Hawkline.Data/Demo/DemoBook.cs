using Hawkline.Books;
using Hawkline.Data.Formats.Lobster;
using Hawkline.Numerics;

namespace Hawkline.Data.Demo;

/// <summary>Turns pressure into orders at the best quotes of a book, in cents, and writes what LOBSTER would at level 1.</summary>
internal sealed class DemoBook(RandomStream random, LobsterWriter writer)
{
    private static readonly int[] Sizes = [100, 100, 100, 100, 200, 200, 300, 500, 25, 60];

    private readonly OrderBook _book = new();
    private ulong _lastId = 1_000_000;

    public long Spread => Best(onBid: false).Price - Best(onBid: true).Price;

    public double Imbalance => OrderBooks.Sizes.Imbalance(Best(onBid: true).Size, Best(onBid: false).Size);

    public void Open(long time)
    {
        Order first = NewOrder(onBid: true, 5000);
        Reveal(onBid: true, 5000);
        Reveal(onBid: false, 5001);
        Add(time, first);
    }

    /// <summary>One event of pressure: a new order behind the move, or a cancellation or a trade ahead of it.</summary>
    public void Push(long time, bool up)
    {
        // A longer queue loses more orders, which keeps the queues short.
        double draw = random.NextDouble(),
            adding = 4.0 / (4 + Best(!up).Orders);
        if (Spread > 1 && random.NextDouble() < 0.4)
        {
            // No level is kept behind the best quote.
            long price = BookState.Behind(up, Best(up).Price, -1);
            _book.Clear(up);
            Add(time, NewOrder(up, price));
        }
        else if (draw < adding)
        {
            Add(time, NewOrder(up, Best(up).Price));
        }
        else if (draw < 0.85 + (0.15 * adding))
        {
            Remove(time, OrderChange.Cancel, !up, random.Next(Best(!up).Orders));
        }
        else
        {
            Trade(time, !up);
        }
    }

    private PriceLevel Best(bool onBid) => _book.Level(onBid, 1);

    /// <summary>A level that comes to the top holds orders that a level-1 file did not show arriving.</summary>
    private void Reveal(bool onBid, long price)
    {
        for (int orders = 2 + random.Next(5); orders > 0; orders--)
        {
            _book.Set(NewOrder(onBid, price));
        }
    }

    private Order NewOrder(bool onBid, long price) =>
        new(_lastId += 1 + (ulong)random.Next(400), onBid, price, Sizes[random.Next(Sizes.Length)]);

    private void Add(long time, in Order order)
    {
        _book.Set(order);
        writer.Write(new OrderMessage(time, OrderChange.Add, order.Id, order.OnBid, order.Price, order.Size), isGone: false, _book);
    }

    /// <summary>A market order may meet a hidden order first, and may fill several resting ones.</summary>
    private void Trade(long time, bool onBid)
    {
        if (random.NextDouble() < 0.1)
        {
            writer.WriteHidden(time, onBid, 100, _book);
        }

        for (int fills = Math.Min(1 + random.Next(3), Best(onBid).Orders); fills > 0; fills--)
        {
            Remove(time, OrderChange.Execute, onBid, 0);
        }
    }

    private void Remove(long time, OrderChange change, bool onBid, int position)
    {
        _book.TryGetAt(onBid, level: 1, position, out Order order);
        _book.TryRemove(order.Id, out _);
        if (_book.Levels(onBid) == 0)
        {
            Reveal(onBid, BookState.Behind(onBid, order.Price, 1));
        }

        writer.Write(new OrderMessage(time, change, order.Id, onBid, order.Price, order.Size), isGone: true, _book);
    }
}
