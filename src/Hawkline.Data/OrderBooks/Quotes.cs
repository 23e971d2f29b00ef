using System.Runtime.InteropServices;

namespace Hawkline.Data.OrderBooks;

/// <summary>The best bid and ask, with prices in the vendor's whole units. A side of size zero is empty.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Quotes(long Bid, long Ask, uint BidSize, uint AskSize)
{
    public bool HasBothSides => BidSize > 0 && AskSize > 0;

    public long TwiceMid => Bid + Ask;
}
