using System.Runtime.InteropServices;

namespace Hawkline.Simulation.Market;

/// <summary>Orders that rest at one price: a whole queue, or the part of it that is ahead of an order.</summary>
/// <param name="Price">The price.</param>
/// <param name="Size">Their total size.</param>
/// <param name="Orders">Their number.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct PriceLevel(long Price, double Size, int Orders);
