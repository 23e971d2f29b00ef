using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hawkline.Numerics;

/// <summary>
/// The generator xoshiro256** of Blackman and Vigna. <see cref="Random"/> does not promise the same numbers for a
/// seed on another runtime, and has no independent streams.
/// </summary>
internal sealed class RandomStream
{
    private ulong _a,
        _b,
        _c,
        _d;

    public RandomStream(long seed, int stream = 0)
    {
        ulong state = (ulong)seed;
        state = SplitMix(ref state) + (ulong)stream;
        state = SplitMix(ref state);
        (_a, _b, _c, _d) = (SplitMix(ref state), SplitMix(ref state), SplitMix(ref state), SplitMix(ref state));
    }

    /// <summary>The high 53 of some random bits, as a number in [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Uniform(ulong bits) => (long)(bits >> 11) * (1.0 / (1L << 53));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        (ulong a, ulong b) = (_a, _b);
        (ulong c, ulong d) = (_c ^ a, _d ^ b);
        (_a, _b, _c, _d) = (a ^ d, b ^ c, c ^ (b << 17), BitOperations.RotateLeft(d, 45));
        return BitOperations.RotateLeft(b * 5, 7) * 9;
    }

    /// <summary>Uniform on [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => Uniform(NextBits());

    /// <summary>Exponential with mean 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextExponential() => Ziggurat.Draw(this);

    /// <summary>Gamma with rate 1, by the rejection method of Marsaglia and Tsang.</summary>
    public double NextGamma(double shape)
    {
        if (shape < 1)
        {
            return NextGamma(shape + 1) * Math.Exp(-NextExponential() / shape);
        }

        for (double d = shape - (1.0 / 3); ;)
        {
            double normal = Math.Sqrt(2 * NextExponential()) * Math.Cos(Math.Tau * NextDouble()),
                root = 1 + (normal / Math.Sqrt(9 * d)),
                cube = root * root * root;
            if (root > 0 && -NextExponential() < (normal * normal / 2) + (d * (1 - cube + Math.Log(cube))))
            {
                return d * cube;
            }
        }
    }

    /// <summary>Uniform on 0 to count − 1.</summary>
    public int Next(int count) => (int)(NextDouble() * count);

    /// <summary>An index drawn in proportion to weights whose running sums are given. The last sum is above zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ChooseBySums(ReadOnlySpan<double> sums)
    {
        double draw = NextDouble() * sums[^1];
        if (sums.Length == 2)
        {
            return sums[0] <= draw ? 1 : 0;
        }

        int low = 0;
        for (int length = sums.Length; length > 1; length -= length / 2)
        {
            // A product, because a branch here would be mispredicted half the time.
            low += (length / 2) * (sums[low + (length / 2) - 1] <= draw ? 1 : 0);
        }

        return low;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong SplitMix(ref ulong state)
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
