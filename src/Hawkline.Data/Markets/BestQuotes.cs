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
        // A zero withdraws the exchange's quote, which would otherwise stay the best for ever.
        _quotes[exchange] = FaultOf(quote) is null ? quote : default;
        Quotes best = quote;
        foreach (Quotes other in _quotes.AsSpan(0, _quotes[exchange].HasBothSides ? exchanges : 0))
        {
            best = other.HasBothSides ? best with { Bid = Math.Max(best.Bid, other.Bid), Ask = Math.Min(best.Ask, other.Ask) } : best;
        }

        if (FaultOf(best) is { } fault)
        {
            return fault;
        }

        (double bidSize, double askSize) = (0, 0);
        foreach (Quotes other in _quotes)
        {
            (bidSize, askSize) = (
                bidSize + (other.Bid == best.Bid ? other.BidSize : 0),
                askSize + (other.Ask == best.Ask ? other.AskSize : 0)
            );
        }

        Current = new Quotes(best.Bid, best.Ask, bidSize, askSize);
        return null;
    }
}
