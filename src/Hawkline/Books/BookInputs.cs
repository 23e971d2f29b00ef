using System.Runtime.CompilerServices;

namespace Hawkline.Books;

/// <summary>The columns from which a market model's intensities learn the state of the book. Sizes and distances are logarithms.</summary>
internal static class BookInputs
{
    private const int AtBest = 17;

    private static readonly string[] Names = (
        "log_spread one_tick imbalance log_bid_size log_ask_size log_bid_orders log_ask_orders log_bid_gap log_ask_gap "
        + "log_bid_vacated log_ask_vacated log_size short_move medium_move long_move log_usual_spread net_volume "
        + "log_bid_volume log_ask_volume log_bids_behind log_asks_behind"
    ).Split(' ');

    public static string[] NamesFor(BookView view) => view.Reach > 1 ? Names : Names[..AtBest];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(BookState book, Span<double> values)
    {
        (PriceLevel bid, PriceLevel ask) = (book.Bid, book.Ask);
        ref readonly BookTrend trend = ref book.Trend;
        values[0] = Log(ask.Price - bid.Price);
        values[1] = ask.Price - bid.Price <= 1 ? 1 : 0;
        values[2] = bid.Size + ask.Size > 0 ? (bid.Size - ask.Size) / (bid.Size + ask.Size) : 0;
        (values[3], values[4]) = (Log(bid.Size), Log(ask.Size));
        (values[5], values[6]) = (Log(bid.Orders), Log(ask.Orders));
        (values[7], values[8]) = (Log(Gap(book, onBid: true)), Log(Gap(book, onBid: false)));
        (values[9], values[10]) = (Log(1 + Vacancy(book, onBid: true)), Log(1 + Vacancy(book, onBid: false)));
        values[11] = Log(trend.Size);
        (values[12], values[13], values[14]) = (SignedLog(trend.ShortMove), SignedLog(trend.MediumMove), SignedLog(trend.LongMove));
        values[15] = Log(trend.UsualSpread);
        values[16] = SignedLog(trend.NetVolume / Math.Max(1, (book.Volume(onBid: true) + book.Volume(onBid: false)) / book.View.Levels));
        if (values.Length > AtBest)
        {
            (values[17], values[18]) = (Log(book.Volume(onBid: true)), Log(book.Volume(onBid: false)));
            (values[19], values[20]) = (Log(1 + book.OrdersBehind(onBid: true)), Log(1 + book.OrdersBehind(onBid: false)));
        }

        // A series keeps them in single precision, and the factor asks whether two values are equal.
        foreach (ref double value in values)
        {
            value = (float)value;
        }
    }

    /// <summary>The ticks from the best level to the next that is known or remembered, or 0 if there is none.</summary>
    public static long Gap(BookState book, bool onBid) =>
        book.Orders.Level(onBid, 2) is { Orders: > 0 } second ? book.Distance(onBid, second.Price) : 0;

    /// <summary>How far inside the spread the side's last emptied queue was, or 0 if it is not inside.</summary>
    public static long Vacancy(BookState book, bool onBid) =>
        -book.Distance(onBid, book.Vacated(onBid)) is > 0 and long ticks && ticks < book.Spread ? ticks : 0;

    /// <summary>The base-2 logarithm of at least 1, in straight lines between powers of two, which is read off the number's bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Log(double value) => value > 1 ? (BitConverter.DoubleToInt64Bits(value) * (1.0 / (1L << 52))) - 1023 : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SignedLog(double value) => Math.CopySign(Log(1 + Math.Abs(value)), value);
}
