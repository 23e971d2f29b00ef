using Hawkline.Events;
using MathNet.Numerics.Statistics;

namespace Hawkline.Empirical;

/// <summary>The times from one event to the next. None spans a halt or two episodes.</summary>
internal sealed class WaitingTimes
{
    private const int BinsInDecade = 8;

    /// <param name="name">What the events are called.</param>
    /// <param name="waits">In any order. They are shuffled, and not kept.</param>
    /// <param name="clockStep">The step of the data's clock.</param>
    public WaitingTimes(string name, double[] waits, double clockStep)
    {
        (double shortest, double longest, double sum) = (double.PositiveInfinity, 0, 0);
        foreach (double wait in waits)
        {
            (shortest, longest, sum) = (wait > 0 ? Math.Min(shortest, wait) : shortest, Math.Max(longest, wait), sum + wait);
        }

        (Name, Count, Mean, Shortest, Longest) = (name, waits.Length, sum / waits.Length, shortest, longest);
        Edges = longest > 0 ? LagBins.Edges(shortest, longest, BinsInDecade, clockStep) : [];
        Counts = new double[Math.Max(0, Edges.Length - 1)];
        foreach (double wait in waits)
        {
            if (wait > 0)
            {
                Counts[LagBins.Bin(Edges, wait)]++;
            }
        }

        Median = ArrayStatistics.MedianInplace(waits);
    }

    public string Name { get; }

    /// <summary>Those of zero included.</summary>
    public int Count { get; }

    public double Mean { get; }

    public double Median { get; }

    /// <summary>The shortest above zero, or infinity.</summary>
    public double Shortest { get; }

    public double Longest { get; }

    public double[] Edges { get; }

    /// <summary>The waits above zero in each bin.</summary>
    public double[] Counts { get; }

    /// <summary>The median of a Poisson process with the same rate.</summary>
    public double PoissonMedian => Mean * Math.Log(2);

    /// <summary>The waits between events of one type, or of any if it is null.</summary>
    public static double[] Between(IReadOnlyList<EventSeries> episodes, int? type)
    {
        List<double> waits = [];
        foreach (EventSeries episode in episodes)
        {
            ReadOnlySpan<double> times = episode.Times;
            ReadOnlySpan<short> codes = episode.Codes;
            foreach (Interval interval in episode.Intervals)
            {
                for (int row = interval.FirstRow, last = -1; row < interval.EndRow; row++)
                {
                    if (type is null ? codes[row] != EventSeries.NoType : codes[row] == type)
                    {
                        if (last >= 0)
                        {
                            waits.Add(times[row] - times[last]);
                        }

                        last = row;
                    }
                }
            }
        }

        return [.. waits];
    }

    /// <summary>Each bin's share of the waits, over its width in decades.</summary>
    public double[] Densities() => [.. Counts.Select((count, bin) => count / Count / Decades(bin))];

    /// <summary>The same for a Poisson process with the same rate.</summary>
    public double[] PoissonDensities() =>
        [.. Counts.Select((_, bin) => (Math.Exp(-Edges[bin] / Mean) - Math.Exp(-Edges[bin + 1] / Mean)) / Decades(bin))];

    private double Decades(int bin) => Math.Log10(Edges[bin + 1] / Edges[bin]);
}
