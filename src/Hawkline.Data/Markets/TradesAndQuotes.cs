using System.Runtime.InteropServices;
using Hawkline.Data.Clocks;
using Hawkline.Data.OrderBooks;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>Merges trades and quotes by time. At one timestamp the trades come first, and so are signed by the quotes before it.</summary>
internal sealed class TradesAndQuotes(string name, MarketClock clock, MarketLayout[] layouts, Reading reading)
{
    /// <summary>A day with fewer rows than this does not show how long its file may be silent.</summary>
    private const int EnoughRows = 100;

    private readonly TimedRows<Trade> _trades = new();
    private readonly TimedRows<Quote> _quotes = new();
    private readonly ChunkedList<Depth> _depths = new();
    private readonly TradeSigner _signer = new();
    private readonly bool _hasQuotes = layouts[^1].GivesQuotes;
    private long _outside,
        _sharing;

    /// <summary>The quotes on a trade's own row, as written, serve to sign it. If they are a quote too, the row counts as that.</summary>
    public void AddTrade(long time, long price, double size, int sign, in Quotes own, short venue, bool sharesRow) =>
        _trades.Add(time, sequence: null, new Trade(price, size, (sbyte)sign, (sbyte)QuoteCells.SignOf(price, own), venue, sharesRow));

    public void AddQuote(long time, long? sequence, in Quotes quotes, short venue, Depth? depth)
    {
        _quotes.Add(time, sequence, new Quote(quotes, venue));
        if (depth is { } deeper)
        {
            _depths.Add(deeper);
        }
    }

    /// <summary>Sorts the rows, and reads the cells whose meaning only the whole file shows. It follows the last row.</summary>
    public void Settle(int venues)
    {
        if (_trades.Sort() | _quotes.Sort())
        {
            RowOrder.Tell(name, _trades.OutOfOrder + _quotes.OutOfOrder, _trades.Count + _quotes.Count, reading);
        }

        if (SinglePrecision.Originals(_trades.All.Select(trade => trade.Price)) is { } originals)
        {
            SinglePrecision.Note(layouts[0].Source, reading);
            for (int row = 0; row < _trades.Count; row++)
            {
                _trades[row] = _trades[row] with { Price = originals[_trades[row].Price] };
            }
        }

        if (_quotes.Count > 0)
        {
            SettleQuotes(layouts[^1], venues);
        }
    }

    /// <summary>Keeps only the exchange that has the most sound quotes, and returns it. Trades that name no exchange stay.</summary>
    public int KeepBusiest(int venues)
    {
        long[] sound = new long[venues];
        _quotes.Keep(quote => Kept(BestQuotes.FaultOf(quote.Quotes)) && ++sound[quote.Venue] > 0);
        int busiest = Array.IndexOf(sound, sound.Max());
        _quotes.Keep(quote => Kept(quote.Venue == busiest ? null : "otherExchange"));
        _trades.Keep(trade => trade.Venue == busiest || trade.Venue < 0 || (!trade.SharesRow && Kept("otherExchange")));
        return busiest;

        bool Kept(string? reason)
        {
            reading.Rows.LeaveOut(reason ?? "", reason is null ? 0 : 1);
            return reason is null;
        }
    }

    public IEnumerable<MarketRow> InTimeOrder(int venues)
    {
        var sessions = new Sessions(clock, reading);
        if (
            layouts.Length > 1
            && _trades.Count >= EnoughRows
            && _quotes.Count >= EnoughRows
            && (_trades.TimeAt(0) > _quotes.TimeAt(_quotes.Count - 1) || _quotes.TimeAt(0) > _trades.TimeAt(_trades.Count - 1))
        )
        {
            throw InputException.At(
                name,
                "the trades and the quotes have no time in common. Check that both are of one day, on one clock."
            );
        }

        for ((int trade, int quote) = (0, 0); trade < _trades.Count || quote < _quotes.Count;)
        {
            long midnight = sessions
                .At(
                    Math.Min(
                        trade < _trades.Count ? _trades.TimeAt(trade) : long.MaxValue,
                        quote < _quotes.Count ? _quotes.TimeAt(quote) : long.MaxValue
                    )
                )
                .To;
            ((int tradeEnd, long tradeGap), (int quoteEnd, long quoteGap)) = (
                _trades.Before(trade, midnight),
                _quotes.Before(quote, midnight)
            );
            (Period trades, Period quotes) = (Watched(_trades, trade, tradeEnd), Watched(_quotes, quote, quoteEnd));
            if (layouts.Length > 1 && trade == tradeEnd && quoteEnd - quote >= EnoughRows)
            {
                reading.Warn($"{name}: a day has quotes and no trades. Check that both files cover the same days.");
            }

            Period all = new(Math.Min(trades.From, quotes.From), Math.Max(trades.To, quotes.To));
            Period both = Cut(Cut(all, all, trades, tradeEnd - trade, tradeGap), all, quotes, quoteEnd - quote, quoteGap);
            foreach (MarketRow row in Day(trade..tradeEnd, quote..quoteEnd, layouts.Length > 1 ? both : all, new BestQuotes(venues)))
            {
                yield return row;
            }

            (trade, quote) = (tradeEnd, quoteEnd);
        }

        Finish();
    }

