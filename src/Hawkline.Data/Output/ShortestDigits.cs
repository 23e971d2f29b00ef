using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hawkline.Data.Rows;

namespace Hawkline.Data.Output;

/// <summary>Writes a double of everyday size with the fewest digits that read back the same, as the framework does, but sooner.</summary>
internal static class ShortestDigits
{
    /// <summary>The room that a number may need in the array.</summary>
    public const int MostBytes = 48;

    /// <summary>Writes origin + value, and returns where it ends. It returns −1 for a value that it leaves to the framework.</summary>
    /// <param name="origin">A whole number from 0 up to 10^15, which changes only the digits before the point.</param>
    /// <param name="value">The number.</param>
    /// <param name="bytes">Where to write.</param>
    /// <param name="at">The place of the first digit.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Write(long origin, double value, byte[] bytes, int at)
    {
        if (value is not (>= 1.0 / 128 and < 1e15))
        {
            return -1;
        }

        // The value is significand / 2^shift. With so many decimals, one to ten of the last place lie between it and the next double.
        long bits = BitConverter.DoubleToInt64Bits(value),
            significand = (bits & ((1L << 52) - 1)) | (1L << 52);
        int shift = 1075 - (int)(bits >> 52),
            decimals = ((shift * 78_913) >> 18) + 1;
        (long one, long step) = (1L << shift, Digits.PowersOfTen[decimals]);
        ulong high = Math.BigMul((ulong)(significand & (one - 1)), (ulong)step, out ulong low);
        (long fraction, long rest) = ((long)((high << (64 - shift)) | (low >> shift)), (long)low & (one - 1));
        if (2 * rest == one)
        {
            return -1;
        }

        // So at most one multiple of ten is within half a step, and it is the shortest. Without one, the nearest is.
        long last = fraction % 10,
            above = (last * one) + rest,
            isDown = (above - (step / 2)) >> 63,
            isUp = ((10 * one) - above - (step / 2)) >> 63;
        fraction += (isDown & -last) | (isUp & (10 - last)) | (~(isDown | isUp) & (rest >> (shift - 1)));

        at = WriteWhole(origin + (significand >> shift), bytes, at);
        return fraction == 0 ? at : WriteFraction(fraction * Digits.PowersOfTen[Digits.Most - decimals], bytes, at);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteWhole(long whole, byte[] bytes, int at)
    {
        int length = ((BitOperations.Log2((ulong)whole) + 1) * 1233) >> 12;
        length += (whole | 1) >= Digits.PowersOfTen[length] ? 1 : 0;
        Digits.Spell(whole * Digits.PowersOfTen[16 - length]).CopyTo(bytes, at);
        return at + length;
    }

    /// <summary>Writes the point and eighteen decimals, and returns the end of the last that is not zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteFraction(long fraction, byte[] bytes, int at)
    {
        (ulong first, ulong rest) = Math.DivRem((ulong)fraction, 100);
        Vector128<byte> digits = Digits.Spell((long)first);
        bytes[at] = (byte)'.';
        digits.CopyTo(bytes, at + 1);
        uint written = (~Vector128.Equals(digits, Vector128.Create((byte)'0'))).ExtractMostSignificantBits();
        if (rest == 0)
        {
            return at + 2 + BitOperations.Log2(written);
        }

        (bytes[at + 17], bytes[at + 18]) = ((byte)('0' + (rest / 10)), (byte)('0' + (rest % 10)));
        return at + (rest % 10 == 0 ? 18 : 19);
    }
}
