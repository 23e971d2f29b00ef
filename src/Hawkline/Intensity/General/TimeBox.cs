using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hawkline.Intensity.General;

/// <summary>
/// The times [First, End) of a tree, which run from Low to High. Its halves are the boxes Halves and Halves + 1, or 0 if none.
/// </summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct TimeBox(int First, int End, double Low, double High, int Halves)
{
    public int Count => End - First;

    public double Width => High - Low;

    public bool IsLeaf => Halves == 0;

    /// <summary>Whether it has more times than Chebyshev nodes, so that summing over the nodes is cheaper.</summary>
    public bool HasNodes => Count > TimeTree.Nodes && High > Low;

    /// <summary>A node's time after <see cref="Low"/>. As an absolute time it would lose its last digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Node(int node) => 0.5 * Width * (1 + TimeTree.Interpolation.Nodes[node]);

    /// <summary>Each node's Lagrange weight at this time after <see cref="Low"/>.</summary>
    public void LagrangeWeights(double offset, Span<double> lagrange) =>
        TimeTree.Interpolation.LagrangeWeights((2 * offset / Width) - 1, lagrange);
}
