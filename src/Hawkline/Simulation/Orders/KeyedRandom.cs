using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Simulation.Orders;

/// <summary>
/// A short random stream that is named by a key, after Steele, Lea and Flood's SplitMix. Giving each event its own keeps two paths on
/// the same random numbers when one of them uses more.
/// </summary>
internal struct KeyedRandom(ulong key)
{
    private ulong _state = key;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => RandomStream.SplitMix(ref _state);

    /// <summary>Uniform on [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => RandomStream.Uniform(NextBits());
}
