using System.Runtime.InteropServices;
using Hawkline.Numerics;

namespace Hawkline.Trading;

/// <summary>What the same schedule gives for one quantity and duration.</summary>
/// <param name="Quantity">The quantity.</param>
/// <param name="Duration">The duration in seconds.</param>
/// <param name="Shortfall">As <see cref="TradingCost.Shortfall"/>.</param>
/// <param name="FilledShare">The mean share of the quantity that is filled.</param>
/// <param name="Impact">The mean impact at the order's end, in ticks.</param>
/// <param name="SquareRootLaw">
/// A yardstick for the impact: the standard deviation of the mid's move over the duration, times the square root of the filled quantity
/// over the usual volume in that time.
/// </param>
public sealed record CostPoint(
    double Quantity,
    decimal Duration,
    Draws Shortfall,
    Estimate FilledShare,
    Estimate Impact,
    double SquareRootLaw
);

/// <summary>What an order has done to the mid by some time, in ticks and in the order's direction.</summary>
/// <param name="Lag">The seconds after the start.</param>
/// <param name="Mean">The mid with the order, less the mid on the paired path without it.</param>
/// <param name="Drift">The mean move of the mid since the start, on the paths without the order.</param>
[StructLayout(LayoutKind.Auto)]
public readonly record struct ImpactPoint(decimal Lag, Estimate Mean, Estimate Drift);
