namespace Hawkline.Books;

/// <summary>What an event does to one side of the book.</summary>
internal enum OrderEffect
{
    /// <summary>A trade that takes the whole best queue.</summary>
    TradeThrough,

    /// <summary>A limit order inside the spread.</summary>
    Improve,

    /// <summary>A cancellation that empties the best queue.</summary>
    Withdraw,
    Trade,
    Join,
    Cancel,

    /// <summary>A limit order behind the best quote.</summary>
    AddBehind,
    CancelBehind,
}

/// <summary>
/// The event types of a market model, by their index: the twelve of the scheme <c>level1</c>, and then limit orders and cancellations
/// at the second level or deeper.
/// </summary>
internal static class OrderKind
{
    public const int None = -1,
        AtBest = 12,
        Count = 16;

    public static readonly string[] Names = "T+ T- L+ L- C+ C- Ta Tb La Lb Ca Cb L2ask L2bid C2ask C2bid".Split(' ');

    /// <param name="effect">What it does.</param>
    /// <param name="onBid">The side of the resting orders that it adds or removes.</param>
    public static int Of(OrderEffect effect, bool onBid) => (2 * (int)effect) + (onBid == (effect == OrderEffect.Improve) ? 0 : 1);

    public static OrderEffect EffectOf(int kind) => (OrderEffect)(kind >> 1);

    public static bool IsOnBid(int kind) => ((kind & 1) == 0) == (EffectOf(kind) == OrderEffect.Improve);

    public static bool Adds(int kind) => EffectOf(kind) is OrderEffect.Improve or OrderEffect.Join or OrderEffect.AddBehind;

    public static bool IsTrade(int kind) => EffectOf(kind) is OrderEffect.TradeThrough or OrderEffect.Trade;

    /// <summary>Whether it adds to the bids or takes from the asks.</summary>
    public static bool PressesUp(int kind) => IsOnBid(kind) == Adds(kind);

    /// <summary>
    /// The level-1 kind of a change of the best quotes, or <see cref="None"/>. The sign is 1 for a buy and −1 for a sell.
    /// </summary>
    public static int Between((PriceLevel Bid, PriceLevel Ask) before, (PriceLevel Bid, PriceLevel Ask) after, int tradeSign)
    {
        (long bid, long ask) = (after.Bid.Price - before.Bid.Price, after.Ask.Price - before.Ask.Price);
        (double bidSize, double askSize) = (after.Bid.Size - before.Bid.Size, after.Ask.Size - before.Ask.Size);
        bool down = bid + ask < 0;
        return (bid + ask) switch
        {
            not 0 when tradeSign != 0 => Of(OrderEffect.TradeThrough, down),
            not 0 => (down ? ask < 0 : bid > 0) ? Of(OrderEffect.Improve, !down) : Of(OrderEffect.Withdraw, down),
            _ when tradeSign != 0 => Of(OrderEffect.Trade, tradeSign < 0),
            _ when ask != 0 || askSize != 0 => Of((ask != 0 ? ask < 0 : askSize > 0) ? OrderEffect.Join : OrderEffect.Cancel, onBid: false),
            _ when bidSize != 0 => Of(bidSize > 0 ? OrderEffect.Join : OrderEffect.Cancel, onBid: true),
            _ => None,
        };
    }
}
