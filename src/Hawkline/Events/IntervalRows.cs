namespace Hawkline.Events;

/// <summary>The rows whose values hold during a <see cref="Interval"/>, from the one in force at its start.</summary>
internal static class IntervalRows
{
    /// <summary>The rows [First, End). The series must have a row.</summary>
    public static (int First, int End) RowsInForce(this Interval interval) =>
        (Math.Max(0, interval.FirstRow - 1), Math.Max(1, interval.EndRow));

    /// <summary>The seconds of the interval for which one of those rows holds. It is zero if the next row has the same time.</summary>
    public static double Duration(this Interval interval, ReadOnlySpan<double> times, int row) =>
        (row + 1 < interval.EndRow ? times[row + 1] : interval.To) - (row == 0 || row < interval.FirstRow ? interval.From : times[row]);
}
