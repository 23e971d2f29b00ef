using System.Globalization;
using System.Runtime.InteropServices;
using Hawkline.Data.Rows;
using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Clocks;

/// <summary>
/// The times of a table or a market file, from all that its rows say. The column holds numbers, times of day or dated stamps, and its
/// first cell settles which. Other columns may give the date, the hours and minutes, or the last digits.
/// </summary>
internal sealed class TimeColumn
{
    /// <summary>The calendar ends in the year 9999.</summary>
    private const long LastUnixTime = 253_402_000_000;

    private readonly RowReader _file;
    private readonly TimePlace _place;
    private readonly StampColumn? _stamps;
    private readonly NumberSpelling _numbers = new();
    private readonly bool _joinsDate;
    private readonly Midnights? _midnights;
    private readonly FractionColumns? _fractions;
    private MidnightCount _count;
    private bool _isUnitInDoubt;

    /// <param name="source">The file.</param>
    /// <param name="file">Its rows, standing on the first of data.</param>
    /// <param name="names">The header.</param>
    /// <param name="index">The column.</param>
    /// <param name="unitRow">What a row of units says of it.</param>
    /// <param name="reading">The options, and where notes go.</param>
    /// <param name="isVendors">Whether the layout is a vendor's, whose unit of Unix time needs no note.</param>
    public TimeColumn(Source source, RowReader file, string[] names, int index, string? unitRow, Reading reading, bool isVendors = false)
    {
        (_file, Index, Zone) = (file, index, Zone.Named(reading.Options.TimeZone));
        _place = new TimePlace(file, new RowsAhead(source, file, reading), names, index, reading, isVendors);
        (TimeParts parts, decimal? first, TimeUnit? unit) = (_place.Parts, TimeParts.NumberIn(file, index), UnitOption(_place));
        bool isStamp =
            !parts.IsSpelledOut
            && (first is null ? StampText.IsDate(file[index]) : unit is null && IsCompactDate(file[index], names[index]));
        bool isNumber = first is not null && !isStamp && !parts.IsSpelledOut;
        if (isNumber)
        {
            reading.Use("time-unit");
            decimal? inHeader = TimeText.UnitInName(unitRow ?? "") ?? TimeText.UnitInName(names[index]);
            (_numbers, _isUnitInDoubt) = (NumberSpelling.Of(_place, first!.Value, unit, inHeader), unit is null && inHeader is null);
            IsUnix =
                _numbers is { Packed: null, IsSerial: false, JoinsDate: false }
                && _numbers.Seconds(first.Value) is { } time
                && TimeUnits.IsUnix(time);
        }

        bool isClock = parts.IsSpelledOut || _numbers.Packed is not null || (!isStamp && StampText.TryTimeOfDay(file[index], out _));
        _joinsDate = _place.HasDate && (isClock || _numbers.JoinsDate || (isStamp && (parts.IsChosen || HasNoDay(file[index]))));
        _stamps =
            _joinsDate || isStamp || _numbers.IsSerial
                ? new StampColumn(file, _place, _joinsDate ? parts.Date : [index], reading)
                : null;
        _midnights = isClock || _numbers.JoinsDate ? new Midnights(_place, _joinsDate, ClockIn) : null;
        _fractions = FractionColumns.Of(_place, isClock || HasStamps || IsUnix, NanosecondsIn);
        if (IsUnix || Zone is not null)
        {
            reading.Zones.Add(reading.Options.TimeZone ?? Zone.NameOf(0));
        }

        // A unit of 10^−n seconds is kept as a one and a scale of n.
        Places = isNumber && !HasStamps && !isClock && _fractions is null && _numbers.Unit <= 1 ? _numbers.Unit.Scale : -1;
        Tell();
    }

    public int Index { get; }

    /// <summary>The zone that the user named.</summary>
    public Zone? Zone { get; }

    public bool HasStamps => _stamps is not null;

    /// <summary>Whether the times are numbers that look like Unix time.</summary>
    public bool IsUnix { get; }

