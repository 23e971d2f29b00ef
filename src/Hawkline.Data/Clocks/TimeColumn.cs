using System.Globalization;
using Hawkline.Data.Rows;
using Hawkline.Data.Sources;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Data.Clocks;

/// <summary>
/// A column of times in any spelling: numbers in some unit, times of day, or dated stamps. Its first cell settles which, and a time
/// of day takes its date from a column <c>date</c> if there is one.
/// </summary>
internal sealed class TimeColumn
{
    private readonly RowReader _file;
    private readonly StampColumn? _stamps;
    private readonly bool _joinsDate;
    private readonly decimal _unit = 1;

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
        ReadOnlySpan<char> cell = file[index];
        bool isNumber = decimal.TryParse(file.Number(index), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal first);
        int date = ColumnNames.FindAny(names, "date", "tradedate", "day");

        // A model's unit belongs to the column that it was fitted with.
        TimeUnit? unit = reading.Given.TimeUnit
            ?? (
                reading.Options.TimeColumn is null || ColumnNames.Find(names, reading.Options.TimeColumn) == index
                    ? reading.Options.TimeUnit
                    : null
            );
        if (isNumber ? unit is null && IsCompactDate(cell, names[index]) : StampText.IsDate(cell))
        {
            _stamps = new StampColumn(source, file, index, reading);
        }
        else if (date >= 0 && date != index && StampText.TryTimeOfDay(cell, out _) && StampText.IsDate(file[date]))
        {
            (_stamps, _joinsDate) = (new StampColumn(source, file, date, reading), true);
            reading.Note($"{file.Path}: the times of day were joined to the dates in column {Words.Quote(names[date])}.");
        }
        else if (isNumber)
        {
            _unit = TimeUnits.Settle(
                first,
                TimeText.UnitInName(unitRow ?? "") ?? TimeText.UnitInName(names[index]),
                unit,
                file.Path,
                isVendors ? reading.Quiet() : reading
            );
            IsUnix = Math.Abs(first) < 1e22m && TimeUnits.IsUnix(first * _unit);
        }

        if (IsUnix || Zone is not null)
        {
            reading.Zones.Add(reading.Options.TimeZone ?? Zone.NameOf(0));
        }

        // A unit of 10^−n seconds is kept as a one and a scale of n.
        Places = _stamps is null && isNumber && _unit <= 1 ? _unit.Scale : -1;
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

    /// <summary>The current row's time in seconds, which for a dated stamp is Unix time.</summary>
    public decimal Seconds()
    {
        if (_stamps is not null)
        {
            (long whole, int nanoseconds) = ReadStamp(_stamps);
            return whole + new decimal(nanoseconds, 0, 0, isNegative: false, scale: 9);
        }

        ReadOnlySpan<char> cell = _file.Number(Index);
        return decimal.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            ? (double)Math.Abs(number) * (double)_unit < EventSeries.LargestTime
                ? number * _unit
                : throw NotATime()
            : cell.ContainsAny(':', 's') && TimeText.TryParse(cell, out decimal seconds)
                ? seconds
                : StampText.TryTimeOfDay(cell, out Stamp time)
                    ? time.Seconds + (time.Nanoseconds / 1e9m)
                    : throw NotATime();
    }

    /// <summary>The current row's time in nanoseconds, for market data.</summary>
    public long Nanoseconds()
    {
        const long Most = long.MaxValue / 2 / Stamp.Second;
        if (_stamps is not null)
        {
            (long whole, int nanoseconds) = ReadStamp(_stamps);
            return whole is >= 0 and < Most ? (whole * Stamp.Second) + nanoseconds : throw OutOfRange();
        }

        return Seconds() is >= 0 and < Most and decimal seconds ? (long)Math.Round(seconds * Stamp.Second) : throw OutOfRange();
    }

    /// <summary>20240131 under a name with "date" in it, and 20240131093000 under any.</summary>
    private static bool IsCompactDate(ReadOnlySpan<char> cell, string name) =>
        cell is ['1', '9', ..] or ['2', '0', ..]
        && (cell.IndexOf('.') is >= 0 and int point ? point : cell.Length) is var digits
        && (digits == 14 || (cell.Length == 8 && name.Contains("date", StringComparison.OrdinalIgnoreCase)))
        && StampText.IsDate(cell);

    private (long, int) ReadStamp(StampColumn stamps) =>
        !_joinsDate ? stamps.Read()
        : StampText.TryTimeOfDay(_file[Index], out Stamp time) ? stamps.Read(time)
        : throw NotATime();

    private InputException OutOfRange() =>
        _file.Fault(
            $"the time {Words.Quote(_file[Index])} does not fall from 1970 to 2115. Correct it, or give its unit with --time-unit."
        );

    private InputException NotATime() =>
        _file.Fault(
            _file[Index].IsEmpty
                ? "the time is empty. Give every row one."
                : $"the time is {Words.Quote(_file[Index])}. Write all times in one way, such as 34200.5, "
                    + "09:30:00.5 or 2024-01-31 09:30:00.5."
        );
}
