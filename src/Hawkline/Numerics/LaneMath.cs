using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Hawkline.Numerics;

/// <summary>The vector functions that the hot loops share.</summary>
internal static unsafe class LaneMath
{
    /// <summary>
    /// Beyond this exponent a decay is exactly zero. Market data is full of such exponents, and subnormal results are slow.
    /// </summary>
    public const double Reach = 230;

    /// <summary>About exp(−<see cref="Reach"/>). Decayed sums below it are flushed to zero, so that their products stay normal.</summary>
    public const double Negligible = 1e-100;

    /// <summary>The count rounded up to whole vectors.</summary>
    public static int Padded<T>(int count)
        where T : struct, ILanes<T> => (count + T.Count - 1) / T.Count * T.Count;

    /// <summary>exp(−x) for x ≥ −700, to about two units in the last place, and zero from <see cref="Reach"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Decay<T>(T x)
        where T : struct, ILanes<T>
    {
        if (typeof(T) == typeof(Lanes512) && Avx512F.IsSupported)
        {
            return Unsafe.BitCast<Vector512<double>, T>(WideDecay.Of(Unsafe.BitCast<T, Vector512<double>>(x)));
        }

        // exp(−x) = 2^n exp(r) with |r| ≤ ln 2 / 2. Adding 1.5 × 2^52 rounds n and leaves n + 1023 in the low bits.
        const double Rounder = 6755399441055744.0 + 1023;
        T clamped = T.Min(x, T.Of(Reach));
        T shifted = T.MultiplyAdd(clamped, T.Of(-1.4426950408889634), T.Of(Rounder));
        T n = T.Of(Rounder) - shifted;
        T r = T.MultiplyAdd(n, T.Of(1.9082149292705877e-10), (n * T.Of(0.6931471803691238)) - clamped);

        // Taylor's series to the twelfth power, in two halves that run side by side.
        T square = r * r;
        T even = T.MultiplyAdd(square, T.Of(1.0 / 479001600), T.Of(1.0 / 3628800));
        T odd = T.MultiplyAdd(square, T.Of(1.0 / 39916800), T.Of(1.0 / 362880));
        even = T.MultiplyAdd(even, square, T.Of(1.0 / 40320));
        odd = T.MultiplyAdd(odd, square, T.Of(1.0 / 5040));
        even = T.MultiplyAdd(even, square, T.Of(1.0 / 720));
        odd = T.MultiplyAdd(odd, square, T.Of(1.0 / 120));
        even = T.MultiplyAdd(even, square, T.Of(1.0 / 24));
        odd = T.MultiplyAdd(odd, square, T.Of(1.0 / 6));
        even = T.MultiplyAdd(even, square, T.Of(0.5));
        T series = T.MultiplyAdd(T.MultiplyAdd(odd, r, even), square, r) + T.Of(1);
        return T.WhereLess(x, T.Of(Reach), series * T.LowBitsToExponent(shifted));
    }

    /// <summary>
    /// The logarithm of a positive, normal number, to 1e-12. The framework's is not inlined, and in a run of one second it
    /// never leaves the unoptimised tier.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log<T>(T x)
        where T : struct, ILanes<T>
    {
        // x = 2^n √2 (1 + s) / (1 − s), with |s| < 0.172.
        T mantissa = Mantissa(x);
        T s = (mantissa - T.Of(1.4142135623730951)) / (mantissa + T.Of(1.4142135623730951));
        T square = s * s;
        T series = T.MultiplyAdd(square, T.Of(2.0 / 13), T.Of(2.0 / 11));
        series = T.MultiplyAdd(T.MultiplyAdd(series, square, T.Of(2.0 / 9)), square, T.Of(2.0 / 7));
        series = T.MultiplyAdd(T.MultiplyAdd(series, square, T.Of(2.0 / 5)), square, T.Of(2.0 / 3));
        return T.MultiplyAdd(Exponent(x) + T.Of(0.5), T.Of(0.6931471805599453), s * T.MultiplyAdd(series, square, T.Of(2)));
    }

