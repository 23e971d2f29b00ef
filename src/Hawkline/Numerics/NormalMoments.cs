using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace Hawkline.Numerics;

/// <summary>The integrals of 1, y, y², y³ and y⁴ against exp(−linear × y − quadratic × y²).</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct NormalMoments(double M0, double M1, double M2, double M3, double M4)
{
    /// <summary>From 0 to the length, for coefficients of zero or more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static NormalMoments Over(double length, double linear, double quadratic)
    {
        if (!(length > 0))
        {
            return default;
        }

        double exponent = length * (linear + (quadratic * length));
        if (exponent < 0.25)
        {
            return Series(length, linear * length, quadratic * length * length);
        }

        NormalMoments all = Unbounded(linear, quadratic);
        if (exponent > 36)
        {
            return all;
        }

        (NormalMoments rest, double share) = (Unbounded(linear + (2 * quadratic * length), quadratic).Shifted(length), Math.Exp(-exponent));
        return new(
            all.M0 - (share * rest.M0),
            all.M1 - (share * rest.M1),
            all.M2 - (share * rest.M2),
            all.M3 - (share * rest.M3),
            all.M4 - (share * rest.M4)
        );
    }

    /// <summary>The moments of y + shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NormalMoments Shifted(double shift)
    {
        (double a1, double a2, double a3, double a4) = (M1 + (shift * M0), M2 + (shift * M1), M3 + (shift * M2), M4 + (shift * M3));
        (double b2, double b3, double b4) = (a2 + (shift * a1), a3 + (shift * a2), a4 + (shift * a3));
        (double c3, double c4) = (b3 + (shift * b2), b4 + (shift * b3));
        return new(M0, a1, b2, c3, c4 + (shift * c3));
    }

    /// <summary>Where the exponent hardly falls, two unbounded integrals would cancel, and its power series is short.</summary>
    private static NormalMoments Series(double length, double linear, double quadratic)
    {
        (double m0, double m1, double m2, double m3, double m4) = (0, 0, 0, 0, 0);
        for (double power = 1, term = length, last = 0; Math.Abs(term) + Math.Abs(last) > 1e-17 * length; power++)
        {
            (m0, m1, m2) = (m0 + (term / power), m1 + (term / (power + 1)), m2 + (term / (power + 2)));
            (m3, m4) = (m3 + (term / (power + 3)), m4 + (term / (power + 4)));
            (term, last) = (-((linear * term) + (2 * quadratic * last)) / power, term);
        }

        double square = length * length;
        return new(m0, m1 * length, m2 * square, m3 * square * length, m4 * square * square);
    }

    /// <summary>By parts, linear × M(k) + 2 quadratic × M(k + 1) = k × M(k − 1). Far in the tail, that is stable only downwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static NormalMoments Unbounded(double linear, double quadratic)
    {
        double square = linear * linear / (4 * quadratic);
        if (square < 18)
        {
            double variance = 0.5 / quadratic,
                m0 = Math.Sqrt(Math.PI / 2 * variance) * (square > 0 ? SpecialFunctions.Erfc(Math.Sqrt(square)) * Math.Exp(square) : 1),
                m1 = (1 - (linear * m0)) * variance,
                m2 = (m0 - (linear * m1)) * variance,
                m3 = ((2 * m1) - (linear * m2)) * variance;
            return new(m0, m1, m2, m3, ((3 * m2) - (linear * m3)) * variance);
        }

        (double r1, double r2, double r3, double r4) = (0, 0, 0, 0);
        for (int k = 9 + (int)(250 / square); k > 0; k--)
        {
            (r1, r2, r3, r4) = (k / (linear + (2 * quadratic * r1)), r1, r2, r3);
        }

        double mass = 1 / (linear + (2 * quadratic * r1));
        return new(mass, mass * r1, mass * r1 * r2, mass * r1 * r2 * r3, mass * r1 * r2 * r3 * r4);
    }
}
