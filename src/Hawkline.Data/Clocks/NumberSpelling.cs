using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Clocks;

/// <summary>What a column of numeric times means: a count of some unit, a packed time of day, or Excel's dates.</summary>
/// <param name="Unit">The seconds in one unit of a count.</param>
/// <param name="Packed">The layout, if they are packed.</param>
/// <param name="IsSerial">Whether they are Excel's dates.</param>
/// <param name="JoinsDate">Whether they are times of day on the dates beside them.</param>
internal sealed record NumberSpelling(decimal Unit = 1, PackedClock? Packed = null, bool IsSerial = false, bool JoinsDate = false)
{
    /// <summary>A session's clock may run on past midnight.</summary>
    public const int LongestDay = 30 * 3600;

    /// <summary>Whether the dates beside the times are known to add nothing to them.</summary>
    public bool NeedsNoDate { get; init; }

    /// <summary>Settles it by the option, or else the header, or else the numbers, and says what it assumed.</summary>
    /// <param name="place">The column.</param>
    /// <param name="first">Its first number.</param>
    /// <param name="option">The unit that the user or the model gives.</param>
    /// <param name="inHeader">The seconds in the unit that the header gives.</param>
    public static NumberSpelling Of(TimePlace place, decimal first, TimeUnit? option, decimal? inHeader)
    {
        bool isStated = option is not null || inHeader is not null;
        if (option == TimeUnit.ExcelDays)
        {
            return new NumberSpelling(IsSerial: true);
        }

        if (option == TimeUnit.PackedClock)
        {
            PackedClock[] fitting = [.. place.Survey().Packings.Where(clock => clock.Decimals >= 0)];
            return new NumberSpelling(Packed: fitting.Length > 0 ? fitting[0] : new PackedClock(0), JoinsDate: place.HasDate);
        }

        bool isInDoubt = !isStated && (first >= 10_000 || place.File[place.Index] is ['0', >= '0' and <= '9', ..]);
        NumberSurvey? survey =
            !TimeUnits.IsUnixInAnyUnit(first) && (place.HasDate || isInDoubt) && place.Survey() is { Numbers.Count: > 0 } made
                ? made
                : null;
        if (survey is not null && !isStated && (AsSerial(place, survey) ?? AsPacked(place, survey)) is { } special)
        {
            return special;
        }

        decimal Settle() =>
            TimeUnits.Settle(first, inHeader, option, place.File.Path, place.IsVendors ? place.Reading.Quiet() : place.Reading);
        if (survey is null || !place.HasDate)
        {
            return new NumberSpelling(Settle());
        }

        decimal? unit = isStated ? Settle() : UnitInDay(place, survey);
        bool isTimeOfDay =
            unit is { } size
            && survey.Least >= 0
            && survey.Most <= LongestDay / size
            && (place.Parts.IsChosen || place.IsVendors || survey.StartsAgain || (survey.DateChanges == 0 && survey.Least >= 3600 / size));
        return isTimeOfDay
            ? AsTimeOfDay(place, survey, unit!.Value, isStated)
            : new NumberSpelling(isStated ? unit!.Value : Settle()) { NeedsNoDate = survey.RunsWithDates && !survey.StartsAgain };
    }

    /// <summary>The seconds that a number stands for, or null if it cannot be a time of this spelling.</summary>
    public decimal? Seconds(decimal number) =>
        Packed is { } clock ? clock.Seconds(number)
        : (double)Math.Abs(number) * (double)Unit >= Events.EventSeries.LargestTime ? null
        : JoinsDate && Unit == Stamp.Day ? SerialDays.Seconds(number)
        : number * Unit;

    /// <summary>The largest unit in which the numbers fit a day.</summary>
    private static decimal? UnitInDay(TimePlace place, NumberSurvey survey) =>
        survey.Most < 1 && (survey.StartsAgain || place.Parts.IsChosen) ? Stamp.Day
        : survey.Most <= LongestDay ? 1
        : Array.Find<decimal?>([1e-3m, 1e-6m, 1e-9m], unit => survey.Most * unit is >= 3600 and <= LongestDay);

    private static NumberSpelling AsTimeOfDay(TimePlace place, NumberSurvey survey, decimal unit, bool isStated)
    {
        if (!isStated)
        {
            bool mayBePacked = survey.Most >= 100 && survey.Packings.Any();
            Action<string> tell = mayBePacked && unit < 1 ? place.Reading.Warn : place.Reading.Note;
            tell(
                $"{place} was read as {(unit > 1 ? "fractions of a day" : TimeUnits.WordFor(unit) + " after midnight")}. "
                    + (mayBePacked ? $"If it packs hours, minutes and seconds, give {OptionName.TimeUnit} hhmmss." : "If it is not, give "
                    + $"{OptionName.TimeUnit}.")
            );
        }

        return new NumberSpelling(unit, JoinsDate: true);
    }

    private static NumberSpelling? AsSerial(TimePlace place, NumberSurvey survey)
    {
        if (place.HasDate || !SerialDays.IsUsual(survey.Least) || !SerialDays.IsUsual(survey.Most))
        {
            return null;
        }

        // Those from 2009 to 2031, as seconds, are times from 11:06 to 13:20.
        (bool isRecent, string name) = (survey is { Least: >= 40_000, Most: < 48_000 }, ColumnNames.Bare(place.Name));
        if (name == "date" || (name == "datetime" && isRecent) || SerialDays.AreEvident(survey.Numbers))
        {
            place.Reading.Note($"{place} was read as Excel's dates, which count days. If it is in seconds, give {OptionName.TimeUnit} s.");
            return new NumberSpelling(IsSerial: true);
        }

        if (isRecent && !place.IsVendors)
        {
            place.Reading.Note($"{place} was read as seconds. If it holds Excel's dates, which count days, give {OptionName.TimeUnit} "
                + "excel.");
        }

        return null;
    }

    private static NumberSpelling? AsPacked(TimePlace place, NumberSurvey survey)
    {
        if (survey is { DateChanges: > 0, RunsWithDates: true })
        {
            return null;
        }

        bool HasHours(PackedClock clock) => clock.Decimals >= 0 && clock.Whole(survey.Most) >= 10_000;
        foreach (PackedClock clock in survey.Packings.Where(clock => place.HasDate || HasHours(clock)))
        {
            // As a count of seconds, milliseconds or the like, such a number would be past the end of a day.
            bool isSuggested = survey.IsPadded || (clock.Decimals % 3 == 0 && clock.Whole(survey.Most) > Stamp.Day);
            if (survey.IsEvident(clock) || (isSuggested && place.HasDate))
            {
                place.Reading.Note($"{place} was read as times of day, packed as {clock.Layout}. If it is not, give "
                    + $"{OptionName.TimeUnit}.");
                return new NumberSpelling(Packed: clock, JoinsDate: place.HasDate);
            }

            if (isSuggested && clock.Whole(survey.Least) / 100 != clock.Whole(survey.Most) / 100 && survey.Numbers.Count >= 4)
            {
                place.Reading.Warn(
                    $"{place} may hold times of day, packed as {clock.Layout}, but was read as seconds. "
                        + $"Give {OptionName.TimeUnit} hhmmss if it does, and otherwise its unit, as in {OptionName.TimeUnit} s."
                );
            }
        }

        return null;
    }
}
