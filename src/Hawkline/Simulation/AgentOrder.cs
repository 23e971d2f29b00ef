using System.Runtime.InteropServices;

namespace Hawkline.Simulation;

/// <summary>What the agent knows of one of its orders in a <see cref="Market"/>.</summary>
/// <param name="Side">Its side.</param>
/// <param name="Price">Its limit, or null for a market order.</param>
/// <param name="Size">The size that was submitted.</param>
/// <param name="Filled">The size of its fills so far.</param>
/// <param name="Status">How it stands.</param>
[StructLayout(LayoutKind.Auto)]
public readonly record struct AgentOrder(Side Side, decimal? Price, double Size, double Filled, OrderStatus Status);

/// <summary>How an order stands, by the exchange's latest report.</summary>
public enum OrderStatus
{
    /// <summary>No report has come yet.</summary>
    Sent,

    /// <summary>It is in the book, and may be partly filled.</summary>
    Resting,

    /// <summary>All of it has traded.</summary>
    Filled,

    /// <summary>What was left of it was cancelled.</summary>
    Cancelled,
}
