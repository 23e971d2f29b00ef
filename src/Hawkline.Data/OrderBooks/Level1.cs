namespace Hawkline.Data.OrderBooks;

/// <summary>The twelve types of level-1 event, in the order of the scheme <c>level1</c>.</summary>
internal enum Level1 : sbyte
{
    /// <summary>The update only sets the book.</summary>
    None = -1,
    TradeUp,
    TradeDown,
    LimitUp,
    LimitDown,
    CancelUp,
    CancelDown,
    TradeAsk,
    TradeBid,
    LimitAsk,
    LimitBid,
    CancelAsk,
    CancelBid,
}
