using System.Runtime.InteropServices;

namespace Hawkline.Simulation;

/// <summary>A trade of the agent's in a <see cref="Market"/>.</summary>
/// <param name="Order">The order that it fills, in whole or in part.</param>
/// <param name="Time">When it traded at the exchange.</param>
/// <param name="Side">The order's side.</param>
/// <param name="Price">The price, in the currency.</param>
/// <param name="Size">The size that traded.</param>
/// <param name="IsPassive">Whether the order was resting in the book.</param>
[StructLayout(LayoutKind.Auto)]
public readonly record struct Fill(int Order, decimal Time, Side Side, decimal Price, double Size, bool IsPassive);
