namespace Hawkline.Numerics;

/// <summary>Searches in rising numbers, among which there may be equal ones.</summary>
internal static class Sorted
{
    /// <summary>How many of the values lie strictly below the limit.</summary>
    public static int CountBelow(ReadOnlySpan<double> values, double limit)
    {
        (int low, int high) = (0, values.Length);
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = values[middle] < limit ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
