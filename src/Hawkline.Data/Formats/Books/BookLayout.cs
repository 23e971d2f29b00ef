using Hawkline.Data.Markets;
using Hawkline.Data.OrderBooks;
using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Books;

/// <summary>What the tables of a book's changes share: finding the header and the clock, and joining the rows to their trades.</summary>
internal static class BookLayout
{
    /// <summary>The layout under the first row that fits, on the exchange's clock, if it has time, side, price and size.</summary>
    public static MarketLayout? Find(FileHead file, Func<string[], bool> fits)
    {
        Reading reading = file.Reading;
        (int index, string[]? names) = file
            .Sample.Rows.Take(reading.Given.TypeColumn is null ? Sample.MostTitleLines : 0)
            .TakeWhile(row => row.Length < 2 || !row.Any(CellText.IsTime))
            .Index()
            .FirstOrDefault(row => fits(row.Item));
        if (names is null)
        {
            return null;
        }

        bool isChosen = reading.Options.TimeColumn is not null || ColumnMap.Names(names, Role.Time, reading);
        int clock = isChosen ? -1 : ColumnNames.FindAny(names, "exchangetimestamp", "exchangetime");
        MarketLayout layout = OnClock(new MarketLayout(file.Source, names, index + 1, reading), clock);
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
                int clock = ColumnMap.Names(trades.Names, Role.Time, reading) ? -1 : ColumnNames.Find(trades.Names, table.ClockName);
                all = new BookTrades(OnClock(trades, clock), table, reading).Merge(all);
            }

            int levels = BookColumns.LevelsToRead(reading.Options.Columns, Depth.MostLevels);
            return new MarketDays(table.Name, table.StartClock(), levels, new BookUnits(MarketCells.PerCurrency), reading).Read(
                new CrossedSpells(table.Name, reading).Resolve(all),
                scheme
            );
        })
        {
            IsCutIntoDays = true,
        };

    /// <summary>A clock that was picked for what it is leaves no doubt, as a vendor's does not, so no other is warned of.</summary>
    private static MarketLayout OnClock(MarketLayout layout, int clock) =>
        clock < 0 || clock == layout[Role.Time] ? layout : layout.WithTimes(clock).In(layout.IsVendors ? layout.Dialect : Dialect.OfVendor);
}
