using System.Runtime.InteropServices;

namespace Hawkline.Data.OrderBooks;

/// <summary>The best bid and ask, with prices in the vendor's whole units. A side of size zero is empty.</summary>
/// <param name="Bid">The best bid price.</param>
/// <param name="Ask">The best ask price.</param>
/// <param name="BidSize">The size at the best bid.</param>
/// <param name="AskSize">The size at the best ask.</param>
[StructLayout(LayoutKind.Auto)]
public readonly record struct Quotes(long Bid, long Ask, double BidSize, double AskSize)
{
    internal bool HasBothSides => BidSize > 0 && AskSize > 0;

    internal long TwiceMid => Bid + Ask;

    internal long Spread => Ask - Bid;

    internal double Imbalance => Sizes.Imbalance(BidSize, AskSize);

    /// <summary>
    /// Cut at −3/5, −1/5, 1/5 and 3/5, lower edge included. Round lots land exactly on an edge, where this quotient of whole numbers is
    /// exact. The slack does the same for decimal fractions.
    /// </summary>
    internal int ImbalanceState => Math.Min(4, (int)((5 * BidSize / (BidSize + AskSize)) + 1e-13));

    /// <summary>The spread in basis points of the mid's size. A futures spread can be priced at zero, where this is zero too.</summary>
    internal double SpreadInBasisPoints => TwiceMid == 0 ? 0 : 2e4 * Spread / Math.Abs(TwiceMid);
}
