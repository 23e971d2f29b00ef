using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Clocks;

/// <summary>Reads the dates of one file, with any times in their cells, and turns them into Unix time.</summary>
/// <param name="file">The rows, standing on the first of data.</param>
/// <param name="place">The column of times, and the rows that are read ahead where a date leaves day and month open.</param>
/// <param name="columns">The column that holds the dates, or those of year, month and day.</param>
/// <param name="reading">The options, and where notes go.</param>
internal sealed class StampColumn(RowReader file, TimePlace place, int[] columns, Reading reading)
{
    /// <summary>How far rows may be out of order before a repeated hour is taken to have begun again.</summary>
    private const int Slack = 60;

    private readonly Zone? _zone = Zone.Named(reading.Options.TimeZone);
    private readonly bool _isSerial = !StampText.IsDate(file[columns[0]]) && TimeParts.NumberIn(file, columns[0]) is not null;
    private StampOrder _order = reading.Options.DateOrder switch
    {
        DateOrder.DayFirst => StampOrder.DayFirst,
        DateOrder.MonthFirst => StampOrder.MonthFirst,
        DateOrder.YearFirst => StampOrder.YearFirst,
        _ => StampOrder.Unknown,
    };
    private long? _previous;
    private bool _isFalling;
    private bool? _hasOffsets;

    /// <summary>The offset from UTC that the last stamp stated, or 0.</summary>
    public int Offset { get; private set; }

    /// <summary>The whole seconds of Unix time at a stamp of the current row.</summary>
    public long Instant(Stamp stamp)
    {
        if (_zone is null && stamp.Offset is { } stated && (_hasOffsets is null || stated != Offset))
        {
            reading.Zones.Add(Zone.NameOf(stated));
        }

        if (_zone is null && (_hasOffsets ??= stamp.Offset is not null) != stamp.Offset is not null)
        {
            throw file.Fault(
                $"some times state their offset from UTC, and some do not. Give the zone of those that do not with {OptionName.TimeZone}."
            );
        }

        return stamp.Offset is not null || _zone is null ? stamp.Seconds - (Offset = stamp.Offset ?? 0) : InZone(stamp.Seconds, _zone);
    }

    /// <summary>In the hour that repeats, the order of the rows decides.</summary>
    private long InZone(long wall, Zone zone)
    {
        (long early, long late) = zone.Instants(wall)
            ?? throw file.Fault(
                $"this time does not exist in {reading.Options.TimeZone}, where the clocks went forward. "
                    + $"Give the file's own zone with {OptionName.TimeZone}."
            );
        long instant = _isFalling ? (late <= _previous + Slack ? late : early) : (early < _previous - Slack ? late : early);
        if (early == late)
        {
            _isFalling = Math.Abs(instant - (_previous ?? instant)) > Slack ? instant < _previous : _isFalling;
        }
        else
        {
            reading.Note($"{file.Path}: an hour repeats where the clocks went back, and its times were placed by the order of the rows.");
        }

        _previous = instant;
        return instant;
    }

    /// <summary>The current row's date, with the time of day if its cell has one.</summary>
    public Stamp Parse()
    {
        if (columns.Length == 1 && !_isSerial)
        {
            return ParseText();
        }

        Stamp? stamp = columns.Length > 1
            ? (TimeParts.DayIn(file, columns) is { } day ? Stamp.Of(day * Stamp.Day) : null)
            : SerialDays.ToStamp(TimeParts.NumberIn(file, columns[0]) ?? 0);
        return stamp
            ?? throw file.Fault(
                $"{Words.Quote(string.Join(' ', columns.Select(column => file[column].ToString())))} in {place.Describe(columns)} "
                    + "is no date. Correct it, or write all dates as in 2024-01-31."
            );
    }

    private Stamp ParseText()
    {
        ReadOnlySpan<char> cell = file[columns[0]];
        if (!StampText.TryParse(cell, _order, out Stamp stamp))
        {
            throw file.Fault(
                cell.IsEmpty ? "the date is empty. Give every row one."
                : StampText.IsDate(cell)
                    ? $"the date {Words.Quote(cell)} does not fit the order of day, month and year. Give {OptionName.DateOrder} dmy, mdy "
                        + "or ymd."
                : $"the date is {Words.Quote(cell)}. Write it as the others are, or as in 2024-01-31 09:30:00.5."
            );
        }

        if (_order != StampOrder.Unknown || (stamp.Order == StampOrder.Unknown && !stamp.IsAmbiguous))
        {
            return stamp;
        }

        _order = stamp.IsAmbiguous ? LookAhead(cell.ToString(), stamp) : stamp.Order;
        reading.Note(
            $"{file.Path}: dates such as {Words.Quote(cell)} were read with the {(_order == StampOrder.DayFirst ? "day" : "month")} first. "
                + $"If that is wrong, give {OptionName.DateOrder} dmy, mdy or ymd."
        );
        return ParseText();
    }

    /// <summary>The order that some date shows. Where all rows have one date, either order gives the same times.</summary>
    private StampOrder LookAhead(string cell, Stamp first)
    {
        (bool oneDay, StampOrder shown) = (true, StampOrder.Unknown);
        place.Ahead.Scan(rows =>
        {
            if (StampText.TryParse(rows[columns[0]], StampOrder.Unknown, out Stamp stamp))
            {
                (oneDay, shown) = (oneDay && Stamp.DayOf(stamp.Seconds) == Stamp.DayOf(first.Seconds), stamp.Order);
            }

            return shown == StampOrder.Unknown;
        });
        return shown != StampOrder.Unknown ? shown
            : oneDay && _zone is null ? StampOrder.DayFirst
            : throw file.Fault(
                $"{Words.Quote(cell)} may have the day or the month first, and no row shows which. Give {OptionName.DateOrder} dmy or mdy."
            );
    }
}
