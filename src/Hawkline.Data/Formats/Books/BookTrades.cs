using Hawkline.Data.Markets;
using Hawkline.Data.OrderBooks;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Books;

/// <summary>
/// Puts a file of trades among the changes of its book. At one timestamp the trades come first, and form one update with the changes.
/// </summary>
internal sealed class BookTrades(MarketLayout layout, BookTable book, Reading reading)
{
    private readonly TimedRows<(long Price, double Size, int Sign)> _trades = new();
    private readonly TradeSigner _signer = new();

    private string Name => layout.Source.Name;

    public IEnumerable<MarketRow> Merge(IEnumerable<MarketRow> changes)
    {
        (MarketRow last, long? first, int next, long alone) = (default, null, 0, 0);
        foreach (MarketRow change in changes)
        {
            long time = change.Message.Time;
            if (first is null)
            {
                Load();
                (first, next) = (time, _trades.Before(0, time + 1).End);
                reading.Rows.LeaveOut("outsideOverlap", next);
            }

            for (; next < _trades.Count && _trades.TimeAt(next) <= time; next++)
            {
                (long price, double size, int stated) = _trades[next];
                int sign = _signer.Sign(stated, price, last.Message.After);
                if (sign == 0)
                {
                    reading.Rows.LeaveOut("tradeWithoutSide");
                    continue;
                }

                alone += _trades.TimeAt(next) < time ? 1 : 0;
                yield return last with
                {
                    Message = new BookMessage(_trades.TimeAt(next), BookAction.Execute, sign < 0, price, size, last.Message.After),
                };
            }

            yield return last = change;
        }

        reading.Rows.LeaveOut("outsideOverlap", _trades.Count - next);
        Tell(first ?? 0, last.Message.Time, alone);
    }

    /// <summary>Reads the trades of the book's instrument and exchange, which its first row has settled.</summary>
    private void Load()
    {
        bool hasFloats = SinglePrecision.Shows(layout.Source, layout.HeaderRows, [layout[Role.Price]], reading);
        PooledRows.Warn(layout, reading);
        TradeCodings.Warn(layout, reading);
        using var file = new MarketFile(layout, reading);
        (string symbol, string exchange) = book.Chosen ?? ("", "");
        var symbols = Choice.OfSymbols(Name, MarketFile.Each([layout], Role.Symbol, reading), reading);
        while (file.MoveNext())
        {
            string? reason =
                layout.Has(Role.Symbol) && !(symbol.Length > 0 ? Is(file.Symbol, symbol) : symbols.Takes(file.Symbol)) ? "otherSymbol"
                : layout.Has(Role.Exchange) && exchange.Length > 0 && !Is(file.Exchange, exchange) ? "otherExchange"
                : file.Kind != RowKind.Trade ? "otherRecord"
                : file.ReasonToSkip;
            if (reason is not null)
            {
                reading.Rows.LeaveOut(reason);
                continue;
            }

            long price = hasFloats ? SinglePrecision.Original(file.Price) ?? file.Price : file.Price;
            _trades.Add(file.Time(), sequence: null, (price, file.Size, file.Sign()));
        }

        symbols.Finish();
        _trades.Sort();
    }

    private static bool Is(ReadOnlySpan<char> cell, string name) => cell.Equals(name, StringComparison.OrdinalIgnoreCase);

    private void Tell(long first, long last, long alone)
    {
        reading.Note($"{book.Name} was read with the trades in {layout.Source.FileName}.");
        _signer.Tell(Name, reading);
        if (alone > 0)
        {
            reading.Note(
                $"{Name}: {Words.Count(alone, "trade")} shared no timestamp with a change of the book. "
                    + "Such a trade's own change looks like a cancellation."
            );
        }

        int from = _trades.Before(0, first + 1).End;
        (int end, long gap) = _trades.Before(from, last + 1);
        long silence = from == end ? long.MaxValue : Math.Max(_trades.TimeAt(from) - first, last - _trades.TimeAt(end - 1));
        if (silence / 3 > Math.Max(20 * Stamp.Second, gap))
        {
            reading.Warn(
                $"{Name}: its trades cover {(from == end ? "none" : "only part")} of the time of {book.Layout.Source.FileName}, and "
                    + $"elsewhere trades look like cancellations. Check that both have one instrument and clock, or give {OptionName.From} "
                    + $"and {OptionName.To}."
            );
        }
    }
}
