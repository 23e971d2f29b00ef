using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>Signs that rows with a price, a size and a side are orders, and not trades.</summary>
internal static class OrderEvidence
{
    private static readonly string[] ActionWords =
        ["action", "status", "state", "event", "type", "kind", "activity", "operation", "reason"];

    /// <summary>A column under a less usual name in which over a tenth of the first rows are cancellations, or −1.</summary>
    public static int ColumnOfRemovals(MarketLayout layout, Reading reading)
    {
        int[] columns =
        [
            .. Enumerable
                .Range(0, layout.Names.Length)
                .Where(column => ActionWords.Any(word => layout.Names[column].Contains(word, StringComparison.OrdinalIgnoreCase))),
        ];
        string[][] rows = columns.Length == 0 ? [] : First(layout, columns, reading);
        return columns
            .Where((_, place) => 10 * rows.Count(row => MarketWords.IsRemoval(row[place])) > rows.Length)
            .FirstOrDefault(defaultValue: -1);
    }

    /// <summary>Warns of rows that were read as trades, though they name orders and nothing says that they traded.</summary>
    public static void Warn(MarketLayout layout, Reading reading)
    {
        if (
            layout is not { GivesQuotes: false, IsVendors: false, IsNamedSo: false, KindColumn: < 0, SideRole: not null }
            || !layout.Has(Role.OrderId)
            || ColumnNames.FindAny(layout.Names, "tradeid", "execid", "fillid", "matchid", "tradeno") >= 0
        )
        {
            return;
        }

        // A plain id may be the trade's own, which does not come again.
        string name = layout.Names[layout[Role.OrderId]];
        string[][] rows = First(layout, [layout[Role.OrderId], layout[Role.Action]], reading);
        string[] ids = [.. rows.Select(row => row[0]).Where(id => !MarketWords.IsMissing(id))];
        int distinct = ids.Distinct(StringComparer.Ordinal).Count();
        bool hasEmptyActions = layout.Has(Role.Action) && rows.All(row => MarketWords.IsMissing(row[1]));
        if (distinct > 1 && (ColumnNames.Bare(name) != "id" || 10 * distinct < 9 * ids.Length || (hasEmptyActions && IsAction(layout))))
        {
            reading.Warn(
                $"{layout.Source.Name}: every row was read as a trade, but column {Words.Quote(name)} looks like an order's id"
                    + (hasEmptyActions ? $", and {Words.Quote(layout.Names[layout[Role.Action]])} is empty" : "")
                    + $". A log of orders needs a column that says add, modify, cancel or execute: name it with {OptionName.Map} "
                    + $"action=NAME. If the rows are trades, give {OptionName.Map} order_id= to say so."
            );
        }
    }

    /// <summary>An empty column of types, as ccxt's trades have, says nothing.</summary>
    private static bool IsAction(MarketLayout layout) => ColumnNames.Bare(layout.Names[layout[Role.Action]]) != "type";

    private static string[][] First(MarketLayout layout, int[] columns, Reading reading) =>
        [.. FirstRows.Of(layout.Source, layout.HeaderRows, columns, reading).Take(FirstRows.Enough)];
}
