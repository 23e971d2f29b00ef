using Hawkline.Data.Markets;
using Hawkline.Data.OrderBooks;
using Hawkline.Data.Rows;
using Hawkline.Data.Sources;

namespace Hawkline.Data.Formats.Books;

/// <summary>What the tables of a book's changes share: finding the header and the clock, and joining the rows to their trades.</summary>
internal static class BookLayout
{
    /// <summary>The layout under the first row that fits, on the exchange's clock, if it has time, side, price and size.</summary>
    public static MarketLayout? Find(FileHead file, Func<string[], bool> fits)
    {
        int header = file.Reading.Given.TypeColumn is null ? file.Sample.Rows.FindIndex(row => fits(row)) : -1;
        if (header is < 0 or >= Sample.MostTitleLines)
        {
            return null;
        }

        string[] names = file.Sample.Rows[header];
        int clock = file.Reading.Options.TimeColumn is null ? ColumnNames.FindAny(names, "exchangetimestamp", "exchangetime") : -1;
        MarketLayout layout = On(clock < 0 ? null : names[clock], file.Source, names, header + 1, file.Reading);
        return layout.Has(Role.Time) && layout.Has(Role.Side) && layout.Has(Role.Price) && layout.Has(Role.Size) ? layout : null;
    }

    /// <param name="book">The table of changes.</param>
    /// <param name="rows">Gives the changes in time order, and is told whether a file of trades comes with them.</param>
    public static Recognition Claim(MarketLayout book, Func<BookTable, bool, IEnumerable<MarketRow>> rows) =>
        new(Confidence.Certain, () => InputOf(book, trades: null, rows)) { WithTrades = trades => InputOf(book, trades, rows) };

    private static Input InputOf(MarketLayout book, MarketLayout? trades, Func<BookTable, bool, IEnumerable<MarketRow>> rows) =>
        new(InputKind.Book, trades is null ? [book.Source] : [book.Source, trades.Source], (scheme, reading) =>
        {
            ColumnMap.Check(book.Source.Name, [.. book.Names, .. trades?.Names ?? []], reading);
            var table = new BookTable(book, reading);
            IEnumerable<MarketRow> all = rows(table, trades is not null);
            if (trades is not null)
            {
                MarketLayout timed = On(book.Names[book[Role.Time]], trades.Source, trades.Names, trades.HeaderRows, reading);
                all = new BookTrades(timed.In(trades.Dialect), table, reading).Merge(all);
            }

            int levels = BookColumns.LevelsToRead(reading.Options.Columns, Depth.MostLevels);
            return new MarketDays(table.Name, table.Clock, levels, new BookUnits(MarketCells.PerCurrency), reading).Read(
                new CrossedSpells(table.Name, reading).Resolve(all),
                scheme
            );
        })
        {
            IsCutIntoDays = true,
        };

    /// <summary>A table's layout with this column of times, if it has such a column and <c>--map</c> names no other.</summary>
    private static MarketLayout On(string? clock, Source source, string[] names, int headerRows, Reading reading) =>
        new(
            source,
            names,
            headerRows,
            clock is null || ColumnNames.Find(names, clock) < 0
                ? reading
                : new Reading(reading.Given, reading.Options with { TimeColumn = clock }, progress: null, reading.Cancellation)
        );
}
