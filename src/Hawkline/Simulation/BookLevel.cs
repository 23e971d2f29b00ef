using System.Runtime.InteropServices;

namespace Hawkline.Simulation;

/// <summary>Orders that rest at one price: a whole queue, or the part of it that is ahead of an order.</summary>
/// <param name="Price">The price, in the currency.</param>
/// <param name="Size">Their total size.</param>
/// <param name="Orders">Their number. Where the data did not show single orders, several may count as one.</param>
[StructLayout(LayoutKind.Auto)]
public readonly record struct BookLevel(decimal Price, double Size, int Orders);
