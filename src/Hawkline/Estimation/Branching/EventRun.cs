namespace Hawkline.Estimation.Branching;

/// <summary>The events of one unbroken span of observed time.</summary>
/// <param name="From">The span's start, on the same clock as the times.</param>
/// <param name="To">The span's end.</param>
/// <param name="Times">The events' times, and then infinity, which ends every search.</param>
/// <param name="Codes">Each event's type.</param>
/// <param name="Counts">The events of each type.</param>
internal sealed record EventRun(double From, double To, double[] Times, short[] Codes, int[] Counts)
{
    public double Length => To - From;

    public int Events => Times.Length - 1;

    /// <summary>The mean intensity of each type in this span.</summary>
    public double[] Rates() => Array.ConvertAll(Counts, count => count / Length);

    /// <summary>How many events come strictly before the time.</summary>
    public int RowsBefore(double time) => First(each => each >= time);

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
