using Hawkline.Data.Formats.Books;
using Hawkline.Data.Rows;

namespace Hawkline.Data.Formats.Orders;

/// <summary>Anyone's log of orders: a table with a time, an id, an action, a side, a price and a size.</summary>
internal sealed class OrderLogFormat : IFormat
{
    public Recognition? Recognise(FileHead file)
    {
        if (BookLayout.Find(file, names => IdColumn(names) >= 0 && ActionColumns(names).Any()) is not { } layout)
        {
            return null;
        }

        List<string[]> rows = file.Sample.Rows[layout.HeaderRows..];
        int action = ActionColumns(layout.Names).FirstOrDefault(column => HoldsActions(rows, column, layout.Names[column]), -1);
        if (action < 0)
        {
            return null;
        }

        // A column of types makes an event table, unless events of a book are asked for.
        if (ColumnNames.FindType(layout.Names, file.Reading) == action && file.Reading.Options.Settings.Scheme is null)
        {
            file.Reading.Note($"{file.Source.Name} was read as an event table. To rebuild a book from its orders, give --events.");
            return null;
        }

        return BookLayout.Claim(layout, (table, hasTrades) => OrderLog.Rows(table, IdColumn(layout.Names), action, hasTrades));
    }

    private static int IdColumn(string[] names) =>
        ColumnNames.FindAny(names, "orderid", "orderref", "orderno", "ordernumber", "orderreference", "oid", "id");

    private static IEnumerable<int> ActionColumns(string[] names) =>
        ((string[])["action", "event", "updatetype", "messagetype", "msgtype", "operation", "eventtype", "type"])
            .Select(name => ColumnNames.FindAny(names, name))
            .Where(column => column >= 0);

    /// <summary>Most cells must be actions, and not only executions, as in a file of trades. Parquet shows no cells here.</summary>
    private static bool HoldsActions(List<string[]> rows, int column, string name)
    {
        OrderAction?[] actions = [.. rows.Select(row => OrderRow.ActionOf(row.ElementAtOrDefault(column)?.ToLowerInvariant()))];
        return rows.Count == 0
            ? ColumnNames.Bare(name) == "action"
            : 2 * actions.Count(action => action is not null) >= rows.Count
                && actions.Any(action => action is not (null or OrderAction.Execute));
    }
}
