namespace Hawkline.Data.OrderBooks;

/// <summary>What kind of order made an event, as in chapters 7 and 8 of Labyad's thesis.</summary>
internal enum Mechanism : sbyte
{
    /// <summary>The update is no event.</summary>
    None = -1,
    Trade,
    Deletion,

    /// <summary>
    /// A cancellation and a new order at one time, which both change the same best quote; or an order that says it is one.
    /// </summary>
    Modification,

    /// <summary>A new limit order, which provides liquidity.</summary>
    Provision,
}
