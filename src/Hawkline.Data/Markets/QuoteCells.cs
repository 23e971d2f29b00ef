using Hawkline.Data.OrderBooks;

namespace Hawkline.Data.Markets;

/// <summary>
/// Settles what zeros and empty cells mean in a file of quotes, which only the whole file shows. As written, an empty price is
/// <see cref="NoPrice"/> and an empty size is NaN.
/// </summary>
internal sealed class QuoteCells
{
    public const long NoPrice = long.MinValue;

    private readonly bool _zeroIsPrice,
        _emptyKeeps,
        _zeroKeeps;

    /// <param name="written">All the quotes, as written.</param>
    /// <param name="layout">Their file.</param>
    public QuoteCells(IEnumerable<Quotes> written, MarketLayout layout)
    {
        (long rows, long bidsAlone, long asksAlone, long empty) = (0, 0, 0, 0);
        foreach (Quotes quotes in written)
        {
            (bool hasBid, bool hasAsk) = (IsSet(quotes.Bid), IsSet(quotes.Ask));
            rows++;
            (bidsAlone, asksAlone) = (bidsAlone + (hasBid && !hasAsk ? 1 : 0), asksAlone + (hasAsk && !hasBid ? 1 : 0));
            empty += (quotes.Bid == NoPrice) != (quotes.Ask == NoPrice) ? 1 : 0;
            HasSizes |= quotes.BidSize > 0 || quotes.AskSize > 0;

            // Some feeds write −1 for no quote, so a price below zero counts only beside another that is not above it.
            _zeroIsPrice |= quotes is { Bid: < 0 and not NoPrice, Ask: not NoPrice, BidSize: > 0 }
                && quotes.Bid < quotes.Ask
                && (quotes.Bid != -MarketCells.PerCurrency || quotes.Ask <= 0);
        }

        bool mayKeep = !layout.IsVendors && bidsAlone > 0 && asksAlone > 0;
        _zeroKeeps = mayKeep && !_zeroIsPrice && 2 * (bidsAlone + asksAlone - empty) > rows;
        _emptyKeeps = layout.IsMixed || (mayKeep && 10 * empty > rows);
        UpdatesOneSide = _zeroKeeps || (_emptyKeeps && empty > 0);
    }

    /// <summary>Whether any size is above zero. If none is, each is taken to be 1.</summary>
    public bool HasSizes { get; }

    /// <summary>Whether rows give only the side that changed.</summary>
    public bool UpdatesOneSide { get; }

    /// <summary>Whether the cells hold a side, or two that are neither locked nor crossed.</summary>
    public static bool SaysAnything(in Quotes written) =>
        IsSet(written.Bid) && IsSet(written.Ask) ? written.Bid < written.Ask : IsSet(written.Bid) || IsSet(written.Ask);

    /// <summary>What the quote rule gives for a trade with these cells on its row, allowing for the noise of single precision.</summary>
    public static int SignOf(long price, in Quotes written)
    {
        long above = IsSet(written.Bid) && IsSet(written.Ask) && written.Bid <= written.Ask ? (2 * price) - written.TwiceMid : 0;
        return above == 0 || Math.Abs(above) <= Math.Min(Math.Abs(price) >> 22, written.Spread / 10) ? 0 : Math.Sign(above);
    }

    /// <summary>The quotes that a row leaves, after the same exchange's last ones.</summary>
    public Quotes Read(in Quotes written, in Quotes last)
    {
        ((long bid, double bidSize), (long ask, double askSize)) = (
            Side(written.Bid, HasSizes ? written.BidSize : 1, (last.Bid, last.BidSize)),
            Side(written.Ask, HasSizes ? written.AskSize : 1, (last.Ask, last.AskSize))
        );
        return new Quotes(bid, ask, bidSize, askSize);
    }

    private static bool IsSet(long price) => price is not (0 or NoPrice);

    private (long Price, double Size) Side(long price, double size, (long Price, double Size) last) =>
        price switch
        {
            NoPrice => _emptyKeeps && last.Size > 0 ? (last.Price, size > 0 ? size : last.Size) : default,
            0 when !_zeroIsPrice => _zeroKeeps ? last : default,
            _ => (price, !double.IsNaN(size) ? size : _emptyKeeps ? last.Size : 0),
        };
}
