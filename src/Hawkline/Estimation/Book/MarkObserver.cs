using Hawkline.Books;
using Hawkline.Models.Book;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Book;

/// <summary>
/// Reads the marks off real events, each in the context in which a simulation draws it. It is the inverse of <c>OrderDrawer</c> and of
/// the levels that <c>Exchange</c> reveals.
/// </summary>
internal sealed class MarkObserver(BookTallies tallies) : BookListener
{
    private const int MostTries = 100;

    private readonly MarkContext _context = new(),
        _edge = new();
    private readonly OlderOrders _older = new();
    private readonly RandomStream _random = new(seed: 1);

    /// <summary>
    /// Of a trade through the best queue: the prices that it reached, the last of them, and the sizes taken and left there.
    /// </summary>
    private (int Levels, long Price, double Taken, double Rests) _sweep;

    public MarkExamples[] Examples { get; } = Array.ConvertAll(Enum.GetValues<Mark>(), _ => new MarkExamples());

    public override void BeforeEvent(long time, int kind, ReadOnlySpan<OrderMessage> messages, BookState book)
    {
        (bool onBid, OrderEffect effect) = (OrderKind.IsOnBid(kind), OrderKind.EffectOf(kind));
        _context.Describe(book, kind, time);
        (Order? added, Order? cancelled) = (Find(messages, OrderChange.Add, kind, book), Find(messages, OrderChange.Cancel, kind, book));
        switch (effect)
        {
            case OrderEffect.TradeThrough:
                SeeSweep(messages, onBid);
                break;
            case OrderEffect.Improve or OrderEffect.Join or OrderEffect.AddBehind when added is { } order:
                SeeLimit(order, effect == OrderEffect.AddBehind ? null : cancelled, effect, time, book);
                break;
            case OrderEffect.Withdraw or OrderEffect.Cancel or OrderEffect.CancelBehind when cancelled is { } part:
                SeeCancellation(part, added, effect, time, book);
                break;
        }
    }

    public override void OnEvent(BookState book)
    {
        tallies.OnEvent(book);
        if (OrderKind.EffectOf(book.Trend.Kind) == OrderEffect.Trade && book.Trend.Size > 0)
        {
            See(Mark.TradeSize, book.Trend.Size);
        }

        if (_sweep.Levels > 0)
        {
            double left = book.Orders.SizeAtPrice(OrderKind.IsOnBid(book.Trend.Kind), _sweep.Price);
            int further = Math.Max(0, _sweep.Levels - (left > 0 ? 2 : 1));
            See(Mark.Sweep, further);
            _context.About(0, rank: further);
            See(Mark.Remainder, left > 0 && _sweep.Levels > 1 ? _sweep.Taken : 0);
            if (left == 0)
            {
                See(Mark.Rests, _sweep.Rests);
            }

            _sweep = default;
        }
    }

    public override void BeforeReveal(long time, bool onBid, int level, PriceLevel real, OrderBook truth, BookState book)
    {
        (PriceLevel held, long edge) = (book.Orders.Level(onBid, level), book.Edge(onBid));
        long distance = Math.Abs(real.Price - edge);
        _edge.DescribeEdge(book, onBid, level, time);
        int order = held.Orders > 0 ? distance.CompareTo(Math.Abs(held.Price - edge)) : -1;
        Examples[(int)Mark.Reveal].Add(_edge, order < 0 ? distance : -order);
        if (order == 0)
        {
            Examples[(int)Mark.ChangedSize].Add(_edge, real.Size == held.Size ? 0 : Whole(real.Size));
        }
        else if (order < 0)
        {
            Examples[(int)Mark.RevealedSize].Add(_edge.About(distance, price: real.Price), Whole(real.Size));
            double left = real.Size;
            foreach (Order part in truth.Queue(onBid, real.Price))
            {
                Examples[(int)Mark.PartSize].Add(_edge.About(0, left), part.Size < left ? Whole(part.Size) : 0);
                left -= part.Size;
            }
        }
    }

    private static double Whole(double size) => Math.Max(1, Math.Round(size));

    /// <summary>
    /// The message that makes the event, or the one that goes with it as the other half of a replacement. An order at the best quote or
    /// inside it goes with a cancellation anywhere, and a cancellation goes with an order behind the best quote.
    /// </summary>
    private static Order? Find(ReadOnlySpan<OrderMessage> messages, OrderChange change, int kind, BookState book)
    {
        (bool onBid, bool adds) = (OrderKind.IsOnBid(kind), change == OrderChange.Add);
        foreach (OrderMessage message in messages)
        {
            long distance = book.Distance(onBid, message.Price);
            bool isHeld = book.IsInReach(onBid, message.Price) && (adds || book.Orders.TryGet(message.Id, out _));
            bool fits = (OrderKind.EffectOf(kind), adds) switch
            {
                (OrderEffect.Improve, true) => distance < 0,
                (OrderEffect.Improve, false) => isHeld,
                (OrderEffect.Join, true) or (OrderEffect.Withdraw or OrderEffect.Cancel, false) => distance == 0 && isHeld,
                (OrderEffect.Withdraw or OrderEffect.Cancel or OrderEffect.CancelBehind, true) => distance > 0,
                _ => distance > 0 && isHeld,
            };
            if (fits && message.Change == change && message.OnBid == onBid)
            {
                return message.Order;
            }
        }

        return null;
    }

