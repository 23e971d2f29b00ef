using System.Runtime.CompilerServices;
using Hawkline.Books;
using Hawkline.Models.Book;

namespace Hawkline.Simulation.Orders;

/// <summary>
/// Turns a kind of event into orders, by drawing its marks. An event that the book does not allow, such as an order inside a spread of
/// one tick, does not happen. Nobody cancels the agent's orders.
/// </summary>
internal sealed class OrderDrawer(BookModel model, Exchange exchange)
{
    /// <summary>An older order that is this many times as likely as its proposal says, or more, is always accepted.</summary>
    private const double LargestRatio = 6;

    private const int MostTries = 24;

    private readonly OlderOrders _older = new();
    private readonly MarkDraws _draws = new(model);
    private readonly BookState _book = exchange.Book;

    public ref KeyedRandom Random => ref _draws.Random;

    private MarkContext Context => _draws.Context;

    /// <summary>Carries out an event, and gives its size, or 0 if it did not happen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Apply(int kind)
    {
        bool onBid = OrderKind.IsOnBid(kind);
        Context.Describe(_book, kind, exchange.Time);
        return OrderKind.EffectOf(kind) switch
        {
            OrderEffect.TradeThrough => TradeThrough(onBid),
            OrderEffect.Trade => exchange.Trade(onBid, PartOf(Mark.TradeSize, Best(onBid).Size)),
            OrderEffect.Improve => Improve(onBid),
            OrderEffect.Join => AddAtBest(onBid, 0),
            OrderEffect.AddBehind => AddBehind(onBid),
            OrderEffect.Withdraw => Withdraw(onBid),
            OrderEffect.Cancel => Cancel(onBid, atBest: true),
            _ => Cancel(onBid, atBest: false),
        };
    }

    private PriceLevel Best(bool onBid) => _book.Orders.Level(onBid, 1);

    /// <summary>A size that leaves some of the whole, or 0 if there is none.</summary>
    private double PartOf(Mark mark, double whole) => _draws.Draw(mark, 1, whole - 1, Math.Floor(whole / 2));

    /// <summary>No trade is larger than the data's largest, so that one does not fill an order of the agent's whatever its size.</summary>
    private double TradeThrough(bool onBid)
    {
        (int further, long price) = ((int)Math.Min(BookView.MostLevels, _draws.Draw(Mark.Sweep)), 0);
        (double traded, double most) = (0, Math.Max(1, Math.Round(model.Observed.LargestTrade)));
        for (int level = 0; level <= further && traded < most; level++)
        {
            price = Best(onBid).Price;
            traded += exchange.Trade(onBid, most - traded);
        }

        Context.About(0, rank: further);
        double remainder = Math.Min(_draws.Draw(Mark.Remainder), Best(onBid).Size - 1);
        if (remainder > 0)
        {
            return traded + exchange.Trade(onBid, Math.Min(remainder, most - traded));
        }

        if (Best(onBid).Price != price && _draws.Draw(Mark.Rests) is > 0 and double size)
        {
            exchange.Add(!onBid, price, size);
        }

        return traded;
    }

    private double Improve(bool onBid)
    {
        (long spread, long vacancy, long overtaken) = (_book.Spread, BookInputs.Vacancy(_book, onBid), (long)_draws.Draw(Mark.Overtaking));
        if (overtaken > 0)
        {
            long price = BookState.Behind(onBid, Best(onBid).Price, 1 - spread - overtaken);
            while (_book.Orders.IsMarketable(onBid, price))
            {
                // What is left once the others have cancelled is the agent's, and trades.
                _ = exchange.CancelQueue(!onBid, Best(!onBid).Price).Size > 0 || exchange.Trade(!onBid, double.PositiveInfinity) > 0;
            }

            return AddAtBest(onBid, 1 - spread - overtaken);
        }

        long ticks = spread > 1 ? (long)_draws.Draw(Mark.Improvement, vacancy > 0 ? 0 : 1, spread - 1, 1) : 0;
        return spread > 1 ? AddAtBest(onBid, -(ticks == 0 ? vacancy : ticks)) : 0;
    }

    /// <summary>An order at the best quote or inside it, which may replace another.</summary>
    private double AddAtBest(bool onBid, long distance)
    {
        long price = BookState.Behind(onBid, Best(onBid).Price, distance);
        Context.About(distance, price: price);
        double replaces = _draws.Draw(Mark.Replaces, 0, distance < 0 ? 2 : 1),
            size;
        if (replaces > 0 && TryChoose(onBid, atBest: replaces == 2, out Order old))
        {
            Context.About(distance, old.Size);
            size = NewSize(old);
            exchange.Cancel(old, old.Size);
        }
        else
        {
            Context.About(distance, price: price);
            size = _draws.Draw(Mark.LimitSize, 1);
        }

        exchange.Add(onBid, price, size);
        return size;
    }

    private double NewSize(in Order old) => _draws.Draw(Mark.NewSize) is > 0 and double size ? size : old.Size;

