using Hawkline.Events;
using Hawkline.Numerics;

namespace Hawkline.Empirical;

/// <summary>The events of one unbroken span of observed time.</summary>
/// <param name="series">Its rows in the interval are all events.</param>
/// <param name="interval">The span and its rows.</param>
/// <param name="counts">The events of each type.</param>
internal sealed class EventRun(EventSeries series, Interval interval, int[] counts)
{
    /// <summary>The span's start, on the same clock as the times.</summary>
    public double From => interval.From;

    public double To => interval.To;

    public double Length => To - From;

    public int Events => interval.EndRow - interval.FirstRow;

    public ReadOnlySpan<double> Times => series.Times[interval.FirstRow..interval.EndRow];

    public ReadOnlySpan<short> Codes => series.Codes[interval.FirstRow..interval.EndRow];

    public int[] Counts => counts;

    /// <summary>The mean intensity of each type in this span.</summary>
    public double[] Rates() => Array.ConvertAll(Counts, count => count / Length);

    /// <summary>How many events come strictly before the time.</summary>
    public int RowsBefore(double time) => Sorted.CountBelow(Times, time);

    /// <summary>The first event that passes a test which all later ones pass too.</summary>
    public int First(Func<double, bool> test)
    {
        (int low, int high) = (0, Events);
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = test(Times[middle]) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