    /// <summary>For numbers in seconds or less, the places by which the point moves to give seconds. Otherwise −1.</summary>
    public int Places { get; }

    /// <summary>The offset from UTC that the last stamp stated, or 0.</summary>
    public int Offset => _stamps?.Offset ?? 0;

    /// <summary>A look at the rows of data that does not move the reader.</summary>
    public RowsAhead Ahead => _place.Ahead;

    /// <summary>The current row's time in seconds, which for a dated stamp is Unix time.</summary>
    /// <param name="count">Where the clock of the row's episode stands.</param>
    public decimal Seconds(ref MidnightCount count)
    {
        if (_stamps is not null)
        {
            (long whole, long nanoseconds) = ReadStamp(_stamps, ref count);
            return whole + new decimal((int)nanoseconds, 0, 0, isNegative: false, scale: 9);
        }

        decimal seconds = ClockIn(_file) ?? throw NotATime();
        if (IsUnix && Math.Abs(seconds) > LastUnixTime)
        {
            throw _file.Fault($"the time {Words.Quote(_file[Index])} is no Unix time in the first row's unit. Write all in one unit.");
        }

        seconds += _fractions is null ? 0 : _fractions.After(Stamp.Of(seconds % 1).Nanoseconds) / 1e9m;
        return _midnights is null ? seconds : seconds + ((long)Stamp.Day * _midnights.DaysAt(0, (double)seconds, ref count));
    }

    /// <summary>The current row's time in nanoseconds, for market data.</summary>
    public long Nanoseconds()
    {
        const long Most = long.MaxValue / 2 / Stamp.Second;
        if (_stamps is not null)
        {
            (long whole, long nanoseconds) = ReadStamp(_stamps, ref _count);
            return whole is >= 0 and < Most ? (whole * Stamp.Second) + nanoseconds : throw OutOfRange();
        }

        decimal seconds = Seconds(ref _count);
        if (_isUnitInDoubt && !IsUnix && seconds > 7 * Stamp.Day)
        {
            _isUnitInDoubt = false;
            _place.Reading.Warn(
                $"{_place} was read as seconds, but {Words.Quote(_file[Index])} is then neither a time of day nor a Unix time. "
                    + $"Give its unit with {OptionName.TimeUnit}, such as ms, or hhmmss if it packs hours, minutes and seconds."
            );
        }

        return seconds is >= 0 and < Most ? (long)Math.Round(seconds * Stamp.Second) : throw OutOfRange();
    }

    /// <summary>A model's unit belongs to the column that it was fitted with.</summary>
    private static TimeUnit? UnitOption(TimePlace place) =>
        place.Reading.Given.TimeUnit
        ?? (
            place.Reading.Options.TimeColumn is null || ColumnNames.FindDateAndTime(place.Names, place.Reading).Time == place.Index
                ? place.Reading.Options.TimeUnit
                : null
        );

    /// <summary>20240131 under a name with "date" or "day" in it, and 20240131093000 under any, without its seconds or with more.</summary>
    private static bool IsCompactDate(ReadOnlySpan<char> cell, string name) =>
        cell is ['1', '9', ..] or ['2', '0', ..]
        && (cell.IndexOf('.') is >= 0 and int point ? point : cell.Length) is var digits
        && (
            digits is 12 or 14 or 17 or 20 or 23
            || (cell.Length == 8 && (name.Contains("date", StringComparison.OrdinalIgnoreCase) || name is [.., 'D' or 'd', 'a', 'y']))
        )
        && StampText.IsDate(cell);

    /// <summary>Excel, pandas and others put a time of day on the first day of their calendars.</summary>
    private static bool HasNoDay(ReadOnlySpan<char> cell) =>
        StampText.TryParse(cell, StampOrder.Unknown, out Stamp stamp)
        && Stamp.DateOf(Stamp.DayOf(stamp.Seconds)) is { Year: 1899, Month: 12 } or { Year: 1900 or 1970, DayOfYear: 1 };