    private double AddBehind(bool onBid)
    {
        int joins = (int)_draws.Draw(Mark.Joins, 0, 1);
        Context.About(0, rank: joins);
        double farthest = model.View.AllOrders ? double.PositiveInfinity : _book.Distance(onBid, _book.Edge(onBid));
        long distance = (long)_draws.Draw(Mark.Distance, 1, farthest);
        Context.About(distance, rank: joins);
        long price = Nearest(onBid, distance, joins == 1, (int)_draws.Draw(Mark.Roundness, 1));
        if (!_book.IsInReach(onBid, price))
        {
            return 0;
        }

        Context.About(_book.Distance(onBid, price), price: price);
        double size = _draws.Draw(Mark.LimitSize, 1);
        exchange.Add(onBid, price, size);
        return size;
    }

    /// <summary>
    /// The price near a distance behind the best quote that is most as it was drawn. Whether orders rest there counts for more than how
    /// round it is.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Nearest(bool onBid, long distance, bool joins, int roundness)
    {
        long best = Best(onBid).Price,
            drawn = BookState.Behind(onBid, best, distance);
        (long nearest, long least, double slack) = (drawn, long.MaxValue, 1 + (distance / 4.0));
        void Consider(long price)
        {
            long cost = Math.Abs(price - drawn) + (MarkContext.RoundnessOf(price) == roundness ? 0 : (long)slack);
            (nearest, least) = cost < least ? (price, cost) : (nearest, least);
        }

        if (joins)
        {
            for (int level = 2; level <= Math.Min(model.View.Reach, _book.Orders.Levels(onBid)) && least > 0; level++)
            {
                long price = _book.Orders.Level(onBid, level).Price;
                Consider(price);
                if (Math.Abs(price - best) - distance >= least)
                {
                    break;
                }
            }

            return nearest;
        }

        (int sign, long round) = (Random.NextDouble() < 0.5 ? 1 : -1, roundness * (long)Math.Round((double)drawn / roundness));
        (int step, int aside) = (sign * roundness, 2 * sign);
        foreach (long price in (ReadOnlySpan<long>)[round, round + step, round - step, drawn, drawn + aside, drawn - aside])
        {
            if (least > 1 && _book.Distance(onBid, price) > 0 && _book.IsInReach(onBid, price)
                && _book.Orders.SizeAtPrice(onBid, price) == 0)
            {
                Consider(price);
            }
        }

        return nearest;
    }

    private double Withdraw(bool onBid)
    {
        _book.Orders.TryGetEnd(onBid, Best(onBid).Price, back: true, out Order last);
        Context.About(_book, last, exchange.Time);
        Order all = exchange.CancelQueue(onBid, last.Price);
        if (all.Size > 0)
        {
            Replace(all, distance: 0);
        }

        return all.Size;
    }

    /// <summary>A cancellation at the best quote leaves some of its queue, so of the only order there it takes a part.</summary>
    private double Cancel(bool onBid, bool atBest)
    {
        if (!TryChoose(onBid, atBest, out Order order))
        {
            return 0;
        }

        Context.About(_book, order, exchange.Time);
        (long distance, bool isAlone) = (_book.Distance(onBid, order.Price), atBest && Best(onBid).Orders == 1);
        double part = isAlone ? PartOf(Mark.CancelSize, order.Size) : _draws.Draw(Mark.CancelSize, 0, order.Size - 1);
        if (part > 0 || isAlone)
        {
            if (part > 0)
            {
                exchange.Cancel(order, part);
            }

            return part;
        }

        exchange.Cancel(order, order.Size);
        Replace(order, distance);
        return order.Size;
    }

    /// <summary>Perhaps places a new order for one that was just cancelled, behind the quote that was the best.</summary>
    private void Replace(in Order old, long distance)
    {
        if (_draws.Draw(Mark.Replaces, 0, 1) == 1)
        {
            long price = BookState.Behind(old.OnBid, old.Price, (long)_draws.Draw(Mark.Shift, 1 - distance, otherwise: 1));
            if (_book.IsInReach(old.OnBid, price))
            {
                exchange.Add(old.OnBid, price, NewSize(old));
            }
        }
    }

    /// <summary>Picks the order to cancel: one of the recent ones, asked in turn from the latest, or else an older one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryChoose(bool onBid, bool atBest, out Order order)
    {
        ReadOnlySpan<RecentOrder> recent = _book.Recent(onBid);
        int rank = 0;
        for (int at = recent.Length - 1; at >= 0; at--)
        {
            if (Context.TryAbout(_book, onBid, recent[at], atBest, exchange.Time, ref rank) && _draws.Draw(Mark.CancelsRecent) == 1)
            {
                return _book.Orders.TryGet(recent[at].Id, out order);
            }
        }

        order = default;
        _older.Survey(_book, onBid, atBest);
        for (int tries = 0; tries < MostTries; tries++)
        {
            if (!_older.TryPropose(_book, onBid, Random.NextDouble(), out Order proposed))
            {
                continue;
            }

            // If none is accepted, the last older one is taken, or else a recent one.
            bool isRecent = _book.IsRecent(proposed);
            order = isRecent && order.Size > 0 ? order : proposed;
            if (!isRecent)
            {
                Context.About(_book, order, exchange.Time);
                if (Random.NextDouble() * LargestRatio < OlderOrders.Contrasts * model.Marks[(int)Mark.CancelsOlder].Odds(Context.Values))
                {
                    break;
                }
            }
        }

        return order.Size > 0;
    }
}
