namespace Hawkline.Events;

/// <summary>The rows whose values hold during a <see cref="Stretch"/>, from the one in force at its start.</summary>
internal static class StretchRows
{
    /// <summary>The rows [First, End). The series must have a row.</summary>
    public static (int First, int End) RowsInForce(this Stretch stretch) =>
        (Math.Max(0, stretch.FirstRow - 1), Math.Max(1, stretch.EndRow));

    /// <summary>The seconds of the stretch for which one of those rows holds. It is zero if the next row has the same time.</summary>
    public static double Duration(this Stretch stretch, ReadOnlySpan<double> times, int row) =>
        (row + 1 < stretch.EndRow ? times[row + 1] : stretch.To) - (row == 0 || row < stretch.FirstRow ? stretch.From : times[row]);
}
