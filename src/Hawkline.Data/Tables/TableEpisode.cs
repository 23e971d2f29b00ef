using System.Runtime.CompilerServices;
using Hawkline.Data.Clocks;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Data.Tables;

/// <summary>The rows of one episode of a table, as they are read.</summary>
/// <param name="clock">Reads its times.</param>
/// <param name="all">The times of all the table's rows, each after its own episode's origin.</param>
internal sealed class TableEpisode(TableClock clock, ChunkedList<double> all)
{
    /// <summary>Its rows, once they no longer follow each other in the table.</summary>
    private List<int>? _rows;
    private int _first,
        _count;
    private double _last,
        _latest = double.NegativeInfinity;
    private bool _rises;

    /// <summary>The first line whose time is before the one above it, or 0.</summary>
    public int LineOutOfOrder { get; private set; }

    /// <summary>The rows whose time is before that of some row above them.</summary>
    public int Late { get; private set; }

    public bool IsNewestFirst => LineOutOfOrder > 0 && !_rises;

    public TableClock Clock => clock;

    /// <summary>Takes the times of the table's next rows, which follow each other in the file from this line on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> times, int line)
    {
        (double last, double latest, bool rises) = (_count > 0 ? _last : times[0], _latest, false);
        for (int at = 0; at < times.Length; last = times[at++])
        {
            rises |= times[at] > last;
            if (times[at] >= latest)
            {
                latest = times[at];
            }
            else if (Late++ == 0)
            {
                LineOutOfOrder = line + at;
            }
        }

        _first = _count == 0 ? all.Count : _first;
        _rows ??= _first + _count == all.Count ? null : [.. Enumerable.Range(_first, _count)];
        _rows?.AddRange(Enumerable.Range(all.Count, times.Length));
        (_last, _latest, _rises, _count) = (last, latest, _rises || rises, _count + times.Length);
        all.AddRange(times);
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
        (bool isWhole, int first) = (_count == all.Count, _first);
        int[]? order = _rows?.ToArray();
        double[] times = isWhole ? all.ToArray() : Pick(order, row => all[row]);
        (decimal origin, short[] codes) = (clock.Origin, types.Codes);
        if (LineOutOfOrder > 0)
        {
            order = Array.ConvertAll(Sort(times, cancellation), row => _rows?[row] ?? first + row);

            // The origin is that of the first row in the file. Moving it gives the very times of the file in order.
            decimal shift = EventSeries.OriginFor(origin + TimeText.ToDecimal(times[0])) - origin;
            origin += shift;
            for (int row = 0; shift != 0 && row < times.Length; row++)
            {
                cancellation.ThrowIfCancellationRequested();
                times[row] = TimeText.ToDouble(TimeText.ToDecimal(times[row]) - shift);
            }
        }

        if (order is not null || !isWhole)
        {
            codes = Pick(order, row => types.Codes[row]);
            columns = columns.Length == 0 ? columns : Picked(columns, order, first, _count);
        }

        Zone? zone = dated ? clock.Zone : null;
        long day = zone is not null ? zone.DayAt((long)Math.Floor(origin + TimeText.ToDecimal(times[0]))) : 0;
        return new EventSeries(name, fromMidnight ? origin - zone!.Midnight(day) : origin, times, codes, types.Names, columns, window: null)
        {
            Date = dated ? Stamp.DateOf(day) : null,
        };
    }

    private static Column[] Picked(Column[] columns, int[]? order, int first, int count)
    {
        Func<int, int> rowAt = row => order?[row] ?? first + row;
        return Array.ConvertAll<Column, Column>(columns, column => new PickedColumn(column, count, rowAt));
    }

    /// <summary>A value for each of these rows of the table, or else for the episode's own unbroken run of them.</summary>
    private T[] Pick<T>(int[]? order, Func<int, T> valueAt)
    {
        var values = new T[_count];
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = valueAt(order?[row] ?? _first + row);
        }

        return values;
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
