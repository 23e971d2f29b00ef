using System.Globalization;
using System.Numerics;

namespace Hawkline.Data.Rows;

/// <summary>Spells a typed column's numbers as the text that reads back exactly.</summary>
internal static class StoredNumber
{
    /// <summary>NaN is an empty cell.</summary>
    public static ReadOnlySpan<char> Format<T>(T value, Span<char> text)
        where T : struct, INumber<T> =>
        !T.IsNaN(value) && value.TryFormat(text, out int length, default, CultureInfo.InvariantCulture) ? text[..length] : default;

    /// <summary>The shortest spelling of a whole number of half precision may be another number: 32770 for 32768.</summary>
    public static ReadOnlySpan<char> FormatHalf(Half value, Span<char> text) =>
        Half.IsInteger(value) ? Format((float)value, text) : Format(value, text);

    public static string FormatDecimal(BigInteger unscaled, int scale)
    {
        (unscaled, scale) = (unscaled * BigInteger.Pow(10, Math.Clamp(-scale, 0, 100)), Math.Clamp(scale, 0, 100));
        string digits = BigInteger.Abs(unscaled).ToString(CultureInfo.InvariantCulture).PadLeft(scale + 1, '0');
        return $"{(unscaled.Sign < 0 ? "-" : "")}{digits[..^scale]}.{digits[^scale..]}".TrimEnd('0').TrimEnd('.');
    }

    public static string FormatFlag(bool value) => value ? "True" : "False";
}
