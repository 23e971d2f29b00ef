using System.Runtime.CompilerServices;

namespace Hawkline.Books;

/// <summary>
/// What the distribution of a mark may depend on. It is seen from the side of the order, so that bids and asks share their
/// distributions. The last five describe the order or the level in question.
/// </summary>
internal sealed class MarkContext
{
    public static readonly string[] Names = (
        "effect lastEffect lastOnSameSide lastSize wait spread usualSpread queue otherQueue orders gap vacated "
        + "sinceTrade sinceOtherTrade span move shortMove distance size age rank roundness"
    ).Split(' ');

    private const int Subject = 17;

    /// <summary>The distance of a remembered level where there is none.</summary>
    private const float Far = 1e9f;

    private readonly float[] _values = new float[Names.Length];

    public ReadOnlySpan<float> Values => _values;

    /// <summary>
    /// The largest of 1, 5, 10 and 50 ticks that divides a price. Where the tick is small, orders gather at round prices.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int RoundnessOf(long price) =>
        price % 5 != 0 ? 1
        : price % 10 != 0 ? 5
        : price % 50 != 0 ? 10
        : 50;

    /// <summary>Describes the book before an event.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Describe(BookState book, int kind, long time)
    {
        (bool onBid, float[] values) = (OrderKind.IsOnBid(kind), _values);
        PriceLevel best = book.Orders.Level(onBid, 1);
        DescribePast(book, onBid, time);
        (values[0], values[5]) = ((int)OrderKind.EffectOf(kind), book.Spread);
        (values[7], values[8], values[9]) = ((float)best.Size, (float)book.Orders.Level(!onBid, 1).Size, best.Orders);
        (values[10], values[11]) = (BookInputs.Gap(book, onBid), BookInputs.Vacancy(book, onBid));
        values[14] = Math.Min(Far, book.Distance(onBid, book.Edge(onBid)));
        About(0);
    }

    /// <summary>Describes a side whose view has room for another level. The subject is the level that is remembered there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DescribeEdge(BookState book, bool onBid, int level, long time)
    {
        (PriceLevel held, PriceLevel other, long edge) = (book.Orders.Level(onBid, level), book.Orders.Level(!onBid, 1), book.Edge(onBid));
        DescribePast(book, onBid, time);
        Array.Clear(_values, 7, 5);
        (_values[0], _values[5], _values[8]) = (book.LastTrade(onBid) == time ? 1 : 0, Math.Abs(edge - other.Price), (float)other.Size);
        _values[14] = Math.Abs(edge - (level > 1 ? book.Orders.Level(onBid, level - 1).Price : book.Vacated(onBid)));
        if (held.Orders > 0)
        {
            long stamp = book.Orders.StampOf(onBid, level);
            About(Math.Abs(held.Price - edge), held.Size, stamp == 0 ? Far : (time - stamp) * 1e-9, held.Orders, held.Price);
        }
        else
        {
            About(Far, 0, Far);
        }
    }

    /// <summary>
    /// Sets the subject: its ticks from the best quote or the edge, its size, its age in seconds, its rank and its price.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MarkContext About(double distance, double size = 0, double age = 0, int rank = 0, long price = 1)
    {
        Span<float> subject = _values.AsSpan(Subject, 5);
        (subject[0], subject[1], subject[2], subject[3]) = ((float)distance, (float)size, (float)age, rank);
        subject[4] = RoundnessOf(price);
        return this;
    }

    /// <summary>Makes a resting order the subject. Its rank is the number of orders in its queue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void About(BookState book, in Order order, long time)
    {
        double age = book.ArrivalOf(order.Id) is not 0 and long arrival ? (time - arrival) * 1e-9 : Far;
        About(book.Distance(order.OnBid, order.Price), order.Size, age, book.Orders.AtPrice(order.OnBid, order.Price).Orders, order.Price);
    }

    /// <summary>
    /// Makes a recent order the subject, with the next rank, if a cancellation at the best quote or behind it can take it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAbout(BookState book, bool onBid, in RecentOrder order, bool atBest, long time, ref int rank)
    {
        long distance = book.Distance(onBid, order.Price);
        if ((distance == 0) != atBest || !book.IsInReach(onBid, order.Price))
        {
            return false;
        }

        About(distance, order.Size, (time - order.Time) * 1e-9, rank++, order.Price);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void DescribePast(BookState book, bool onBid, long time)
    {
        ref readonly BookTrend trend = ref book.Trend;
        Span<float> values = _values;
        (values[1], values[2]) = ((int)OrderKind.EffectOf(trend.Kind), OrderKind.IsOnBid(trend.Kind) == onBid ? 1 : 0);
        (values[3], values[4], values[6]) = ((float)trend.Size, (time - trend.Time) * 1e-9f, (float)trend.UsualSpread);
        values[15] = (float)(onBid ? trend.MediumMove : -trend.MediumMove);
        values[16] = (float)(onBid ? trend.ShortMove : -trend.ShortMove);
        (values[12], values[13]) = ((time - book.LastTrade(onBid)) * 1e-9f, (time - book.LastTrade(!onBid)) * 1e-9f);
    }
}
