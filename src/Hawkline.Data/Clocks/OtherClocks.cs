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
        int[] known = [.. used, place.Episode, ColumnNames.FindType(place.Names, place.Reading)],
            others = [.. Enumerable.Range(0, place.Names.Length).Except(known).Where(column => place.Names[column].Length > 0)];
        int[] dates =
            isDated ? []
            : place.HasDate && others.Contains(place.Parts.Date[0]) ? place.Parts.Date
            : [.. others.Where(column => IsDate(place, column)).Take(1)];
        if (dates.Length > 0)
        {
            bool isReadable = dates.Length == 1 && TimeParts.DayIn(place.File, dates) is not null;
            string join = dates is [int date] && isReadable ? $"{place.Names[date]}+{place.Name}" : $"date+{place.Name}";
            place.Reading.Warn(
                $"{place} was read without the dates in {place.Describe(dates)}. If it holds times of day, "
                    + (isReadable ? "" : "write the dates as in 2024-01-31 in a column 'date', and ")
                    + $"give {OptionName.TimeColumn.With(Argument(join))}. To keep the dates apart, give {OptionName.EpisodeColumn}."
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
                $"{place} was read as the times, and {place.Describe(clocks)} may be another clock. To read that, give "
                    + $"{OptionName.TimeColumn} "
                    + $"{Argument(CompletesDate(place, clocks[0]) ? $"{place.Name}+{other}" : other)}, "
                    + $"and to keep this one, {OptionName.TimeColumn.With(Argument(place.Name))}."
            );
        }
    }

    /// <summary>A column's name as it must be typed in a shell.</summary>
    public static string Argument(string name) =>
        name.All(sign => char.IsLetterOrDigit(sign) || "_-+.".Contains(sign, StringComparison.Ordinal)) ? name : $"'{name}'";

    private static bool IsDate(TimePlace place, int column)
    {
        ReadOnlySpan<char> cell = place.File[column];
        string name = ColumnNames.Bare(place.Names[column]);
        bool isNamed =
            name is "day" or "tradingday"
            || (name.EndsWith("date", StringComparison.Ordinal) && !name.EndsWith("update", StringComparison.Ordinal));
        return TimeParts.NumberIn(place.File, column) is null
            ? StampText.IsDate(cell) && !cell.Contains(':')
            : isNamed && (cell.Length is 6 or 8 || place.File[place.Index].Contains(':'));
    }

    /// <summary>Whether the times are only dates, and this column has times of day.</summary>
    private static bool CompletesDate(TimePlace place, int column) =>
        StampText.IsDate(place.File[place.Index])
        && !place.File[place.Index].Contains(':')
        && StampText.TryTimeOfDay(place.File[column], out _);

    private static bool IsClock(TimePlace place, int column)
    {
        ReadOnlySpan<char> cell = place.File[column];
        if (place.Names[column] is "original_time" or "time_of_day")
        {
            return false;
        }

        bool isNamed = ColumnNames.MayBeTime(place.Names[column]);
        if (TimeParts.NumberIn(place.File, column) is not { } number)
        {
            return CompletesDate(place, column)
                || (cell.Contains(':') && (StampText.IsDate(cell) || (isNamed && StampText.TryTimeOfDay(cell, out _))));
        }

        bool isNear =
            TimeParts.NumberIn(place.File, place.Index) is >= 1000 and { } own && number > 0 && Math.Abs(number - own) < own / 100;
        return isNamed && (isNear || TimeUnits.IsUnixInAnyUnit(number));
    }
}
