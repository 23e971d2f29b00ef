using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Clocks;

/// <summary>Warns of columns that look like a date or a second clock, and are no part of the times.</summary>
internal static class OtherClocks
{
    /// <param name="place">The column of times.</param>
    /// <param name="used">The columns that the times are made of, or that are known to add nothing.</param>
    /// <param name="isDated">Whether the times have dates.</param>
    public static void Warn(TimePlace place, int[] used, bool isDated)
    {
        ReadOptions options = place.Reading.Options;
        int[] others =
        [
            .. Enumerable
                .Range(0, place.Names.Length)
                .Except(used)
                .Where(column => place.Names[column].Length > 0 && column != place.Episode && column != ColumnNames.FindType(place.Names, place.Reading)),
        ];
        int[] dates = isDated ? [] : place.HasDate && !used.Contains(place.Parts.Date[0]) ? place.Parts.Date : [.. others.Where(column => IsDate(place, column)).Take(1)];
        if (dates.Length > 0)
        {
            place.Reading.Warn(
                $"{place} was read without the dates in {place.Describe(dates)}. If it holds times of day, give "
                    + $"--time-column {Argument($"{place.Names[dates[0]]}+{place.Name}")}, and if each date is apart, --episode-column."
            );
        }

        bool isChosen =
            (options.TimeColumn is not null && ColumnNames.FindDateAndTime(place.Names, place.Reading).Time == place.Index)
            || options.Map?.Contains($"time={place.Name}", StringComparison.OrdinalIgnoreCase) == true;
        int[] clocks = isChosen || place.IsVendors ? [] : [.. others.Except(dates).Where(column => IsClock(place, column))];
        if (clocks.Length > 0)
        {
            string other = place.Names[clocks[0]];
            place.Reading.Warn(
                $"{place} was read as the times, and {place.Describe(clocks)} may be another clock. To read that, give --time-column "
                    + $"{Argument(CompletesDate(place, clocks[0]) ? $"{place.Name}+{other}" : other)}, "
                    + $"and to keep this one, --time-column {Argument(place.Name)}."
            );
        }
    }

    /// <summary>A column's name as it must be typed in a shell.</summary>
    public static string Argument(string name) => name.All(sign => char.IsLetterOrDigit(sign) || "_-+.".Contains(sign, StringComparison.Ordinal)) ? name : $"'{name}'";

    private static bool IsDate(TimePlace place, int column)
    {
        ReadOnlySpan<char> cell = place.File[column];
        string name = ColumnNames.Bare(place.Names[column]);
        bool isNamed = name.EndsWith("date", StringComparison.Ordinal) || name.StartsWith("date", StringComparison.Ordinal) || name is "day" or "tradingday";
        return TimeParts.NumberIn(place.File, column) is null
            ? StampText.IsDate(cell) && !cell.Contains(':')
            : isNamed && (cell.Length is 6 or 8 || place.File[place.Index].Contains(':'));
    }

    /// <summary>Whether the times are only dates, and this column has times of day.</summary>
    private static bool CompletesDate(TimePlace place, int column) =>
        StampText.IsDate(place.File[place.Index]) && !place.File[place.Index].Contains(':') && StampText.TryTimeOfDay(place.File[column], out _);

    private static bool IsClock(TimePlace place, int column)
    {
        ReadOnlySpan<char> cell = place.File[column];
        if (place.Names[column] is "original_time" or "time_of_day")
        {
            return false;
        }

        if (TimeParts.NumberIn(place.File, column) is not { } number)
        {
            return CompletesDate(place, column)
                || (cell.Contains(':') && (StampText.IsDate(cell) || (ColumnNames.MayBeTime(place.Names[column]) && StampText.TryTimeOfDay(cell, out _))));
        }

        return ColumnNames.MayBeTime(place.Names[column])
            && (TimeUnits.IsUnixInAnyUnit(number) || (number >= 1000 && TimeParts.NumberIn(place.File, place.Index) is >= 1000 and { } own && Math.Abs(number - own) < own / 100));
    }
}
