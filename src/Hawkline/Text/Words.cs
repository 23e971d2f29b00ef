using System.Globalization;

namespace Hawkline.Text;

/// <summary>Numbers, lists and users' text as they appear in messages, whatever the machine's locale.</summary>
internal static class Words
{
    /// <summary>What stands for a figure that is not finite. A caller that knows the cause should give that.</summary>
    public const string NotAvailable = "n/a";

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>A count with thousands separators.</summary>
    public static string Count(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>A count and its noun: "1 event", "2,000 events".</summary>
    public static string Count(long value, string noun) => $"{Count(value)} {noun}{(value == 1 ? "" : "s")}";

    /// <summary>Three significant digits, with an exponent only for very large or small values.</summary>
    public static string Short(double value)
    {
        if (!double.IsFinite(value))
        {
            return NotAvailable;
        }

        // 9.996 rounds up to the next decade, and takes that decade's format.
        double size = Math.Abs(value) * 1.0005;
        string format = size switch
        {
            0 => "0",
            < 1e-4 or >= 1e7 => "0.##e0",
            >= 100 => "N0",
            _ => "F" + (2 - (int)Math.Floor(Math.Log10(size))).ToString(CultureInfo.InvariantCulture),
        };
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>A number with thousands separators and a set number of decimals, or with an exponent if it is huge.</summary>
    public static string Fixed(double value, int decimals) =>
        Math.Abs(value) < 1e15
            ? value.ToString("N" + decimals.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            : Short(value);

    /// <summary>A share as a percentage, or a dash if it is not known.</summary>
    public static string Percent(double? share, int decimals = 1) =>
        share is { } known && double.IsFinite(known) ? $"{Fixed(Math.Round(100 * known, decimals) + 0.0, decimals)}%" : "-";

    /// <summary>A user's text in quotes, cut if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> text) => text.Length <= 60 ? $"'{text}'" : $"'{text[..57]}...'";

    /// <summary>The first few items, and how many more there are.</summary>
    public static string List(IEnumerable<string> items, int most = 20)
    {
        string[] all = [.. items];
        return all.Length == 0 ? "none"
            : all.Length <= most ? string.Join(", ", all)
            : $"{string.Join(", ", all.Take(most))} and {Count(all.Length - most)} more";
    }

    /// <summary>Reads a finite number with a decimal point.</summary>
    public static bool TryNumber(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
}

/// <summary>Warnings that name the items to which they apply, and are left out when there are none.</summary>
internal static class Sentences
{
    private const int MostListed = 6;

    /// <summary>The sentence about a list of the items, or null if there are none.</summary>
    public static string? About(IEnumerable<string> items, Func<string, string> sentence) =>
        items.Distinct().ToList() is { Count: > 0 } list ? sentence(Words.List(list, MostListed)) : null;

    /// <summary>The sentences that are not null.</summary>
    public static IEnumerable<string> Given(string?[] sentences) => sentences.OfType<string>();
}

/// <summary>A table that both a summary and a report show. A heading that ends in '>' has its column set to the right.</summary>
internal sealed record TextTable(string Title, string[] Headings, IEnumerable<string[]> Rows);
