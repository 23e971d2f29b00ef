using Hawkline.Data.Rows;
using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Clocks;

/// <summary>Turns the dated stamps of one file into Unix time. Their dates may stand in a column of their own.</summary>
/// <param name="source">The file, which is read ahead where a date leaves day and month open.</param>
/// <param name="file">Its rows.</param>
/// <param name="column">The column that holds the dates.</param>
/// <param name="reading">The options, and where notes go.</param>
internal sealed class StampColumn(Source source, RowReader file, int column, Reading reading)
{
    /// <summary>How far rows may be out of order before a repeated hour is taken to have begun again.</summary>
    private const int Slack = 60;

    private readonly Zone? _zone = Zone.Named(reading.Options.TimeZone);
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

    /// <summary>The current row's Unix time. A time of day, if one is given, takes the place of the stamp's own.</summary>
    public (long Seconds, int Nanoseconds) Read(Stamp? timeOfDay = null)
    {
        Stamp stamp = Parse();
        if (timeOfDay is { } time)
        {
            stamp = time with { Seconds = (Stamp.DayOf(stamp.Seconds) * Stamp.Day) + time.Seconds };
        }

        if (_zone is null && stamp.Offset is { } stated && (_hasOffsets is null || stated != Offset))
        {
            reading.Zones.Add(Zone.NameOf(stated));
        }

        if (_zone is null && (_hasOffsets ??= stamp.Offset is not null) != stamp.Offset is not null)
        {
            throw file.Fault(
                "some times state their offset from UTC, and some do not. Give the zone of those that do not with --time-zone."
            );
        }

        long instant =
            stamp.Offset is not null || _zone is null ? stamp.Seconds - (Offset = stamp.Offset ?? 0) : InZone(stamp.Seconds, _zone);
        return (instant, stamp.Nanoseconds);
    }

    /// <summary>In the hour that repeats, the order of the rows decides.</summary>
    private long InZone(long wall, Zone zone)
    {
        (long early, long late) = zone.Instants(wall)
            ?? throw file.Fault(
                $"this time does not exist in {reading.Options.TimeZone}, where the clocks went forward. "
                    + "Give the file's own zone with --time-zone."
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

    private Stamp Parse()
    {
        ReadOnlySpan<char> cell = file[column];
        if (!StampText.TryParse(cell, _order, out Stamp stamp))
        {
            throw file.Fault(
                cell.IsEmpty ? "the date is empty. Give every row one."
                : StampText.IsDate(cell)
                    ? $"the date {Words.Quote(cell)} does not fit the order of day, month and year. Give --date-order dmy, mdy or ymd."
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
                + "If that is wrong, give --date-order dmy, mdy or ymd."
        );
        return Parse();
    }

    /// <summary>The order that some date shows. Where all rows have one date, either order gives the same times.</summary>
    private StampOrder LookAhead(string cell, Stamp first)
    {
        using RowReader rows = RowFiles.Open(source, reading.Quiet());
        bool oneDay = true;
        while (rows.MoveNext())
        {
            if (column < rows.Count && StampText.TryParse(rows[column], StampOrder.Unknown, out Stamp stamp))
            {
                if (stamp.Order != StampOrder.Unknown)
                {
                    return stamp.Order;
                }

                oneDay &= Stamp.DayOf(stamp.Seconds) == Stamp.DayOf(first.Seconds);
            }
        }

        return oneDay && _zone is null
            ? StampOrder.DayFirst
            : throw file.Fault(
                $"{Words.Quote(cell)} may have the day or the month first, and no row shows which. Give --date-order dmy or mdy."
            );
    }
}
