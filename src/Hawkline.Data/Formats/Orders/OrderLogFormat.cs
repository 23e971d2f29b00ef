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

        if (ColumnMap.Names(layout.Names, Role.Action, reading))
        {
            return BookLayout.Claim(layout, OrderLog.Rows);
        }

        // A column of types makes an event table, unless events of a book are asked for.
        int type = ColumnNames.FindType(layout.Names, reading);
        string[] words = WordsIn(layout, layout[Role.Action]);
        if (AreActions(words) && (type != layout[Role.Action] || reading.Options.Settings.Scheme is not null))
        {
            return BookLayout.Claim(layout, OrderLog.Rows);
        }

        words = type == layout[Role.Action] ? words : WordsIn(layout, type);
        if (type >= 0 && reading.Given.Map is null && (AreActions(words) || words.Any(MarketWords.IsRemoval)))
        {
            string option = type == layout[Role.Action] ? $"{OptionName.Events}" : $"{OptionName.Map} action={layout.Names[type]}",
                mend = AreActions(words) ? "" : "write its types as add, modify, cancel, delete or execute, and ";
            reading.Note($"{file.Source.Name} was read as an event table. To rebuild a book from its orders, {mend}give {option}.");
        }

        return null;

        string[] WordsIn(MarketLayout table, int column) =>
            column < 0
                ? []
                : [.. FirstRows.Of(table.Source, table.HeaderRows, [column], reading).Take(FirstRows.Enough).Select(row => row[0])];
    }

    /// <summary>Most of the first cells must be actions, and not only executions, as in a file of trades.</summary>
    private static bool AreActions(string[] words)
    {
        OrderAction?[] actions = Array.ConvertAll(words, word => OrderRow.ActionOf(word.ToLowerInvariant()));
        return 2 * actions.Count(action => action is not null) >= actions.Length
            && actions.Any(action => action is not (null or OrderAction.Execute));
    }
}
