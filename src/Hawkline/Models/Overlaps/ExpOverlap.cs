using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Models.Overlaps;

/// <summary>The overlap of two exponential densities, of decays a and b.</summary>
internal sealed class ExpOverlap(double a, double b) : Overlap
{
    private readonly double _height = a * b / (a + b),
        _firstShare = b / (a * (a + b)),
        _secondShare = a / (b * (a + b));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Over(double from, double to, double lag, double scale, Span<double> first, Span<double> second)
    {
        from = Math.Max(from, lag < 0 ? -lag : 0);
        if (!(from < to))
        {
            return 0;
        }

        double near = _height * LaneMath.Decay((a * from) + (b * (from + lag))),
            far = _height * LaneMath.Decay((a * to) + (b * (to + lag)));
        if (!first.IsEmpty)
        {
            double shared = (far > 0 ? far * to : 0) - (near * from);
            first[0] += scale * (shared + ((near - far) * _firstShare));
            second[0] += scale * (shared + ((near - far) * (_secondShare - lag)));
        }

        return near - far;
    }
}
