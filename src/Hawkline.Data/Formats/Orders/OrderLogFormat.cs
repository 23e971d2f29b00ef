using Hawkline.Data.Formats.Books;
using Hawkline.Data.Markets;
using Hawkline.Data.Rows;

namespace Hawkline.Data.Formats.Orders;

/// <summary>Anyone's log of orders: a table with a time, an id, an action, a side, a price and a size.</summary>
internal sealed class OrderLogFormat : IFormat
{
    public Recognition? Recognise(FileHead file)
    {
        Reading reading = file.Reading;
        bool Fits(string[] names) => ColumnMap.Find(names, Role.OrderId, reading) >= 0 && ColumnMap.Find(names, Role.Action, reading) >= 0;
        if (BookLayout.Find(file, Fits) is not { } layout)
        {
            return null;
        }

        bool isNamed = ColumnMap.Names(layout.Names, Role.Action, reading);
        if (!isNamed && !HoldsActions(layout, reading))
        {
            return null;
        }

        // A column of types makes an event table, unless events of a book are asked for.
        if (!isNamed && ColumnNames.FindType(layout.Names, reading) == layout[Role.Action] && reading.Options.Settings.Scheme is null)
        {
            reading.Note($"{file.Source.Name} was read as an event table. To rebuild a book from its orders, give {OptionName.Events}.");
            return null;
        }

        return BookLayout.Claim(layout, OrderLog.Rows);
    }

    /// <summary>Most of the first cells must be actions, and not only executions, as in a file of trades.</summary>
    private static bool HoldsActions(MarketLayout layout, Reading reading)
    {
        OrderAction?[] actions =
        [
            .. FirstRows
                .Of(layout.Source, layout.HeaderRows, [layout[Role.Action]], reading)
                .Take(FirstRows.Enough)
                .Select(row => OrderRow.ActionOf(row[0].ToLowerInvariant())),
        ];
        return 2 * actions.Count(action => action is not null) >= actions.Length
            && actions.Any(action => action is not (null or OrderAction.Execute));
    }
}
