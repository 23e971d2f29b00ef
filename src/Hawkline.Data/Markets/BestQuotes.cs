using Hawkline.Data.OrderBooks;

namespace Hawkline.Data.Markets;

/// <summary>The best bid and offer over several exchanges, with the sizes of all that quote that price.</summary>
internal sealed class BestQuotes(int exchanges)
{
    private readonly Quotes[] _quotes = new Quotes[exchanges];

    /// <summary>The last that had both sides and were neither locked nor crossed.</summary>
    public Quotes Current { get; private set; }

    /// <summary>Why quotes are left out, or null if they are sound.</summary>
    public static string? FaultOf(in Quotes quotes) =>
        !quotes.HasBothSides ? "zeroQuote"
        : quotes.Spread == 0 ? "lockedQuote"
        : quotes.Spread < 0 ? "crossedQuote"
        : null;

    /// <summary>Takes an exchange's new quote. Returns why it is left out, if it is.</summary>
    public string? Take(int exchange, in Quotes quote)
    {
        // A zero withdraws that side of the exchange's quote, which would otherwise stay the best for ever.
        bool isCrossed = quote.HasBothSides && quote.Spread <= 0;
        _quotes[exchange] = isCrossed ? default : quote;
        Quotes best = default;
        foreach (Quotes other in _quotes)
        {
            if (other.BidSize > 0 && (best.BidSize == 0 || other.Bid >= best.Bid))
            {
                best = best with { Bid = other.Bid, BidSize = other.BidSize + (other.Bid == best.Bid ? best.BidSize : 0) };
            }

            if (other.AskSize > 0 && (best.AskSize == 0 || other.Ask <= best.Ask))
            {
                best = best with { Ask = other.Ask, AskSize = other.AskSize + (other.Ask == best.Ask ? best.AskSize : 0) };
            }
        }

        bool changes = FaultOf(best) is null && best != Current;
        string? fault = FaultOf(isCrossed || (!quote.HasBothSides && !changes) ? quote : best);
        Current = fault is null ? best : Current;
        return fault;
    }
}
