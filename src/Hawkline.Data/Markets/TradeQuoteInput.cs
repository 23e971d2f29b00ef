using System.Runtime.CompilerServices;
using Hawkline.Data.OrderBooks;
using Hawkline.Data.Rows;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>Reads one instrument's trades, its quotes, or both. The chosen rows are held, since they may need sorting.</summary>
internal sealed class TradeQuoteInput
{
    private readonly MarketLayout[] _layouts;
    private readonly Reading _reading;
    private readonly MarketClock _clock;
    private readonly TradesAndQuotes _rows;
    private readonly Dictionary<string, short>.AlternateLookup<ReadOnlySpan<char>> _venues = new Dictionary<
        string,
        short
    >().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly Choice _symbols,
        _exchanges;
    private readonly HashSet<short> _quoting = [];
    private readonly int _levels;
    private bool? _isDated;

    private TradeQuoteInput(MarketLayout[] layouts, Reading reading)
    {
        string name = layouts[0].Source.Name;
        (_layouts, _reading, _clock) = (
            layouts,
            reading,
            new MarketClock(reading) { NamedDate = FileDates.In(layouts[0].Source.FileName) }
        );
        _symbols = Choice.OfSymbols(name, MarketFile.Each(layouts, Role.Symbol, reading), reading);
        _exchanges = Choice.OfExchanges(
            name,
            MarketFile.Each(layouts, Role.Exchange, reading),
            mayMix: true,
            reading,
            code => layouts[0].Dialect.Exchange(code).ToString()
        );
        _levels = !layouts[^1].GivesQuotes
            ? 0
            : BookColumns.LevelsToRead(reading.Options.Columns, layouts[^1].DepthColumns.Length > 0 ? Depth.MostLevels : 1);
        _rows = new TradesAndQuotes(name, _clock, layouts, reading);
    }

    /// <summary>The input of one file, or of trades and then their quotes.</summary>
    public static Input Of(MarketLayout[] layouts) =>
        new(
            layouts[^1].GivesQuotes ? InputKind.Book : InputKind.Trades,
            Array.ConvertAll(layouts, layout => layout.Source),
            (scheme, reading) => new TradeQuoteInput(layouts, reading).Read(scheme)
        )
        {
            IsCutIntoDays = true,
        };

