using Hawkline.Events;
using Hawkline.Numerics;

namespace Hawkline.Empirical;

/// <summary>The events of one unbroken span of observed time.</summary>
/// <param name="series">Its rows in the stretch are all events.</param>
/// <param name="stretch">The span and its rows.</param>
/// <param name="counts">The events of each type.</param>
internal sealed class EventRun(EventSeries series, Stretch stretch, int[] counts)
{
    /// <summary>The span's start, on the same clock as the times.</summary>
    public double From => stretch.From;

    public double To => stretch.To;

    public double Length => To - From;

    public int Events => stretch.EndRow - stretch.FirstRow;

    public ReadOnlySpan<double> Times => series.Times[stretch.FirstRow..stretch.EndRow];

    public ReadOnlySpan<short> Codes => series.Codes[stretch.FirstRow..stretch.EndRow];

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
