namespace Hawkline.Data.Markets;

/// <summary>What a column of trades or quotes holds.</summary>
internal enum Role
{
    Time,
    Price,
    Size,

    /// <summary>The aggressor's side.</summary>
    Side,

    /// <summary>True if the seller was the aggressor.</summary>
    BuyerMaker,

    /// <summary>The side of the resting order, which is the opposite of the aggressor's.</summary>
    MakerSide,
    Bid,
    Ask,
    BidSize,
    AskSize,
    Symbol,
    Exchange,

    /// <summary>In a log of orders, the order's id, and what happens to it.</summary>
    OrderId,
    Action,
}
