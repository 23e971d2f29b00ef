namespace Hawkline.Simulation;

/// <summary>The side of an order. Resting buy orders are the bids, and resting sell orders the asks.</summary>
public enum Side
{
    /// <summary>It buys.</summary>
    Buy,

    /// <summary>It sells.</summary>
    Sell,
}