    private IEnumerable<EventSeries> Read(Scheme scheme)
    {
        string name = _layouts[0].Source.Name;
        ColumnMap.Check(name, [.. _layouts.SelectMany(layout => layout.Names)], _reading);
        foreach (MarketLayout layout in _layouts)
        {
            Load(layout);
            _symbols.Finish();
            Tell(layout);
        }

        _exchanges.Finish();
        _rows.Settle(_venues.Dictionary.Count);
        if (_quoting.Count > 1 && !Choice.All.Equals(_reading.Options.Exchange, StringComparison.OrdinalIgnoreCase))
        {
            IEnumerable<string> quoting = _venues
                .Dictionary.Keys.Where(code => _quoting.Contains(_venues[code]))
                .Order(StringComparer.Ordinal);
            int busiest = _rows.KeepBusiest(_venues.Dictionary.Count);
            _reading.Note(
                $"{name}: only exchange {_venues.Dictionary.First(venue => venue.Value == busiest).Key} was read, which quotes most. "
                    + $"Give {OptionName.Exchange.With(Choice.All)} for the best quotes of all, or one of: "
                    + $"{Words.List(quoting)}."
            );
        }

        BookUnits units = _layouts[0].Dialect.Units;
        _clock.IsDated = _isDated == true;
        return new MarketDays(name, _clock, _levels, units, _reading).Read(_rows.InTimeOrder(_venues.Dictionary.Count), scheme);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(MarketLayout layout)
    {
        using var file = new MarketFile(layout, _reading);

        // A file of the national best quotes names the exchange that changed them, which does not make them that exchange's.
        bool byVenue =
            layout.Has(Role.Exchange)
            && (layout.IsTrades || !ColumnNames.Bare(layout.Names[layout[Role.Bid]]).StartsWith("best", StringComparison.Ordinal));
        while (file.MoveNext())
        {
            RowKind kind = RowKind.Other;
            string? reason =
                layout.Has(Role.Symbol) && !_symbols.Takes(file.Symbol) ? "otherSymbol"
                : byVenue && !_exchanges.Takes(file.Exchange) ? "otherExchange"
                : (kind = file.Kind) == RowKind.Other ? "otherRecord"
                : kind == RowKind.Trade ? file.ReasonToSkip
                : null;
            if (reason is not null)
            {
                _reading.Rows.LeaveOut(reason);
                continue;
            }

            long time = file.Time();
            _clock.See(time, file.Offset);
            if ((_isDated ??= file.IsDated) != file.IsDated)
            {
                throw InputException.At(
                    layout.Source.Name,
                    "of the trades and the quotes, only one file has dates. Give both their times in one way."
                );
            }

            short venue = byVenue || kind != RowKind.Trade ? VenueOf(byVenue ? file.Exchange : "", layout) : (short)-1;
            if (kind is RowKind.Trade or RowKind.TradeAndQuote)
            {
                _rows.AddTrade(time, file.Price, file.Size, file.Sign(), file.Quotes, venue, sharesRow: kind != RowKind.Trade);
            }

            if (kind != RowKind.Trade)
            {
                _quoting.Add(venue);
                Quotes quotes = kind is RowKind.Bid or RowKind.Ask ? file.OneSide(kind) : file.Quotes;
                _rows.AddQuote(time, file.Sequence, quotes, venue, _levels > 1 ? file.Depth : null);
            }
        }

        if (file.NamesSidesOfBook)
        {
            TellSidesOfBook(layout);
        }
    }

    private void TellSidesOfBook(MarketLayout layout)
    {
        string column = layout.Names[layout[Role.Side]],
            text =
                $"{layout.Source.Name}: column {Words.Quote(column)} was taken as the aggressor's side, so a bid buys and an ask sells. "
                + $"If it is the side of the book that was hit, give {OptionName.Map} maker_side={column}.";
        if (layout.IsNamedSo || _layouts.Length > 1 || ColumnNames.FindAny(layout.Names, "tradeid") >= 0)
        {
            _reading.Note(text);
        }
        else
        {
            _reading.Warn($"{text} Every row was read as a trade, which is wrong if the rows are orders or levels of a book.");
        }
    }

    private short VenueOf(ReadOnlySpan<char> exchange, MarketLayout layout) =>
        _venues.TryGetValue(exchange, out short venue) ? venue
        : _venues.Dictionary.Count < Limits.States ? _venues[exchange] = (short)_venues.Dictionary.Count
        : throw InputException.At(
            layout.Source.Name,
            $"there are more than {Words.Count(Limits.States)} exchanges. "
                + $"Name the right column with {OptionName.Map} exchange=NAME."
        );

    private void Tell(MarketLayout layout)
    {
        string name = layout.Source.Name;
        layout.Dialect.Tell(layout, _reading);
        PooledRows.Warn(layout, _reading);
        OrderEvidence.Warn(layout, _reading);
        TradeCodings.Warn(layout, _reading);
        if (layout.IsMixed)
        {
            _reading.Note($"{name} was read as trades and quotes.");
        }
        else if (_layouts.Length == 1)
        {
            (string own, string other) = layout.IsTrades ? ("trades", "quotes") : ("quotes", "trades");
            _reading.Note($"{name} was read as {own} alone. To add their {other}, name both files or their folder.");
        }
        else if (layout.IsTrades)
        {
            _reading.Note($"{name} was read with the quotes in {_layouts[1].Source.FileName}.");
        }

        if (layout.IsTrades ? !layout.Has(Role.Size) : !layout.Has(Role.BidSize) || !layout.Has(Role.AskSize))
        {
            _reading.Note($"{name} has no sizes, so each was taken to be 1. If it has them, name them with {OptionName.Map}.");
        }

        foreach (
            (string option, string? value, Role role) in new[]
            {
                ($"{OptionName.Symbol}", _reading.Given.Symbol, Role.Symbol),
                ($"{OptionName.Exchange}", _reading.Given.Exchange, Role.Exchange),
            }
        )
        {
            if (value is not null && !layout.Has(role) && !Choice.All.Equals(value, StringComparison.OrdinalIgnoreCase))
            {
                _reading.Warn($"{name} has no column for {option}, so all its rows were read. Name one with {OptionName.Map} "
                    + $"{option[2..]}=NAME.");
            }
        }
    }
}
