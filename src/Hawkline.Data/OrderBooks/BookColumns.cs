using Hawkline.Events;
using Hawkline.Events.Columns;

namespace Hawkline.Data.OrderBooks;

/// <summary>The book's columns, worked out from the classified rows when they are read.</summary>
internal static class BookColumns
{
    private static readonly string[] ImbalanceStates = ["sell++", "sell+", "neutral", "buy+", "buy++"];

    private static readonly string[] SpreadStates = ["1", "2+"];

    private static readonly string[] Mechanisms = ["trade", "deletion", "modification", "provision"];

    /// <summary>
    /// How many of a file's levels to read for these columns, or for all if they are null. Deeper changes add rows, and the time of day
    /// and other instruments are sampled at rows, so they need the depth too.
    /// </summary>
    public static int LevelsToRead(IReadOnlyList<string>? columns, int levelsInFile) =>
        columns is null || columns.Any(NeedsDepth) ? Math.Min(levelsInFile, Depth.MostLevels) : Math.Min(levelsInFile, 1);

    /// <param name="rows">The classified rows.</param>
    /// <param name="units">How to read the prices and the clock.</param>
    /// <param name="tick">The tick, in the prices' units.</param>
    /// <param name="halts">Whether any row is halted.</param>
    public static Column[] Of(IBookRows rows, BookUnits units, double tick, bool halts)
    {
        Column Numbers(string name, Func<int, double> valueAt) => new NumberColumn(name, rows.Count, valueAt);
        Column[] ofTrades =
        [
            Numbers("trade_imbalance98", row => rows.TradesAt(row).Imbalance98),
            Numbers("duration98", row => rows.TradesAt(row).Duration98),
            Numbers("duration90", row => rows.TradesAt(row).Duration90),
            Numbers("time_of_day", row => units.TimeOfDay(rows.TimeAt(row))),
            .. halts ? [Numbers(EventSeries.HaltedColumn, row => rows[row].Halted ? 1 : 0)] : Array.Empty<Column>(),
        ];
        (Column size, double perCurrency) = (Numbers("size", row => rows[row].Size), units.PerCurrency);
        if (rows.Levels == 0)
        {
            return [size, Numbers("price", row => rows.QuotesAt(row).Bid / perCurrency), .. ofTrades];
        }

        double Spread(int row) => rows.QuotesAt(row).Spread / tick;
        return
        [
            new LabelColumn("kind", rows.Count, Scheme.Level1Names, row => (int)rows[row].Kind),
            new LabelColumn("mechanism", rows.Count, Mechanisms, row => (int)rows[row].Mechanism),
            size,
            Numbers("mid", row => rows.QuotesAt(row).TwiceMid / (2 * perCurrency)),
            Numbers("bid_size", row => rows.QuotesAt(row).BidSize),
            Numbers("ask_size", row => rows.QuotesAt(row).AskSize),
            Numbers("imbalance", row => rows.QuotesAt(row).Imbalance),
            .. rows.Levels > 1 ? [Numbers("imbalance2", row => rows.ImbalanceAt(row, 2))] : Array.Empty<Column>(),
            .. rows.Levels > 2 ? [Numbers("imbalance3", row => rows.ImbalanceAt(row, 3))] : Array.Empty<Column>(),
            new LabelColumn("imbalance_state", rows.Count, ImbalanceStates, row => rows.QuotesAt(row).ImbalanceState),
            Numbers("spread", Spread),
            Numbers("spread_bp", row => rows.QuotesAt(row).SpreadInBasisPoints),
            new LabelColumn("spread_state", rows.Count, SpreadStates, row => Spread(row) > 1 ? 1 : 0),
            new SignColumn("spread_s2", rows.Count, row => Spread(row) > 1),
            .. ofTrades,
        ];
    }

    /// <summary>
    /// All the labels of a book's column, if a table's column of that name holds no others. A written day then fits as its raw file
    /// does.
    /// </summary>
    public static IReadOnlyList<string>? KnownLabels(string column, IReadOnlyList<string> seen)
    {
        string[] known = column switch
        {
            "kind" => Scheme.Level1Names,
            "mechanism" => Mechanisms,
            "imbalance_state" => ImbalanceStates,
            "spread_state" => SpreadStates,
            "spread_s1" or "spread_s2" => SignColumn.Names,
            _ => [],
        };
        return seen.All(known.Contains) ? known : null;
    }

    private static bool NeedsDepth(string column) =>
        BookCovariates.IsOpen([column])
        || column.Contains(BookCovariates.InstrumentSign)
        || column.ToLowerInvariant() is "imbalance2" or "imbalance3" or "time_of_day";
}
