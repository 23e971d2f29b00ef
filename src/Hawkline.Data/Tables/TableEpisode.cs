using System.Runtime.CompilerServices;
using Hawkline.Data.Clocks;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Data.Tables;

/// <summary>The rows of one episode of a table, as they are read.</summary>
/// <param name="clock">Reads its times.</param>
/// <param name="isWhole">Whether it is the whole table, so that its rows need no list.</param>
/// <param name="expectedRows">How many rows are likely to come, or 0.</param>
internal sealed class TableEpisode(TableClock clock, bool isWhole, int expectedRows)
{
    private readonly ChunkedList<double> _times = new(expectedRows);
    private readonly ChunkedList<int> _rows = new();
    private bool _rises;

    /// <summary>The first line whose time is before the one above it, or 0.</summary>
    public int LineOutOfOrder { get; private set; }

    public bool IsNewestFirst => LineOutOfOrder > 0 && !_rises;

    public TableClock Clock => clock;

    /// <summary>Takes the times of rows that follow each other in the table and in the file, from this row and this line on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> times, int row, int line)
    {
        (double last, bool rises) = (_times.Count > 0 ? _times[_times.Count - 1] : times[0], false);
        for (int at = 0; at < times.Length; last = times[at++])
        {
            rises |= times[at] > last;
            if (times[at] < last && LineOutOfOrder == 0)
            {
                LineOutOfOrder = line + at;
            }

            if (!isWhole)
            {
                _rows.Add(row + at);
            }
        }

        _rises |= rises;
        _times.AddRange(times);
    }

    /// <summary>The rows in time order. Tied rows keep their order, unless all are newest first.</summary>
    /// <param name="name">What to call the series.</param>
    /// <param name="types">The whole table's types.</param>
    /// <param name="columns">The whole table's columns.</param>
    /// <param name="dated">Whether the times are Unix time.</param>
    /// <param name="fromMidnight">Whether to count them from the midnight before the first.</param>
    /// <param name="cancellation">Stops the work.</param>
    public EventSeries ToSeries(string name, Labels types, Column[] columns, bool dated, bool fromMidnight, CancellationToken cancellation)
    {
        (double[] times, decimal origin, short[] codes) = (_times.ToArray(), clock.Origin, types.Codes);
        int[]? order = isWhole ? null : _rows.ToArray();
        if (LineOutOfOrder > 0)
        {
            int[] sorted = Sort(times, cancellation);
            order = isWhole ? sorted : Array.ConvertAll(sorted, row => _rows[row]);

            // The origin is that of the first row in the file. Moving it gives the very times of the file in order.
            decimal shift = EventSeries.OriginFor(origin + TimeText.ToDecimal(times[0])) - origin;
            origin += shift;
            for (int row = 0; shift != 0 && row < times.Length; row++)
            {
                cancellation.ThrowIfCancellationRequested();
                times[row] = TimeText.ToDouble(TimeText.ToDecimal(times[row]) - shift);
            }
        }

        if (order is not null)
        {
            codes = Array.ConvertAll(order, row => types.Codes[row]);
            columns = Array.ConvertAll<Column, Column>(columns, column => new PickedColumn(column, order.Length, row => order[row]));
        }

        Zone zone = clock.Zone;
        long day = dated ? zone.DayAt((long)Math.Floor(origin + TimeText.ToDecimal(times[0]))) : 0;
        return new EventSeries(name, fromMidnight ? origin - zone.Midnight(day) : origin, times, codes, types.Names, columns, window: null)
        {
            Date = dated ? Stamp.DateOf(day) : null,
        };
    }

    /// <summary>Sorts the times in place, and returns the row that each came from.</summary>
    private int[] Sort(double[] times, CancellationToken cancellation)
    {
        int[] rows = [.. Enumerable.Range(0, times.Length)];
        if (IsNewestFirst)
        {
            Array.Reverse(times);
            Array.Reverse(rows);
            return rows;
        }

        Array.Sort(times, rows);
        for (int first = 0, end = 1; end <= times.Length; end++)
        {
            // The framework's sort is not stable.
            if (end == times.Length || times[end] != times[first])
            {
                cancellation.ThrowIfCancellationRequested();
                rows.AsSpan(first..end).Sort();
                first = end;
            }
        }

        return rows;
    }
}
