using System.Runtime.CompilerServices;
using Hawkline.Books;
using Hawkline.Models.Book;

namespace Hawkline.Simulation.Orders;

/// <summary>
/// Carries out orders on a simulated book, first in, first out. Whenever the view has room for another level it draws one, so the book
/// never runs out.
/// </summary>
internal sealed class Exchange(BookModel model)
{
    private readonly MarkDraws _draws = new(model);
    private ulong _nextId = OrderIds.Simulated;

    public BookState Book { get; } = new(model.View);

    /// <summary>The time of the messages that it makes.</summary>
    public long Time { get; set; }

    /// <summary>The size that has traded since the start, the agent's included.</summary>
    public double Traded { get; private set; }

    public BookListener? Listener { get; set; }

    /// <summary>Told of each execution of a resting order of the agent's.</summary>
    public Action<OrderMessage>? AgentFilled { get; set; }

    /// <summary>The stream from which levels are drawn.</summary>
    public ref KeyedRandom Random => ref _draws.Random;

    /// <summary>Rests an order that does not reach the other side. Without an id it gets the next.</summary>
    public void Add(bool onBid, long price, double size, ulong? id = null) =>
        Send(new OrderMessage(Time, OrderChange.Add, id ?? _nextId++, onBid, price, size));

    public void Cancel(in Order order, double size) =>
        Send(new OrderMessage(Time, OrderChange.Cancel, order.Id, order.OnBid, order.Price, size));

    /// <summary>Cancels the orders at a price, from the back, but not the agent's. Gives the last of them, with the size of all.</summary>
    public Order CancelQueue(bool onBid, long price)
    {
        Order all = default;
        for (bool found = Book.Orders.TryGetEnd(onBid, price, back: true, out Order next); found;)
        {
            Order order = next;
            found = Book.Orders.TryGetNext(order.Id, back: false, out next);
            if (!OrderIds.IsAgents(order.Id))
            {
                Cancel(order, order.Size);
                all = order with { Size = all.Size + order.Size };
            }
        }

        return all;
    }

    /// <summary>Trades up to this size with the best queue of a side, and gives the size that traded.</summary>
    public double Trade(bool onBid, double size)
    {
        double left = size = Math.Min(size, Book.Orders.Level(onBid, 1).Size);
        while (left > 0 && Book.Orders.TryGetAt(onBid, level: 1, ahead: 0, out Order first))
        {
            var message = new OrderMessage(Time, OrderChange.Execute, first.Id, onBid, first.Price, Math.Min(left, first.Size));
            (left, Traded) = (left - message.Size, Traded + message.Size);
            Send(message);
            if (OrderIds.IsAgents(first.Id))
            {
                AgentFilled?.Invoke(message);
            }
        }

        return size;
    }

    /// <summary>Takes over a book. Its view is filled at the next <see cref="Reveal"/>.</summary>
    public void Open(BookState book)
    {
        Book.CopyFrom(book);
        (Traded, _nextId) = (0, Math.Max(_nextId, book.LastSimulatedId + 1));
        foreach (bool onBid in (ReadOnlySpan<bool>)[true, false])
        {
            int deepest = Math.Min(model.View.Levels, Book.Orders.Levels(onBid));
            Book.MoveEdge(onBid, Book.Orders.Level(onBid, deepest).Price);
        }
    }

    /// <summary>The model's own starting book.</summary>
    public void Open()
    {
        var book = new BookState(model.View);
        foreach (Order order in model.Start)
        {
            book.Apply(new OrderMessage(Time, OrderChange.Appear, _nextId++, order.OnBid, order.Price, order.Size));
        }

        book.Finish(Time, OrderKind.None, 0);
        Open(book);
    }

    public void CopyFrom(Exchange other)
    {
        Book.CopyFrom(other.Book);
        (_nextId, Time, Traded, Random) = (other._nextId, other.Time, other.Traded, other.Random);
    }

    /// <summary>Fills a side's view. The remembered level is still there, has gone, or has a new one in front of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reveal(bool onBid)
    {
        while (Book.LevelToReveal(onBid) is > 0 and int level)
        {
            (PriceLevel held, long edge) = (Book.Orders.Level(onBid, level), Book.Edge(onBid));
            _draws.Context.DescribeEdge(Book, onBid, level, Time);
            long found =
                (long)(held.Orders > 0 ? _draws.Draw(Mark.Reveal, -1, Math.Abs(held.Price - edge) - 1, 0) : _draws.Draw(Mark.Reveal, 1));
            if (found == 0 && model.View.AllOrders && Math.Abs(held.Price - edge) > 1 + model.Observed.Span)
            {
                // The price has left the known orders behind. A real book has older ones there, which the file never showed.
                found = 1 + (long)(Random.NextDouble() * model.Observed.Span / Math.Max(1, model.View.Levels / 2.0));
            }

            long price = found > 0 ? BookState.Behind(onBid, edge, found) : held.Price;
            Book.MoveEdge(onBid, price);
            if (found > 0)
            {
                _draws.Context.About(found, price: price);
                Fill(onBid, price, _draws.Draw(Mark.RevealedSize, 1, otherwise: Math.Ceiling(model.Observed.Queue)));
            }
            else if (found < 0)
            {
                Book.Forget(onBid, price);
            }
            else if (_draws.Draw(Mark.ChangedSize) is > 0 and double size)
            {
                Book.Forget(onBid, price, held.Size - size);
                Fill(onBid, price, size - held.Size);
            }
        }
    }

    private void Fill(bool onBid, long price, double size)
    {
        while (size > 0)
        {
            _draws.Context.About(0, size);
            double part = _draws.Draw(Mark.PartSize, 0, size) is > 0 and double drawn ? drawn : size;
            Book.Apply(new OrderMessage(Time, OrderChange.Appear, _nextId++, onBid, price, part));
            size -= part;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Send(in OrderMessage message)
    {
        bool isGone = Book.Apply(message);
        if (isGone)
        {
            Reveal(message.OnBid);
        }

        Listener?.OnMessage(message, isGone, Book);
    }
}
