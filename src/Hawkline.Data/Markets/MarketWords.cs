namespace Hawkline.Data.Markets;

/// <summary>The words that files of trades and quotes use in their cells, in any case.</summary>
internal static class MarketWords
{
    private const int Longest = 16;

    /// <summary>Whether the cell says that there is no value, as R, pandas, SAS, SQL and spreadsheets write that.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell is not [>= '0' and <= '9', ..]
        && Lower(cell, stackalloc char[Longest])
            is "" or "na" or "n/a" or "#n/a" or "<na>" or "nan" or "null" or "none" or "nil" or "\\n" or "." or "-" or "--";

    /// <summary>1 for the buyer's side, −1 for the seller's, 0 for none, and null for any other word.</summary>
    public static int? Side(ReadOnlySpan<char> cell) =>
        Lower(cell, stackalloc char[Longest]) switch
        {
            "buy" or "b" or "buyer" or "bid" or "1" or "+1" or "1.0" or "+" => 1,
            "sell" or "s" or "seller" or "a" or "ask" or "offer" or "-1" or "−1" or "-1.0" => -1,
            "unknown" or "u" or "n" or "0" or "0.0" => 0,
            _ => IsMissing(cell) ? 0 : null,
        };

    /// <summary>−1 if the cell says that the buyer was the maker, 1 if the seller was, 0 if it is empty, and else null.</summary>
    public static int? BuyerMaker(ReadOnlySpan<char> cell) =>
        Lower(cell, stackalloc char[Longest]) switch
        {
            "true" or "t" or "yes" or "1" or "1.0" => -1,
            "false" or "f" or "no" or "0" or "0.0" => 1,
            _ => Side(cell) == 0 ? 0 : null,
        };

    /// <summary>Whether a side is named after the book's, which some files use for the aggressor and others for the quote it hit.</summary>
    public static bool IsSideOfBook(ReadOnlySpan<char> cell) => Lower(cell, stackalloc char[Longest]) is "a" or "ask" or "offer" or "bid";

    public static RowKind Kind(ReadOnlySpan<char> cell) =>
        Lower(cell, stackalloc char[Longest]) switch
        {
            "trade" or "trades" => RowKind.Trade,
            "quote" or "quotes" or "bbo" => RowKind.Quote,
            "bid" or "best_bid" => RowKind.Bid,
            "ask" or "best_ask" => RowKind.Ask,
            _ => RowKind.Other,
        };

    /// <summary>Whether the word takes an order or a level out of a book.</summary>
    public static bool IsRemoval(string cell) =>
        Array.Exists(["cancel", "delet", "remov"], word => cell.Contains(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>A longer cell is none of the words.</summary>
    private static ReadOnlySpan<char> Lower(ReadOnlySpan<char> cell, Span<char> space) =>
        cell.ToLowerInvariant(space) is >= 0 and int length ? space[..length] : "?";
}
