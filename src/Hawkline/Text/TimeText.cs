using System.Globalization;

namespace Hawkline.Text;

/// <summary>Reads and writes clock times (<c>43200</c>, <c>14:30:00.5</c>) and durations (<c>20us</c>, <c>30m</c>).</summary>
internal static class TimeText
{
    public const string UnitNames = "ns, us, ms, s, m, h, d";

    private const NumberStyles Unsigned = NumberStyles.AllowDecimalPoint;

    /// <summary>The seconds in one unit, or null if there is no such unit.</summary>
    public static decimal? Unit(ReadOnlySpan<char> name) =>
        name switch
        {
            "ns" or "nanoseconds" => 1e-9m,
            "us" or "µs" or "μs" or "microseconds" => 1e-6m,
            "ms" or "milliseconds" => 1e-3m,
            "s" or "sec" or "seconds" => 1,
            "m" or "min" or "minutes" => 60,
            "h" or "hours" => 3600,
            "d" or "days" => 86400,
            _ => null,
        };

    /// <summary>
    /// The unit that ends a name such as <c>time_ms</c> or <c>Time (s)</c>, or that is all of a cell such as <c>[ms]</c>.
    /// </summary>
    public static decimal? UnitInName(string name) =>
        name.ToLowerInvariant().Split([' ', '_', '(', ')', '[', ']', '/', '.'], StringSplitOptions.RemoveEmptyEntries) is [.., { } last]
        && last is not ("m" or "h" or "d")
            ? Unit(last)
            : null;

    /// <summary>Reads a number of seconds, a number with a unit, or hours:minutes[:seconds].</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out decimal seconds)
    {
        text = text.Trim();
        if (text.Contains(':'))
        {
            return TryClock(text, out seconds);
        }

        int digits = text.Length;
        while (digits > 0 && char.IsLetter(text[digits - 1]))
        {
            digits--;
        }

        seconds = 0;
        if (
            (digits == text.Length ? 1 : Unit(text[digits..])) is not { } unit
            || !decimal.TryParse(text[..digits], NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            || Math.Abs(number) > 1e22m
        )
        {
            return false;
        }

        seconds = number * unit;
        return true;
    }

    /// <summary>The nearest double. A cast from decimal can be one step off, which would move an event across a window's edge.</summary>
    public static double ToDouble(decimal seconds)
    {
        Span<char> text = stackalloc char[40];
        seconds.TryFormat(text, out int length, default, CultureInfo.InvariantCulture);
        return double.Parse(text[..length], CultureInfo.InvariantCulture);
    }

    /// <summary>The shortest decimal that reads back as the same double.</summary>
    public static decimal ToDecimal(double seconds) =>
        decimal.Parse(Words.Exact(seconds), NumberStyles.Float, CultureInfo.InvariantCulture);

    /// <summary>A time on the input's clock, without trailing zeros.</summary>
    public static string Exact(decimal seconds) => seconds.ToString("0.############################", CultureInfo.InvariantCulture);

    /// <summary>A duration in the unit that suits it: "35.2 us", "4.10 min".</summary>
    public static string Duration(double seconds)
    {
        (double size, string unit) = seconds switch
        {
            < 1e-6 => (1e-9, "ns"),
            < 1e-3 => (1e-6, "us"),
            < 1 => (1e-3, "ms"),
            < 120 => (1, "s"),
            < 7200 => (60, "min"),
            < 172800 => (3600, "h"),
            _ => (86400, "d"),
        };
        return double.IsFinite(seconds) ? $"{Words.Short(seconds / size)} {unit}" : Words.NotAvailable;
    }

    private static bool TryClock(ReadOnlySpan<char> text, out decimal seconds)
    {
        seconds = 0;
        Span<Range> parts = stackalloc Range[4];
        int count = text.Split(parts, ':');
        decimal rest = 0;
        if (
            count > 3
            || !ushort.TryParse(text[parts[0]], NumberStyles.None, CultureInfo.InvariantCulture, out ushort hours)
            || !byte.TryParse(text[parts[1]], NumberStyles.None, CultureInfo.InvariantCulture, out byte minutes)
            || (count == 3 && !decimal.TryParse(text[parts[2]], Unsigned, CultureInfo.InvariantCulture, out rest))
            || minutes >= 60
            || rest >= 60
        )
        {
            return false;
        }

        seconds = (hours * 3600) + (minutes * 60) + rest;
        return true;
    }
}
