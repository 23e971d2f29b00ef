using Hawkline.Data.OrderBooks;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>
/// Signs trades that have no side: by the quote rule, a buy above the mid and a sell below it, and then by the tick rule, a buy
/// after the last change of price was up.
/// </summary>
internal sealed class TradeSigner
{
    private long? _price;
    private int _tick;
    private long _byQuotes,
        _byTicks,
        _unsigned;

    /// <summary>1 for a buy, −1 for a sell, or 0 if neither rule applies. Every trade must pass through here, in time order.</summary>
    /// <param name="stated">The sign that the file gives, or 0.</param>
    /// <param name="price">The trade's price.</param>
    /// <param name="quotes">The quotes before it, if there are any.</param>
    /// <param name="byOwnQuotes">If there are none, what the quote rule gives for quotes on the trade's own row.</param>
    public int Sign(int stated, long price, in Quotes quotes, int byOwnQuotes = 0)
    {
        (_tick, _price) = (_price is { } last && last != price ? Math.Sign(price - last) : _tick, price);
        int byQuotes = quotes.HasBothSides ? Math.Sign((2 * price) - quotes.TwiceMid) : byOwnQuotes;
        if (stated != 0)
        {
            return stated;
        }

        (byQuotes != 0 ? ref _byQuotes : ref _tick != 0 ? ref _byTicks : ref _unsigned)++;
        return byQuotes != 0 ? byQuotes : _tick;
    }

    public void Tell(string name, Reading reading)
    {
        if (_byQuotes + _byTicks + _unsigned is > 0 and long all)
        {
            reading.Note(
                $"{name}: {Words.Count(all, "trade")} had no side. The quote rule signed {Words.Count(_byQuotes)}, "
                    + "the tick rule "
                    + $"{Words.Count(_byTicks)}{(_unsigned > 0 ? $", and {Words.Count(_unsigned)} could not be signed" : "")}."
            );
        }
    }
}
