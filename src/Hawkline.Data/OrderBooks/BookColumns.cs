using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Events.Columns;

namespace Hawkline.Data.OrderBooks;

/// <summary>The level-1 columns, worked out from the classified rows when they are read.</summary>
internal static class BookColumns
{
    private static readonly string[] ImbalanceStates = ["sell++", "sell+", "neutral", "buy+", "buy++"];

    private static readonly string[] SpreadStates = ["1", "2+"];

    /// <param name="rows">The classified rows.</param>
    /// <param name="unitsPerCurrency">How many of the prices' units make one of the currency.</param>
    /// <param name="tick">The tick, in the prices' units.</param>
    /// <param name="halts">Whether any row is halted.</param>
    public static Column[] Of(ChunkedList<BookRow> rows, double unitsPerCurrency, double tick, bool halts)
    {
        double Spread(int row) => (rows[row].Quotes.Ask - rows[row].Quotes.Bid) / tick;
        Column Numbers(string name, Func<int, double> valueAt) => new NumberColumn(name, rows.Count, valueAt);
        return
        [
            new LabelColumn("kind", rows.Count, Scheme.Level1Names, row => (int)rows[row].Kind),
            Numbers("size", row => rows[row].Size),
            Numbers("mid", row => rows[row].Quotes.TwiceMid / (2 * unitsPerCurrency)),
            Numbers("bid_size", row => rows[row].Quotes.BidSize),
            Numbers("ask_size", row => rows[row].Quotes.AskSize),
            Numbers("imbalance", row => Imbalance(rows[row].Quotes)),
            new LabelColumn("imbalance_state", rows.Count, ImbalanceStates, row => ImbalanceState(rows[row].Quotes)),
            Numbers("spread", Spread),
            Numbers("spread_bp", row => 2e4 * (rows[row].Quotes.Ask - rows[row].Quotes.Bid) / rows[row].Quotes.TwiceMid),
            new LabelColumn("spread_state", rows.Count, SpreadStates, row => Spread(row) > 1 ? 1 : 0),
            new SignColumn("spread_s2", rows.Count, row => Spread(row) > 1),
            .. halts ? [Numbers(EventSeries.HaltedColumn, row => rows[row].Halted ? 1 : 0)] : Array.Empty<Column>(),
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
            "imbalance_state" => ImbalanceStates,
            "spread_state" => SpreadStates,
            "spread_s1" or "spread_s2" => SignColumn.Names,
            _ => [],
        };
        return seen.All(known.Contains) ? known : null;
    }

    private static double Imbalance(in Quotes quotes) =>
        ((double)quotes.BidSize - quotes.AskSize) / ((double)quotes.BidSize + quotes.AskSize);

    /// <summary>
    /// Cut at −3/5, −1/5, 1/5 and 3/5, lower edge included. Round lots land exactly on an edge, so the comparison is in integers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ImbalanceState(in Quotes quotes) => (int)Math.Min(4, 5L * quotes.BidSize / ((long)quotes.BidSize + quotes.AskSize));
}
