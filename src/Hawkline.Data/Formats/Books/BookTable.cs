using Hawkline.Data.Clocks;
using Hawkline.Data.Markets;
using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Books;

/// <summary>A table of a book's changes, which gives the rows of one instrument on one exchange.</summary>
internal sealed class BookTable(MarketLayout layout, Reading reading)
{
    private readonly MarketClock _clock = new(reading) { NamedDate = FileDates.In(layout.Source.FileName) };

    public string Name => layout.Source.Name;

    public MarketLayout Layout => layout;

    public Reading Reading => reading;

    public string ClockName => layout.Names[layout[Role.Time]];

    /// <summary>The instrument and the exchange of the chosen rows, where the table names them.</summary>
    public (string Symbol, string Exchange)? Chosen { get; private set; }

    /// <summary>Where the days begin, which takes a look at the first row.</summary>
    public MarketClock StartClock()
    {
        using var file = new MarketFile(layout, reading.Quiet());
        _clock.IsDated = file.MoveNext() && file.Time() >= 0 && file.IsDated;
        return _clock;
    }

    /// <summary>The chosen rows. Each is the same object, moved on.</summary>
    public IEnumerable<BookTableRow> Rows()
    {
        var symbols = Choice.OfSymbols(Name, MarketFile.Each([layout], Role.Symbol, reading), reading);
        var exchanges = Choice.OfExchanges(Name, MarketFile.Each([layout], Role.Exchange, reading), mayMix: false, reading);
        bool hasFloats = SinglePrecision.Shows(layout.Source, layout.HeaderRows, [layout[Role.Price]], reading);
        PooledRows.Warn(layout, reading);
        using RowReader file = RowFiles.Open(layout.Source, reading);
        var rows = DataRows.After(file, layout.HeaderRows, layout.Names, layout[Role.Time], reading);
        BookTableRow? row = null;
        while (rows.MoveNext())
        {
            row ??= new BookTableRow(file, layout, _clock, column =>
                new TimeColumn(layout.Source, file, layout.Names, column, rows.TimeUnit, reading, layout.IsVendors)
            )
            {
                HasFloats = hasFloats,
            };
            if (layout.Has(Role.Symbol) && !symbols.Takes(row[layout[Role.Symbol]]))
            {
                reading.Rows.LeaveOut("otherSymbol");
            }
            else if (layout.Has(Role.Exchange) && !exchanges.Takes(row[layout[Role.Exchange]]))
            {
                reading.Rows.LeaveOut("otherExchange");
            }
            else
            {
                Chosen ??= (row[layout[Role.Symbol]].ToString(), row[layout[Role.Exchange]].ToString());
                yield return row;
            }
        }

        symbols.Finish();
        exchanges.Finish();
        WarnOfOption($"{OptionName.Symbol}", reading.Given.Symbol, Role.Symbol);
        WarnOfOption($"{OptionName.Exchange}", reading.Given.Exchange, Role.Exchange);
    }

    private void WarnOfOption(string option, string? value, Role role)
    {
        if (value is not null && !layout.Has(role))
        {
            reading.Warn($"{Name} has no column for {option} {Words.Quote(value)}, so all its rows were read. Name the column with "
                + $"{OptionName.Map}.");
        }
    }
}
