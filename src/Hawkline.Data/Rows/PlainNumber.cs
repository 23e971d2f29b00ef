using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Hawkline.Data.Rows;

/// <summary>A number that is spelt with digits, perhaps a point and perhaps a minus, kept exactly.</summary>
/// <param name="Whole">The digits before the point.</param>
/// <param name="Fraction">The digits after it.</param>
/// <param name="Decimals">How many of those there are.</param>
/// <param name="Length">How many characters it has.</param>
/// <param name="HasPoint">Whether a point is among them.</param>
/// <param name="IsNegative">Whether a minus is.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct PlainNumber(ulong Whole, long Fraction, int Decimals, int Length, bool HasPoint, bool IsNegative)
{
    /// <summary>Reads up to nineteen digits before the point and eighteen after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParse(ReadOnlySpan<char> text, out PlainNumber number)
    {
        number = default;
        int sign = text is ['-', ..] ? 1 : 0,
            at = sign;
        ulong whole = 0;
        for (; at < text.Length && (uint)(text[at] - '0') <= 9; at++)
        {
            whole = (10 * whole) + (uint)(text[at] - '0');
        }

        bool hasPoint = at < text.Length;
        (int digits, int decimals) = (at - sign, hasPoint ? text.Length - at - 1 : 0);
        if ((hasPoint && text[at++] != '.') || digits > Digits.Most + 1 || decimals > Digits.Most || digits + decimals == 0)
        {
            return false;
        }

        long fraction = 0;
        for (int end = decimals < 8 || !BitConverter.IsLittleEndian ? text.Length : text.Length - 16; at < end; at++)
        {
            if ((uint)(text[at] - '0') > 9)
            {
                return false;
            }

            fraction = (10 * fraction) + (text[at] - '0');
        }

        if (at < text.Length)
        {
            // Eight to sixteen digits are left. Their first eight and their last eight may overlap.
            (Vector128<ushort> first, Vector128<ushort> last) = (DigitsAt(text, at), DigitsAt(text, text.Length - 8));
            if (Vector128.GreaterThanAny(Vector128.Max(first, last), Vector128.Create((ushort)9)))
            {
                return false;
            }

            (Vector128<ulong> words, int before) = (Vector128.Narrow(first, last).AsUInt64(), text.Length - at - 8);
            fraction = (fraction * Digits.PowersOfTen[before]) + Digits.ValueOf(words.GetElement(0), before);
            fraction = (fraction * 100_000_000) + Digits.ValueOf(words.GetElement(1), 8);
        }

        number = new PlainNumber(whole, fraction, decimals, text.Length, hasPoint, sign == 1);
        return true;
    }

    /// <summary>The double nearest to this × 10^−places − origin. False where that takes over eighteen digits, or changes sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryToDouble(int places, long origin, out double value)
    {
        value = 0;
        (ulong whole, long fraction, int decimals) = (Whole, Fraction, Decimals + places);
        if (decimals > Digits.Most || (origin != 0 && IsNegative))
        {
            return false;
        }

        if (places > 0)
        {
            ulong unit = (ulong)Digits.PowersOfTen[places];
            (whole, fraction) = (whole / unit, ((long)(whole % unit) * Digits.PowersOfTen[Decimals]) + fraction);
        }

        if (whole < (ulong)origin || whole - (ulong)origin >= (ulong)Digits.PowersOfTen[Digits.Most - decimals])
        {
            return false;
        }

        long digits = ((long)(whole - (ulong)origin) * Digits.PowersOfTen[decimals]) + fraction;
        (double rounded, double scale) = (digits, Digits.PowersOfTen[decimals]);
        double size = rounded / scale;
        if (digits >= 1_000_000_000_000_000)
        {
            // Fewer digits are exact in a double, and so need no more. Here the remainder is exact, which leaves an error near 2^−104,
            // and a number of eighteen decimals is never within 2^−97 of a tie that it does not hit.
            long lost = digits - double.ConvertToIntegerNative<long>(rounded);
            size += (Math.FusedMultiplyAdd(-size, scale, rounded) + lost) / scale;
        }

        value = IsNegative ? -size : size;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> DigitsAt(ReadOnlySpan<char> text, int at) =>
        Vector128.LoadUnsafe(ref Unsafe.As<char, ushort>(ref Unsafe.AsRef(in text[at]))) - Vector128.Create((ushort)'0');
}
