using System.Runtime.CompilerServices;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Models.Overlaps;

/// <summary>
/// The overlap of any two exponential, Gaussian, Rayleigh or triangular densities. A product of two of their pieces is a polynomial
/// times a cut normal density, so the value and every derivative are sums of that density's first moments.
/// </summary>
internal sealed class BellOverlap(Bell[] left, Bell[] right) : Overlap
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Over(double from, double to, double lag, double scale, Span<double> first, Span<double> second)
    {
        double sum = 0;
        foreach (Bell a in left)
        {
            foreach (Bell b in right)
            {
                double low = double.MaxNative(from, double.MaxNative(a.From, b.From - lag)),
                    high = double.MinNative(to, double.MinNative(a.To, b.To - lag));
                sum += low < high ? Product(a, b, low, high, lag, scale, first, second) : 0;
            }
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Product(
        Bell a,
        Bell b,
        double low,
        double high,
        double lag,
        double scale,
        Span<double> first,
        Span<double> second
    )
    {
        (LogForm f, LogForm g) = (a.Form, b.Form);
        double curve = Math.Abs(f.Quadratic + g.Quadratic),
            slope = f.Linear + g.Linear + (2 * ((f.Quadratic * (low - f.Centre)) + (g.Quadratic * (low + lag - g.Centre))));

        // Moments are taken about the highest point, from which the exponent only falls.
        double top = slope > 0 ? double.MinNative(low + (slope / (2 * curve)), high) : low,
            x = top - f.Centre,
            y = top + lag - g.Centre,
            fall = -(x * (f.Linear + (f.Quadratic * x))) - (y * (g.Linear + (g.Quadratic * y))),
            height = Math.Exp(f.Constant + g.Constant - fall);
        slope = top > low && top < high ? 0 : slope - (2 * curve * (top - low));
        NormalMoments after = NormalMoments.Over(high - top, -slope, curve),
            before = NormalMoments.Over(top - low, slope, curve);
        var moments = new NormalMoments(
            after.M0 + before.M0,
            after.M1 - before.M1,
            after.M2 + before.M2,
            after.M3 - before.M3,
            after.M4 + before.M4
        );
        if (!first.IsEmpty)
        {
            Against(b, y, a, x, moments, height, scale, first);
        }

        return Against(a, x, b, y, moments, height, scale, second);
    }

    /// <summary>Integrates one piece's factor times the other's, and times each of the other's derivatives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Against(
        Bell one,
        double x,
        Bell other,
        double y,
        NormalMoments m,
        double height,
        double scale,
        Span<double> gradient
    )
    {
        (double level, double tilt) = (height * (one.Level + (one.Tilt * x)), height * one.Tilt);
        NormalMoments about = new NormalMoments(
            (level * m.M0) + (tilt * m.M1),
            (level * m.M1) + (tilt * m.M2),
            (level * m.M2) + (tilt * m.M3),
            (level * m.M3) + (tilt * m.M4),
            0
        ).Shifted(y);
        for (int index = 0; !gradient.IsEmpty && index < other.Derivatives.Length; index++)
        {
            double[] c = other.Derivatives[index];
            gradient[index] += scale * ((c[0] * about.M0) + (c[1] * about.M1) + (c[2] * about.M2) + (c[3] * about.M3));
        }

        return (other.Level * about.M0) + (other.Tilt * about.M1);
    }
}
