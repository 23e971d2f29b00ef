using System.Globalization;
using Hawkline.Text;

namespace Hawkline.Data.Rows;

/// <summary>Finds columns by the names that people give them.</summary>
internal static class ColumnNames
{
    /// <summary>Rows with different values in this column are different episodes.</summary>
    public const string Episode = "episode";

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
        "gmttime",
        "localtime",
        "utctime",
        "updatetime",
        "exchangetime",
        "exchtime",
        "participanttimestamp",
        "executiontime",
        "exectime",
        "tradetimestamp",
        "eventtimestamp",
        "origintime",
        "ticktime",
        "timemsc",
        "mdtime",
        "hhmmss",
        "dateandtime",
        "zeit",
        "uhrzeit",
        "heure",
        "hora",
        "время",
        "时间",
        "時刻",
        "date",
        "unix",
        "epoch",
        "createdtime",
        "createtime",
        "createdat",
        "occurredat",
        "executedat",
    ];

    /// <summary>The name in small letters, without spaces and signs.</summary>
    public static string Bare(string name) => string.Concat(name.Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    /// <summary>The column of exactly this name, or else of this name in any case or at this position of no header, or −1.</summary>
    public static int Find(string[] names, string name) =>
        Array.IndexOf(names, name) is >= 0 and int exact ? exact
        : PositionIn(name) is > 0 and int position ? Array.IndexOf(names, OfPosition(position))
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

    /// <summary>What a column of a file with no header is called, by its position from 1.</summary>
    public static string OfPosition(int position) => $"column{Words.Exact(position)}";

    /// <summary>The position, from 1, that an option's value gives, or 0.</summary>
    public static int PositionIn(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int position) ? position : 0;

    /// <summary>The column of times, or −1. One that the user named must be there; one that a model was fitted with may not be.</summary>
    public static int FindTime(string[] names, Reading reading)
    {
        int found = reading.Options.TimeColumn is null ? Find(names, "time") : FindDateAndTime(names, reading).Time;
        found = found >= 0 || reading.Given.TimeColumn is not null ? found : FindAny(Array.ConvertAll(names, WithoutUnit), OfTimes);
        return found < 0 && reading.Given.TimeColumn is null && FindCalendar(names) is [int year, ..] ? year : found;
    }

    /// <summary>The columns that <c>--time-column</c> names, as TIME or as DATE+TIME. Each is −1 if there is none.</summary>
    public static (int Date, int Time) FindDateAndTime(string[] names, Reading reading)
    {
        int whole = FindChosen(names, reading.Options.TimeColumn, reading);
        return whole < 0
            && reading.Options.TimeColumn?.Split('+', StringSplitOptions.TrimEntries) is [{ } date, { } time]
            && (FindChosen(names, date, reading), FindChosen(names, time, reading)) is ( >= 0, >= 0) and var both
            ? both
            : (-1, whole);
    }

    /// <summary>The columns of year, month and day, or none.</summary>
    public static int[] FindCalendar(string[] names) =>
        (FindAny(names, "year", "yr", "yyyy"), FindAny(names, "month", "mon", "mo", "mm"), FindAny(names, "day", "dy", "dd"))
            is ( >= 0 and int year, >= 0 and int month, >= 0 and int day)
            ? [year, month, day]
            : [];

    /// <summary>Whether the name could be that of a clock, as <c>ts_recv</c> and <c>SendingTime</c> could.</summary>
    public static bool MayBeTime(string name) =>
        name.Contains("time", StringComparison.OrdinalIgnoreCase)
        || name.ToLowerInvariant().Split('_', ' ') is ["ts", ..] or [.., "ts" or "at" or "unix" or "epoch"];

    /// <summary>The column of types, or −1.</summary>
    public static int FindType(string[] names, Reading reading)
    {
        int found = FindChosen(names, reading.Options.TypeColumn ?? "type", reading);
        return found >= 0 || reading.Given.TypeColumn is not null ? found : FindAny(names, "type", "eventtype", "types");
    }

    /// <summary>The column of episodes, or −1.</summary>
    public static int FindEpisode(string[] names, Reading reading)
    {
        int found = FindChosen(names, reading.Options.EpisodeColumn, reading);
        return found >= 0 || reading.Given.EpisodeColumn is not null ? found : Find(names, Episode);
    }

    /// <summary>The column that an option names. Where <c>--columns</c> gives the names, a position serves too.</summary>
    private static int FindChosen(string[] names, string? chosen, Reading reading) =>
        chosen is null ? -1
        : Find(names, chosen) is >= 0 and int found ? found
        : reading.Options.Header is not null && PositionIn(chosen) <= names.Length && !names.Any(CellText.IsTime) ? PositionIn(chosen) - 1
        : -1;

    /// <summary>The name without a unit or a zone at its end, as in <c>time_ms</c> and <c>Date (UTC)</c>.</summary>
    private static string WithoutUnit(string name) =>
        name.TrimEnd(')', ']') is var open
        && open.LastIndexOfAny([' ', '_', '(', '[']) is > 0 and int cut
        && (TimeText.UnitInName(name) is not null || open[(cut + 1)..].ToUpperInvariant() is "UTC" or "GMT" or "LOCAL")
            ? open[..cut]
            : name;
}
