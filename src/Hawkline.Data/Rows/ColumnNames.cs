using Hawkline.Text;

namespace Hawkline.Data.Rows;

/// <summary>Finds columns by the names that people give them.</summary>
internal static class ColumnNames
{
    /// <summary>The usual names of a column of times, best first, as <see cref="Bare"/> spells them.</summary>
    private static readonly string[] OfTimes =
    [
        "time",
        "timestamp",
        "datetime",
        "tsevent",
        "transacttime",
        "transactiontime",
        "tradetime",
        "quotetime",
        "eventtime",
        "arrivaltime",
        "times",
        "timestamps",
        "timem",
        "siptimestamp",
        "exchangetimestamp",
        "ts",
        "unixtime",
        "unixtimestamp",
        "epochtime",
        "dt",
        "t",
        "seconds",
        "date",
        "unix",
        "epoch",
    ];

    /// <summary>The name in small letters, without spaces and signs.</summary>
    public static string Bare(string name) => string.Concat(name.Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    /// <summary>The column of exactly this name, or else of this name in any case, or −1.</summary>
    public static int Find(string[] names, string name) =>
        Array.IndexOf(names, name) is >= 0 and int exact
            ? exact
            : Array.FindIndex(names, other => other.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The first of the bare names that a column has, or −1.</summary>
    public static int FindAny(string[] names, params ReadOnlySpan<string> wanted)
    {
        string[] bare = Array.ConvertAll(names, Bare);
        foreach (string name in wanted)
        {
            if (Array.IndexOf(bare, name) is >= 0 and int found)
            {
                return found;
            }
        }

        return -1;
    }

    /// <summary>The column of times, or −1. One that the user named must be there; one that a model was fitted with may not be.</summary>
    public static int FindTime(string[] names, Reading reading)
    {
        int found = Find(names, reading.Options.TimeColumn ?? "time");
        return found >= 0 || reading.Given.TimeColumn is not null ? found : FindAny(Array.ConvertAll(names, WithoutUnit), OfTimes);
    }

    /// <summary>The column of types, or −1.</summary>
    public static int FindType(string[] names, Reading reading)
    {
        int found = Find(names, reading.Options.TypeColumn ?? "type");
        return found >= 0 || reading.Given.TypeColumn is not null ? found : FindAny(names, "type", "eventtype", "types");
    }

    /// <summary>The name without a unit or a zone at its end, as in <c>time_ms</c> and <c>Date (UTC)</c>.</summary>
    private static string WithoutUnit(string name) =>
        name.TrimEnd(')', ']') is var open
        && open.LastIndexOfAny([' ', '_', '(', '[']) is > 0 and int cut
        && (TimeText.UnitInName(name) is not null || open[(cut + 1)..].ToUpperInvariant() is "UTC" or "GMT" or "LOCAL")
            ? open[..cut]
            : name;
}