    private void See(Mark mark, double value) => Examples[(int)mark].Add(_context, Math.Round(value));

    private void SeeSweep(ReadOnlySpan<OrderMessage> messages, bool onBid)
    {
        foreach (OrderMessage message in messages)
        {
            if (message.Change == OrderChange.Execute && message.OnBid == onBid)
            {
                _sweep = _sweep.Levels > 0 && message.Price == _sweep.Price ? _sweep : (_sweep.Levels + 1, message.Price, 0, 0);
                _sweep.Taken += message.Size;
            }
            else if (message.Adds && message.OnBid != onBid && message.Price == _sweep.Price)
            {
                _sweep.Rests += message.Size;
            }
        }
    }

    private void SeeLimit(in Order order, Order? replaced, OrderEffect effect, long time, BookState book)
    {
        long distance = book.Distance(order.OnBid, order.Price);
        if (effect == OrderEffect.Improve)
        {
            long overtaken = Math.Max(0, 1 - distance - book.Spread);
            See(Mark.Overtaking, overtaken);
            if (overtaken == 0)
            {
                See(Mark.Improvement, -distance == BookInputs.Vacancy(book, order.OnBid) ? 0 : -distance);
            }
        }
        else if (effect == OrderEffect.AddBehind)
        {
            int joins = book.Orders.SizeAtPrice(order.OnBid, order.Price) > 0 ? 1 : 0;
            See(Mark.Joins, joins);
            _context.About(0, rank: joins);
            See(Mark.Distance, distance);
            _context.About(distance, rank: joins);
            See(Mark.Roundness, MarkContext.RoundnessOf(order.Price));
        }

        _context.About(distance, price: order.Price);
        if (effect != OrderEffect.AddBehind)
        {
            See(Mark.Replaces, replaced is not { } old ? 0 : book.Distance(old.OnBid, old.Price) > 0 ? 1 : 2);
        }

        if (replaced is { } part)
        {
            SeeChoice(part, time, book);
            _context.About(distance, part.Size);
        }

        See(replaced is null ? Mark.LimitSize : Mark.NewSize, order.Size == replaced?.Size ? 0 : Whole(order.Size));
    }

    private void SeeCancellation(in Order part, Order? replacement, OrderEffect effect, long time, BookState book)
    {
        long distance = book.Distance(part.OnBid, part.Price);
        if (effect != OrderEffect.Withdraw)
        {
            SeeChoice(part, time, book);
        }

        book.Orders.TryGet(part.Id, out Order order);
        _context.About(book, order, time);
        if (effect != OrderEffect.Withdraw)
        {
            See(Mark.CancelSize, part.Size < order.Size ? Whole(part.Size) : 0);
        }

        if (part.Size >= order.Size)
        {
            See(Mark.Replaces, replacement is null ? 0 : 1);
            if (replacement is { } added)
            {
                See(Mark.Shift, book.Distance(added.OnBid, added.Price) - distance);
                See(Mark.NewSize, added.Size == order.Size ? 0 : Whole(added.Size));
            }
        }
    }

    /// <summary>Which order was cancelled, of those at the best quote or of those behind it.</summary>
    private void SeeChoice(in Order part, long time, BookState book)
    {
        (bool onBid, long distance, int rank) = (part.OnBid, book.Distance(part.OnBid, part.Price), 0);
        ReadOnlySpan<RecentOrder> recent = book.Recent(onBid);
        for (int at = recent.Length - 1; at >= 0; at--)
        {
            if (_context.TryAbout(book, onBid, recent[at], atBest: distance == 0, time, ref rank))
            {
                See(Mark.CancelsRecent, recent[at].Id == part.Id ? 1 : 0);
                if (recent[at].Id == part.Id)
                {
                    return;
                }
            }
        }

        book.Orders.TryGet(part.Id, out Order order);
        _context.About(book, order, time);
        See(Mark.CancelsOlder, 1);
        _older.Survey(book, onBid, atBest: distance == 0);
        for ((int left, int tries) = (OlderOrders.Contrasts, 0); left > 0 && tries < MostTries; tries++)
        {
            if (_older.TryPropose(book, onBid, _random.NextDouble(), out order) && !book.IsRecent(order))
            {
                _context.About(book, order, time);
                See(Mark.CancelsOlder, 0);
                left--;
            }
        }
    }
}