    private void Tell()
    {
        int[] parts = [.. _joinsDate || _place.Parts.IsSpelledOut ? _place.Parts.Columns : [], .. _fractions?.Columns ?? []];
        if (parts.Length > 0)
        {
            string columns = _place.Describe([.. parts.Append(Index).Distinct().Order()]);
            _place.Reading.Note($"{_file.Path}: the times were put together from {columns}.");
        }

        if (HasStamps)
        {
            _place.Reading.Use("date-order");
        }

        OtherClocks.Warn(_place, [Index, .. parts, .. _numbers.NeedsNoDate ? _place.Parts.Date : []], HasStamps || IsUnix);
    }

    /// <summary>A row's seconds, without any date, or null if they cannot be read.</summary>
    private decimal? ClockIn(RowReader rows)
    {
        if (_place.Parts.IsSpelledOut)
        {
            return _place.Parts.ClockIn(rows);
        }

        ReadOnlySpan<char> cell = rows.Number(Index);
        return decimal.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) ? _numbers.Seconds(number)
            : cell.ContainsAny(':', 's') && TimeText.TryParse(cell, out decimal seconds) ? seconds
            : StampText.TryTimeOfDay(cell, out Stamp time) ? time.Seconds + (time.Nanoseconds / 1e9m)
            : null;
    }

    private long? NanosecondsIn(RowReader rows) =>
        !_place.Parts.IsSpelledOut && StampText.TryParse(rows[Index], StampOrder.Unknown, out Stamp stamp) ? stamp.Nanoseconds
        : ClockIn(rows) is { } seconds ? Stamp.Of(seconds % 1).Nanoseconds
        : null;

    private (long Seconds, long Nanoseconds) ReadStamp(StampColumn stamps, ref MidnightCount count)
    {
        Stamp stamp = stamps.Parse();
        if (_joinsDate)
        {
            (Stamp time, long day) = (TimeOfDay(), Stamp.DayOf(stamp.Seconds));
            stamp = time with { Seconds = ((day + (_midnights?.DaysAt(day, time.Seconds, ref count) ?? 0)) * Stamp.Day) + time.Seconds };
        }

        (long carried, long nanoseconds) = Math.DivRem(stamp.Nanoseconds + (_fractions?.After(stamp.Nanoseconds) ?? 0), Stamp.Second);
        return (stamps.Instant(stamp) + carried, nanoseconds);
    }

    private Stamp TimeOfDay() =>
        StampText.TryTimeOfDay(_file[Index], out Stamp time) ? time
        : _midnights is null && StampText.TryParse(_file[Index], StampOrder.Unknown, out time)
            ? time with { Seconds = time.Seconds - (Stamp.DayOf(time.Seconds) * Stamp.Day) }
        : ClockIn(_file) is >= 0 and <= NumberSpelling.LongestDay and { } seconds ? Stamp.Of(seconds)
        : throw NotATime();

    private InputException OutOfRange() =>
        _file.Fault(
            $"the time {Words.Quote(_file[Index])} does not fall from 1970 to 2115. Correct it, or give its unit with "
                + $"{OptionName.TimeUnit}."
        );

    private InputException NotATime() =>
        _file.Fault(
            _place.Parts.IsSpelledOut
                ? $"the row {Words.Quote(_file.Raw)} has no time of day in {_place.Describe(_place.Parts.Columns)}. Correct it."
            : _file[Index].IsEmpty ? "the time is empty. Give every row one."
            : _numbers.Packed is not null || _numbers.JoinsDate
                ? $"the time is {Words.Quote(_file[Index])}, which is no time of day"
                    + $"{(_numbers.Packed is { } clock ? " as " + clock.Layout : "")}. "
                    + $"Correct it, or give the unit with {OptionName.TimeUnit}."
            : $"the time is {Words.Quote(_file[Index])}. Write all times in one way, such as 34200.5, 09:30:00.5 or 2024-01-31 09:30:00.5."
        );
}

/// <summary>Where one episode's clock stands: its last row's date and time of day, and the days to add to that date.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct MidnightCount(long Day, double Clock, int Days, bool IsStarted = true);
