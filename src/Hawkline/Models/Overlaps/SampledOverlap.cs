using System.Runtime.CompilerServices;
using Hawkline.Models.Kernels;

namespace Hawkline.Models.Overlaps;

/// <summary>An unbiased estimate of any overlap and its gradient from one lag of the first density: Labyad's proposition 4.4.2.</summary>
internal sealed class SampledOverlap(KernelDraws draws, Kernel other) : Overlap
{
    private readonly double[] _derivatives = new double[other.Values.Count + 1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Over(double from, double to, double lag, double scale, Span<double> first, Span<double> second)
    {
        double drawn = draws.Next();
        if (drawn < from || drawn >= to)
        {
            return 0;
        }

        double density = draws.Weight * other.Gradient(drawn + lag, _derivatives);
        if (!first.IsEmpty)
        {
            draws.AddScore(scale * density, first);
            for (int index = 0; index < _derivatives.Length - 1; index++)
            {
                second[index] += scale * draws.Weight * _derivatives[index];
            }
        }

        return density;
    }
}
