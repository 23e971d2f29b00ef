using System.Runtime.InteropServices;
using Hawkline.Events.Columns;

namespace Hawkline.Events.Encodings;

/// <summary>
/// The share of observed time that a column spends at each of its values, which are in rising order.
/// Weighting by time makes it the same for every scheme, and for any number of rows that repeat a value.
/// </summary>
internal sealed record TimeShares(double[] Values, double[] Shares)
{
    public double Mean => Values.Zip(Shares, (value, share) => value * share).Sum();

    /// <summary>
    /// Counts the time between each episode's first row and its last. A stride above 1 takes only every n-th row, to bound the memory.
    /// </summary>
    public static TimeShares Of(IReadOnlyList<EventSeries> episodes, string column, int stride = 1)
    {
        var times = new Dictionary<double, double>();
        double total = 0,
            held = 0;
        foreach (EventSeries episode in episodes.Where(episode => episode.Rows > 0))
        {
            Column source = episode.GetColumn(column);
            ReadOnlySpan<double> clock = episode.Times;
            held = source.NumberAt(Math.Max(0, episode.FirstRow - 1));
            foreach (Interval interval in episode.Intervals)
            {
                for (int row = Math.Max(0, interval.FirstRow - 1); row < Math.Min(interval.EndRow, clock.Length - 1); row += stride)
                {
                    if (Math.Min(clock[row + 1], interval.To) - Math.Max(clock[row], interval.From) is > 0 and double time)
                    {
                        CollectionsMarshal.GetValueRefOrAddDefault(times, source.NumberAt(row), out _) += time;
                        total += time;
                    }
                }
            }
        }

        if (total == 0)
        {
            return new TimeShares([held], [1]);
        }

        double[] values = [.. times.Keys];
        Array.Sort(values);
        return new TimeShares(values, Array.ConvertAll(values, value => times[value] / total));
    }

    /// <summary>The smallest value at or below which the column spends this share of the time.</summary>
    public double Quantile(double share)
    {
        int at = 0;
        for (double sum = Shares[0]; sum < share && at + 1 < Values.Length; sum += Shares[at])
        {
            at++;
        }

        return Values[at];
    }
}
