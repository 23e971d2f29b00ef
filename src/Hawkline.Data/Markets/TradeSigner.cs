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

    /// <summary>The stated sides that the quotes, or else a move of the price, bear out, and those that they contradict.</summary>
    private long _agreeing,
        _contrary;

    /// <summary>1 for a buy, −1 for a sell, or 0 if neither rule applies. Every trade must pass through here, in time order.</summary>
    /// <param name="stated">The sign that the file gives, or 0.</param>
    /// <param name="price">The trade's price.</param>
    /// <param name="quotes">The quotes before it, if there are any.</param>
    /// <param name="byOwnQuotes">If those do not tell, what the quote rule gives for quotes on the trade's own row.</param>
    public int Sign(int stated, long price, in Quotes quotes, int byOwnQuotes = 0)
    {
        int move = _price is { } last ? Math.Sign(price - last) : 0,
            byQuotes = quotes.HasBothSides && 2 * price != quotes.TwiceMid ? Math.Sign((2 * price) - quotes.TwiceMid) : byOwnQuotes;
        (_tick, _price) = (move != 0 ? move : _tick, price);
        if (stated != 0)
        {
            int agreement = stated * (byQuotes != 0 ? byQuotes : move);
            (_agreeing, _contrary) = (_agreeing + (agreement > 0 ? 1 : 0), _contrary + (agreement < 0 ? 1 : 0));
            return stated;
        }

        (byQuotes != 0 ? ref _byQuotes : ref _tick != 0 ? ref _byTicks : ref _unsigned)++;
        return byQuotes != 0 ? byQuotes : _tick;
    }

    public void Tell(string name, Reading reading)
    {
        if (_contrary > 2 * _agreeing && _contrary - _agreeing > 3 * Math.Sqrt(_contrary + _agreeing))
        {
            reading.Warn(
                $"{name}: the prices contradict the side of {Words.Count(_contrary)} of the {Words.Count(_contrary + _agreeing)} trades "
                    + "that they can check, so buys and sells may be swapped. "
                    + $"Give {OptionName.Map} maker_side=NAME for a column with the resting order's side, and side=NAME for the "
                    + "aggressor's."
            );
        }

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
