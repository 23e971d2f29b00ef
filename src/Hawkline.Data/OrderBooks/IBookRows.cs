namespace Hawkline.Data.OrderBooks;

/// <summary>
/// Where a classifier puts its rows, and where <see cref="BookColumns"/> reads them. A file's reader keeps them all; a live filter
/// need keep only the latest.
/// </summary>
internal interface IBookRows
{
    int Count { get; }

    /// <summary>The levels of the book that the rows follow: 1 to 3, or 0 for trades without quotes.</summary>
    int Levels { get; }

    BookRow this[int row] { get; }

    /// <summary>Takes a row whose time is in seconds after midnight.</summary>
    void Add(double time, in BookRow row, in Depth depth);

    double TimeAt(int row);

    Quotes QuotesAt(int row);

    /// <summary>The imbalance at level 2 or 3.</summary>
    double ImbalanceAt(int row, int level);

    /// <summary>The smoothed trades up to and including the row.</summary>
    TradeAverages TradesAt(int row);
}
