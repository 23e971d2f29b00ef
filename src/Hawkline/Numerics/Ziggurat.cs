using System.Runtime.CompilerServices;

namespace Hawkline.Numerics;

/// <summary>
/// Exponential draws by the ziggurat method of Marsaglia and Tsang. The area under exp(−x) is covered by 256 layers of equal area, and
/// 98% of the points drawn in them lie under the curve at any height, so they need no logarithm.
/// </summary>
internal static class Ziggurat
{
    private const int Layers = 256;

    /// <summary>Where the tail starts. It is the root that makes the top layer end at height 1.</summary>
    private const double Tail = 7.69711747013105;

    /// <summary>Each layer's width from the bottom up, and last zero. The lowest is widened by the tail's area.</summary>
    private static readonly double[] Widths = Stack();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Draw(RandomStream random)
    {
        ulong bits = random.NextBits();
        int layer = (int)(bits % Layers);
        double x = RandomStream.Uniform(bits) * Widths[layer];
        return x < Widths[layer + 1] ? x : AtEdge(random, layer, x);
    }

    /// <summary>A point in the tail, which has no memory, or else where the curve crosses its layer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double AtEdge(RandomStream random, int layer, double x)
    {
        if (layer == 0)
        {
            return Tail + Draw(random);
        }

        (double low, double high) = (Math.Exp(-Widths[layer]), Math.Exp(-Widths[layer + 1]));
        return low + (random.NextDouble() * (high - low)) < Math.Exp(-x) ? x : Draw(random);
    }

    private static double[] Stack()
    {
        double[] widths = new double[Layers + 1];
        (widths[0], widths[1], double area) = (Tail + 1, Tail, (Tail + 1) * Math.Exp(-Tail));
        for (int layer = 2; layer < Layers; layer++)
        {
            widths[layer] = -Math.Log(Math.Exp(-widths[layer - 1]) + (area / widths[layer - 1]));
        }

        return widths;
    }
}
