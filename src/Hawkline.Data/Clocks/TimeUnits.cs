using Hawkline.Text;

namespace Hawkline.Data.Clocks;

/// <summary>Finds the unit of a column of numeric times.</summary>
internal static class TimeUnits
{
    private static readonly (decimal Unit, string Name)[] OfUnix =
    [
        (1, "seconds"),
        (1e-3m, "milliseconds"),
        (1e-6m, "microseconds"),
        (1e-9m, "nanoseconds"),
    ];

    /// <summary>The names of <see cref="TimeUnit"/>, in its order.</summary>
    public static string[] Names { get; } = [.. TimeText.UnitNames.Split(", "), "hhmmss", "excel"];

    /// <summary>The unit of any of its spellings, or null.</summary>
    public static TimeUnit? Parse(string text) =>
        Array.FindIndex(Names, name => name == text || (TimeText.Unit(text) is { } unit && TimeText.Unit(name) == unit)) is >= 0 and int at
            ? (TimeUnit)at
            : null;

    public static string WordFor(decimal unit) => Array.Find(OfUnix, each => each.Unit == unit).Name;

    public static bool IsUnixInAnyUnit(decimal number) => Array.Exists(OfUnix, each => IsUnix(number * each.Unit));

    /// <summary>Whether these seconds, as Unix time, fall from 1990 to 2100. No time of day in a smaller unit does.</summary>
    public static bool IsUnix(decimal seconds) => seconds is >= 631_152_000 and < 4_102_444_800;

    /// <summary>The seconds in one unit: by the option, or else by the header, or else by the size of the first time.</summary>
    public static decimal Settle(decimal first, decimal? inHeader, TimeUnit? option, string path, Reading reading)
    {
        if (option is not null)
        {
            string given = Names[(int)option];
            if (reading.Given.TimeUnit is null)
            {
                reading.Note(
                    $"{path}: the times were read in the unit {given}, as the model's were. If they have another, give "
                        + $"{OptionName.TimeUnit}."
                );
            }

            return TimeText.Unit(given)!.Value;
        }

        if (inHeader is { } named)
        {
            if (named != 1)
            {
                reading.Note($"{path}: by the header, one unit of time is {TimeText.Exact(named)} s. If it is not, give "
                    + $"{OptionName.TimeUnit}.");
            }

            return named;
        }

        (decimal unit, string? name) = Array.Find(OfUnix, each => IsUnix(first * each.Unit));
        if (name is not null || Math.Abs(first) >= 10_000_000)
        {
            reading.Note(
                $"{path}: the times were read as {(name is null ? "seconds" : $"Unix time in {name}")}. If they are not, give "
                    + $"{OptionName.TimeUnit}."
            );
        }

        return name is null ? 1 : unit;
    }
}