    private static Period Watched<T>(TimedRows<T> rows, int first, int end)
        where T : unmanaged =>
        first < end ? new Period(rows.TimeAt(first), rows.TimeAt(end - 1)) : new Period(long.MaxValue, long.MinValue);

    /// <summary>Cuts the span at an end where one file is silent for over a minute, and for thrice as long as anywhere else.</summary>
    private static Period Cut(Period span, Period all, Period file, int rows, long longestGap)
    {
        double plainly = rows < EnoughRows ? double.PositiveInfinity : Math.Max(60 * Stamp.Second, 3.0 * longestGap);
        return new Period(file.From - all.From > plainly ? file.From : span.From, all.To - file.To > plainly ? file.To : span.To);
    }

    private void SettleQuotes(MarketLayout layout, int venues)
    {
        var cells = new QuoteCells(_quotes.All.Select(quote => quote.Quotes), layout);
        var last = new Quotes[venues];
        for (int row = 0; row < _quotes.Count; row++)
        {
            (Quotes written, short venue) = _quotes[row];
            _quotes[row] = new Quote(last[venue] = cells.Read(written, last[venue]), venue);
        }

        if (cells.UpdatesOneSide)
        {
            reading.Note($"{layout.Source.Name}: its rows give only the side of the book that changed, so the other side was kept.");
        }

        if (!cells.HasSizes)
        {
            reading.Note($"{layout.Source.Name}: no quote has a size above zero, so each was taken to be 1.");
        }

        IEnumerable<Quotes> all = _quotes.All.Select(quote => quote.Quotes);
        int lot = layout.Has(Role.BidSize) && layout.Has(Role.AskSize) ? layout.Dialect.LotSize(all, reading) : 1;
        Dictionary<long, long>? originals = SinglePrecision.Originals(all.Select(each => each.Bid).Concat(all.Select(each => each.Ask)));
        for (int row = 0; (lot != 1 || originals is not null) && row < _quotes.Count; row++)
        {
            ((long bid, long ask, double bidSize, double askSize), short venue) = _quotes[row];
            _quotes[row] = new Quote(new Quotes(originals?[bid] ?? bid, originals?[ask] ?? ask, lot * bidSize, lot * askSize), venue);
        }

        if (originals is not null)
        {
            SinglePrecision.Note(layout.Source, reading);
        }
    }

    private void Finish()
    {
        // The classifier has counted a row with a trade and a quote as two, of which one merged with the other.
        (reading.Rows.Read, reading.Rows.Merged) = (reading.Rows.Read - _sharing, reading.Rows.Merged - _sharing);
        _signer.Tell(name, reading);
        if (_outside > 0)
        {
            reading.Note(
                $"{name}: the trades and the quotes cover different times, "
                    + $"and {Words.Count(_outside, "row")} outside their overlap were left out."
            );
        }
    }

    private IEnumerable<MarketRow> Day(Range trades, Range quotes, Period overlap, BestQuotes best)
    {
        Depth depth = default;
        for ((int trade, int quote) = (trades.Start.Value, quotes.Start.Value); trade < trades.End.Value || quote < quotes.End.Value;)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            bool isTrade = quote == quotes.End.Value || (trade < trades.End.Value && _trades.TimeAt(trade) <= _quotes.TimeAt(quote));
            (int row, long time) = isTrade ? (trade, _trades.TimeAt(trade++)) : (quote, _quotes.TimeAt(quote++));
            string? reason = isTrade
                ? (_hasQuotes && !best.Current.HasBothSides ? "beforeFirstQuote" : null)
                : best.Take(_quotes[row].Venue, _quotes[row].Quotes);
            if (time < overlap.From || time > overlap.To)
            {
                (reason, _outside) = ("outsideOverlap", _outside + 1);
            }

            Trade deal = isTrade ? _trades[row] : default;
            int sign = isTrade && reason is null ? _signer.Sign(deal.Sign, deal.Price, best.Current, deal.OwnSign) : 0;
            if (reason is not null || (isTrade && sign == 0))
            {
                reading.Rows.LeaveOut(reason ?? "tradeWithoutSide", deal.SharesRow ? 0 : 1);
                continue;
            }

            _sharing += deal.SharesRow ? 1 : 0;
            depth = isTrade || _depths.Count == 0 ? depth : _depths[_quotes.Row(row)];
            yield return new MarketRow(
                new BookMessage(time, isTrade ? BookAction.Execute : BookAction.Quote, sign < 0, deal.Price, deal.Size, best.Current),
                depth
            );
        }
    }

    [StructLayout(LayoutKind.Auto)]
    private readonly record struct Period(long From, long To);

    [StructLayout(LayoutKind.Auto)]
    private readonly record struct Trade(long Price, double Size, sbyte Sign, sbyte OwnSign, short Venue, bool SharesRow);

    [StructLayout(LayoutKind.Auto)]
    private readonly record struct Quote(Quotes Quotes, short Venue);
}
