using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Hawkline.Numerics;

/// <summary>
/// <see cref="LaneMath.Decay{T}"/> for AVX-512, which can look up sixteen numbers in one instruction. That halves the series.
/// </summary>
internal static class WideDecay
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Of(Vector512<double> x)
    {
        // exp(−x) = 2^(n / 16) exp(r) with |r| ≤ ln 2 / 32. Adding 1.5 × 2^52 rounds n and leaves it in the low bits.
        Vector512<double> rounder = All(6755399441055744.0),
            clamped = Vector512.MinNative(x, All(LaneMath.Reach)),
            shifted = Avx512F.FusedMultiplyAdd(clamped, All(-16 * 1.4426950408889634), rounder),
            n = rounder - shifted,
            r = Avx512F.FusedMultiplyAdd(
                n,
                All(1.9082149292705877e-10 / 16),
                Avx512F.FusedMultiplySubtract(n, All(0.6931471803691238 / 16), clamped)
            );

        // Entry j has the bits of 2^(j / 16), less j × 2^48, so that adding n × 2^48 sets the exponent.
        Vector512<long> entry = Avx512F.PermuteVar8x64x2(
            Vector512.Create(
                0x3FF0000000000000,
                0x3FEFB5586CF9890F,
                0x3FEF72B83C7D517B,
                0x3FEF387A6E756238,
                0x3FEF06FE0A31B715,
                0x3FEEDEA64C123422,
                0x3FEEBFDAD5362A27,
                0x3FEEAB07DD485429
            ),
            shifted.AsInt64(),
            Vector512.Create(
                0x3FEEA09E667F3BCD,
                0x3FEEA11473EB0187,
                0x3FEEACE5422AA0DB,
                0x3FEEC49182A3F090,
                0x3FEEE89F995AD3AD,
                0x3FEF199BDD85529C,
                0x3FEF5818DCFBA487,
                0x3FEFA4AFA2A490DA
            )
        );
        Vector512<double> power = (entry + (shifted.AsInt64() << 48)).AsDouble();

        // Taylor's series, with the seventh power shared out between the third and the fifth as Chebyshev's polynomial does.
        Vector512<double> square = r * r,
            low = Avx512F.FusedMultiplyAdd(r, All(0.16666666662844765), All(0.5)),
            high = Avx512F.FusedMultiplyAdd(r, All(0.008333496247359863), All(1.0 / 24)),
            series = Avx512F.FusedMultiplyAdd(Avx512F.FusedMultiplyAdd(square, All(1.0 / 720), high), square, low);
        return Vector512.ConditionalSelect(
            Vector512.LessThan(x, All(LaneMath.Reach)),
            Avx512F.FusedMultiplyAdd(Avx512F.FusedMultiplyAdd(series, square, r), power, power),
            Vector512<double>.Zero
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> All(double value) => Vector512.Create(value);
}