    /// <summary>The m in [1, 2) of a positive, normal number m × 2^n.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Mantissa<T>(T x)
        where T : struct, ILanes<T> => T.Xor(T.Xor(x, T.LowBitsToExponent(T.ExponentToLowBits(x))), T.Of(1));

    /// <summary>The exponent n of a positive, normal number m × 2^n.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exponent<T>(T x)
        where T : struct, ILanes<T>
    {
        // At 2^52, a unit in the last place is 1.
        const double Counter = 4503599627370496.0;
        return T.Xor(T.ExponentToLowBits(x), T.Of(Counter)) - T.Of(Counter + 1023);
    }

    /// <summary>exp(−x), and zero from <see cref="Reach"/> on.</summary>
    public static double Decay(double x) => x < Reach ? Math.Exp(-x) : 0;

    /// <summary>
    /// decay × sum + added, with what is below about <see cref="Negligible"/> rounded away. Adding a constant and taking
    /// it off does that in half the latency of a comparison, and the recursions wait on it at every step.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Flushed<T>(T decay, T sum, T added)
        where T : struct, ILanes<T> => T.MultiplyAdd(decay, sum, added + T.Of(1e16 * Negligible)) - T.Of(1e16 * Negligible);

    /// <summary>Σ left × right over a length of whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot<T>(double* left, double* right, nint length)
        where T : struct, ILanes<T>
    {
        T sum = default;
        for (nint at = 0; at < length; at += T.Count)
        {
            sum = T.MultiplyAdd(T.Load(left + at), T.Load(right + at), sum);
        }

        return T.Sum(sum);
    }

    /// <summary>target += scale × value, for one vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled<T>(double* target, T scale, T value)
        where T : struct, ILanes<T> => T.Store(target, T.MultiplyAdd(scale, value, T.Load(target)));

    /// <summary>
    /// product += leftᵀ × right, for two tables of <paramref name="rows"/> rows. All three are <paramref name="pitch"/>
    /// wide, a multiple of 8. Where left and right are the same table, only the lower triangle is complete.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct<T>(double* left, double* right, int rows, int pitch, double* product)
        where T : struct, ILanes<T>
    {
        for (int top = 0; top < pitch; top += 8)
        {
            for (int column = 0; column < (left == right ? top + 8 : pitch); column += T.Count)
            {
                T s0 = default,
                    s1 = default,
                    s2 = default,
                    s3 = default,
                    s4 = default,
                    s5 = default,
                    s6 = default,
                    s7 = default;
                double* a = left + top,
                    b = right + column;
                for (int row = 0; row < rows; row++, a += pitch, b += pitch)
                {
                    T value = T.Load(b);
                    s0 = T.MultiplyAdd(T.Of(a[0]), value, s0);
                    s1 = T.MultiplyAdd(T.Of(a[1]), value, s1);
                    s2 = T.MultiplyAdd(T.Of(a[2]), value, s2);
                    s3 = T.MultiplyAdd(T.Of(a[3]), value, s3);
                    s4 = T.MultiplyAdd(T.Of(a[4]), value, s4);
                    s5 = T.MultiplyAdd(T.Of(a[5]), value, s5);
                    s6 = T.MultiplyAdd(T.Of(a[6]), value, s6);
                    s7 = T.MultiplyAdd(T.Of(a[7]), value, s7);
                }

                double* target = product + ((long)top * pitch) + column;
                T.Store(target, T.Load(target) + s0);
                T.Store(target += pitch, T.Load(target) + s1);
                T.Store(target += pitch, T.Load(target) + s2);
                T.Store(target += pitch, T.Load(target) + s3);
                T.Store(target += pitch, T.Load(target) + s4);
                T.Store(target += pitch, T.Load(target) + s5);
                T.Store(target += pitch, T.Load(target) + s6);
                T.Store(target += pitch, T.Load(target) + s7);
            }
        }
    }
}
