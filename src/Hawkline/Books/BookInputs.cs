using System.Runtime.CompilerServices;

namespace Hawkline.Books;

/// <summary>The columns from which a market model's intensities learn the state of the book. Sizes and distances are logarithms.</summary>
internal static class BookInputs
{
    private const int AtBest = 18;

    private const double LongestAge = 1 << 18;

    /// <summary>The names say what becomes of each when buying and selling change places.</summary>
    private static readonly string[] Names = (
        "spread_unsigned usual_spread_unsigned size_unsigned bid_queue ask_queue bid_orders ask_orders bid_gap ask_gap "
        + "bid_vacated ask_vacated short_move_signed medium_move_signed net_volume_signed bid_age ask_age "
        + "last_trade_signed net_trades_signed "
        + "bid_volume ask_volume bids_behind asks_behind"
    ).Split(' ');

    public static string[] NamesFor(BookView view) => view.Reach > 1 ? Names : Names[..AtBest];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(BookState book, Span<double> values)
    {
        (PriceLevel bid, PriceLevel ask) = (book.Bid, book.Ask);
        ref readonly BookTrend trend = ref book.Trend;
        (values[0], values[1], values[2]) = (Log(ask.Price - bid.Price), Log(trend.UsualSpread), Log(trend.Size));
        (values[3], values[4]) = (Log(bid.Size), Log(ask.Size));
        (values[5], values[6]) = (Log(bid.Orders), Log(ask.Orders));
        (values[7], values[8]) = (Log(Gap(book, onBid: true)), Log(Gap(book, onBid: false)));
        (values[9], values[10]) = (Log(1 + Vacancy(book, onBid: true)), Log(1 + Vacancy(book, onBid: false)));
        (values[11], values[12]) = (SignedLog(trend.ShortMove), SignedLog(trend.MediumMove));
        values[13] = SignedLog(trend.NetVolume / Math.Max(1, (book.Volume(onBid: true) + book.Volume(onBid: false)) / book.View.Levels));
        (values[14], values[15]) = (Log(Age(book, onBid: true)), Log(Age(book, onBid: false)));
        values[16] = SignedLog(trend.LastTrade.Sign * 1e10 / (trend.Time - trend.LastTrade.Time + 1e5));
        values[17] = SignedLog(trend.NetTrades);
        if (values.Length > AtBest)
        {
            (values[18], values[19]) = (Log(book.Volume(onBid: true)), Log(book.Volume(onBid: false)));
            (values[20], values[21]) = (Log(1 + book.OrdersBehind(onBid: true)), Log(1 + book.OrdersBehind(onBid: false)));
        }
    }

    /// <summary>The ticks from the best level to the next that is known or remembered, or 0 if there is none.</summary>
    public static long Gap(BookState book, bool onBid) =>
        book.Orders.Level(onBid, 2) is { Orders: > 0 } second ? book.Distance(onBid, second.Price) : 0;

    /// <summary>How far inside the spread the side's last emptied queue was, or 0 if it is not inside.</summary>
    public static long Vacancy(BookState book, bool onBid) =>
        -book.Distance(onBid, book.Vacated(onBid)) is > 0 and long ticks && ticks < book.Spread ? ticks : 0;

    /// <summary>
    /// The milliseconds for which the first order at the best quote has rested, or a long time if its arrival was not seen.
    /// </summary>
    private static double Age(BookState book, bool onBid) =>
        book.Orders.TryGetAt(onBid, level: 1, ahead: 0, out Order first) && book.ArrivalOf(first.Id) is not 0 and long arrival
            ? Math.Min(LongestAge, (book.Trend.Time - arrival) * 1e-6)
            : LongestAge;

    /// <summary>The base-2 logarithm of at least 1, in straight lines between powers of two, read off its bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Log(double value) =>
        value > 1 ? (BitConverter.SingleToInt32Bits((float)value) - (127 << 23)) * (1f / (1 << 23)) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float SignedLog(double value) => value < 0 ? 0 - Log(1 - value) : Log(1 + value);
}
