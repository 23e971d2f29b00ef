using Hawkline.Data.Clocks;
using Hawkline.Data.Formats.Books;
using Hawkline.Data.Markets;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Orders;

/// <summary>Reads a log of orders. Its rows are held, since they may need sorting, and a stale order is known by what follows.</summary>
internal static class OrderLog
{
    private const double MostParts = 1e9;

    public static IEnumerable<MarketRow> Rows(BookTable table, bool hasTrades)
    {
        (TimedRows<OrderRow> rows, double perUnit, bool hasExecutions) = (new(), 1, false);
        foreach (BookTableRow row in table.Rows())
        {
            var order = OrderRow.Read(row, table.Layout[Role.OrderId], table.Layout[Role.Action]);
            rows.Add(row.Time, sequence: null, order);
            hasExecutions |= order.Action == OrderAction.Execute;

            // The book counts sizes in whole parts of a unit, so that its sums are exact.
            while (perUnit < MostParts && order.Size > 0 && Math.Round(order.Size * perUnit) / perUnit != order.Size)
            {
                perUnit *= 10;
            }
        }

        (string name, Reading reading) = (table.Name, table.Reading);
        reading.Note($"{name} was read as a log of orders, on the clock of {Words.Quote(table.ClockName)}.");
        int late = rows.OutOfOrder;
        if (rows.Sort())
        {
            RowOrder.Tell(name, late, rows.Count, reading);
        }

        MarkLastRows(rows);
        TradeSource trades =
            hasTrades ? TradeSource.File
            : hasExecutions ? TradeSource.Executions
            : TradeSource.Crossings;
        var book = new OrderLogBook(name, perUnit, trades, reading);
        for (int index = 0; index < rows.Count; index++)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            long time = rows.TimeAt(index);
            if (book.Apply(time, rows[index], endsUpdate: index + 1 == rows.Count || rows.TimeAt(index + 1) != time) is { } message)
            {
                yield return message;
            }
        }

        book.Tell(rows.Count);
    }

    /// <summary>A recorder may end its log by deleting all that it still holds, which says nothing of those orders.</summary>
    private static void MarkLastRows(TimedRows<OrderRow> rows)
    {
        int index = rows.Count - 1;
        while (index >= 0 && rows.TimeAt(index) == rows.TimeAt(rows.Count - 1) && rows[index].Action == OrderAction.Delete)
        {
            index--;
        }

        // A few deletions are the market's own.
        index = rows.Count - index > 10 ? index : rows.Count - 1;
        for (HashSet<ulong> later = []; index >= 0; index--)
        {
            ref OrderRow row = ref rows[index];
            row = row with { IsLastOfOrder = row.Action == OrderAction.Add ? !later.Remove(row.Id) : later.Add(row.Id) };
        }
    }
}

/// <summary>Where the trades of a log of orders come from.</summary>
internal enum TradeSource
{
    /// <summary>A file of trades.</summary>
    File,

    /// <summary>The log's own rows of executions.</summary>
    Executions,

    /// <summary>Resting orders that shrink when an incoming order reaches their price.</summary>
    Crossings,
}
