using System.Runtime.CompilerServices;
using Hawkline.Books;
using Hawkline.Data.OrderBooks;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Books;

/// <summary>What a reader takes from a book that it rebuilds.</summary>
internal static class BookQuotes
{
    /// <summary>The cause and the mend, for a book that <see cref="IsTooLarge"/>.</summary>
    public static string TooLarge =>
        $"the book holds more than {Words.Count(Limits.RestingOrders)} orders, or {Words.Count(Limits.PriceLevels)} prices on a side, "
        + "which is the limit. Check that the file has one instrument, and its deletions.";

    /// <summary>The best quotes. The book counts sizes in parts, of which <paramref name="perUnit"/> make one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quotes Quotes(this OrderBook book, double perUnit = 1)
    {
        (PriceLevel bid, PriceLevel ask) = (book.Level(onBid: true, 1), book.Level(onBid: false, 1));
        return new Quotes(bid.Price, ask.Price, bid.Size / perUnit, ask.Size / perUnit);
    }

    /// <summary>The sizes at levels 2 and 3, in the book's own parts, since only their ratios are used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Depth Depth(this OrderBook book) =>
        new(
            book.Level(onBid: true, 2).Size,
            book.Level(onBid: false, 2).Size,
            book.Level(onBid: true, 3).Size,
            book.Level(onBid: false, 3).Size
        );

    public static bool IsTooLarge(this OrderBook book) =>
        book.Count > Limits.RestingOrders || Math.Max(book.Levels(onBid: true), book.Levels(onBid: false)) > Limits.PriceLevels;
}
