using Hawkline.Events;

namespace Hawkline.Empirical;

/// <summary>The time and the events that fall to each class of the book, such as a state or a bin of the imbalance.</summary>
/// <param name="Times">The seconds spent in each class.</param>
/// <param name="Before">By type, then by the class that the event saw.</param>
/// <param name="After">By type, then by the class that the event left.</param>
internal sealed record BookTally(double[] Times, double[][] Before, double[][] After)
{
    private const int RowsBetweenChecks = 1 << 18;

    /// <param name="episodes">Episodes whose type codes agree.</param>
    /// <param name="classes">How many there are.</param>
    /// <param name="classify">For an episode, each row's class.</param>
    /// <param name="cancellation">Stops the count.</param>
    public static BookTally Of(
        IReadOnlyList<EventSeries> episodes,
        int classes,
        Func<EventSeries, Func<int, int>> classify,
        CancellationToken cancellation
    )
    {
        double[][] Table() => [.. episodes[0].Types.Select(_ => new double[classes])];
        var tally = new BookTally(new double[classes], Table(), Table());
        foreach (EventSeries episode in episodes)
        {
            Func<int, int> classAt = classify(episode);
            foreach (Interval interval in episode.Intervals)
            {
                tally.Add(episode, interval, classAt, cancellation);
            }
        }

        return tally;
    }

    /// <summary>The class that has all the time and every event, if one does.</summary>
    public int? OnlyClass() =>
        Enumerable.Range(0, Times.Length).Where(at => Times[at] > 0 || After.Any(counts => counts[at] > 0)).ToArray() is [int only]
            ? only
            : null;

    public double[] TimeShares()
    {
        double all = Times.Sum();
        return Array.ConvertAll(Times, time => time / all);
    }

    /// <summary>The empirical intensity: events that saw each class, over the time spent in it. NaN where that is none.</summary>
    public double[] Rates(int type) => [.. Before[type].Zip(Times, (count, time) => time > 0 ? count / time : double.NaN)];

    /// <summary>The joint distribution of an event's type and the class that it left, as [type][class].</summary>
    public double[][] Joint()
    {
        double events = Math.Max(1, After.Sum(counts => counts.Sum()));
        return Array.ConvertAll(After, counts => Array.ConvertAll(counts, count => count / events));
    }

    private void Add(EventSeries episode, Interval interval, Func<int, int> classAt, CancellationToken cancellation)
    {
        ReadOnlySpan<double> times = episode.Times;
        ReadOnlySpan<short> codes = episode.Codes;
        int held = classAt(Math.Max(0, interval.FirstRow - 1)),
            seen = held;
        double since = interval.From;
        for (int row = interval.FirstRow; row < interval.EndRow; row++)
        {
            if (row % RowsBetweenChecks == 0)
            {
                cancellation.ThrowIfCancellationRequested();
            }

            if (times[row] > since)
            {
                Times[held] += times[row] - since;
                (seen, since) = (held, times[row]);
            }

            held = classAt(row);
            if (codes[row] != EventSeries.NoType)
            {
                Before[codes[row]][seen]++;
                After[codes[row]][held]++;
            }
        }

        Times[held] += interval.To - since;
    }
}
