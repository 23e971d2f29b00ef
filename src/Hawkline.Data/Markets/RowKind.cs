namespace Hawkline.Data.Markets;

/// <summary>What a row of trades and quotes holds.</summary>
internal enum RowKind
{
    Other,
    Trade,
    Quote,

    /// <summary>A trade, and the quotes after it.</summary>
    TradeAndQuote,

    /// <summary>The best bid, in the columns of price and size.</summary>
    Bid,

    /// <summary>The best ask, in the columns of price and size.</summary>
    Ask,
}
