using System.Runtime.InteropServices;
using Hawkline.Events.Columns;

namespace Hawkline.Events;

/// <summary>
/// An unbroken span of observed time, as offsets from the series' origin, and the rows [FirstRow, EndRow) that are scored in it.
/// </summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Interval(double From, double To, int FirstRow, int EndRow)
{
    /// <summary>The series' window less its halts.</summary>
    public static Interval[] AllOf(EventSeries series)
    {
        int first = series.FirstRow,
            end = series.EndRow;
        if (series.Rows == 0 || !series.TryGetColumn(EventSeries.HaltedColumn, out Column? column))
        {
            return [new Interval(series.From, series.To, first, end)];
        }

        var intervals = new List<Interval>();
        bool halted = column.NumberAt(Math.Max(0, first - 1)) != 0;
        double from = series.From;
        ReadOnlySpan<double> times = series.Times;
        for (int row = first; row < end; row++)
        {
            bool lastAtItsTime = row + 1 == end || times[row + 1] != times[row];
            if (lastAtItsTime && (column.NumberAt(row) != 0) != halted)
            {
                if (!halted)
                {
                    intervals.Add(new Interval(from, times[row], first, row + 1));
                }

                (halted, from, first) = (!halted, times[row], row + 1);
            }
        }

        return halted ? [.. intervals] : [.. intervals, new Interval(from, series.To, first, end)];
    }

    /// <summary>The rows [First, End) that hold during it, from the one in force at its start. The series must have a row.</summary>
    public (int First, int End) RowsInForce() => (Math.Max(0, FirstRow - 1), Math.Max(1, EndRow));

    /// <summary>Its seconds for which one of those rows holds. It is zero if the next row has the same time.</summary>
    public double Duration(ReadOnlySpan<double> times, int row) =>
        (row + 1 < EndRow ? times[row + 1] : To) - (row == 0 || row < FirstRow ? From : times[row]);
}
