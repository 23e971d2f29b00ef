using Hawkline.Empirical;

namespace Hawkline.Estimation.Branching;

/// <summary>Edges of bins of lags: even at first, and then in even ratios, so that a few dozen span microseconds to minutes.</summary>
internal static class LagGrid
{
    private const int EvenBins = 4,
        MostGaps = 20_000;

    /// <summary>The gap that 1% of the gaps between distinct times are below, or the longest run if there is no gap.</summary>
    public static double ShortGap(EventRuns events)
    {
        (long stride, long seen) = (1 + (events.Events / MostGaps), 0);
        List<double> gaps = [];
        foreach (EventRun run in events.Runs)
        {
            ReadOnlySpan<double> times = run.Times;
            for (int at = 1; at < times.Length; at++)
            {
                if (times[at] > times[at - 1] && seen++ % stride == 0)
                {
                    gaps.Add(times[at] - times[at - 1]);
                }
            }
        }

        gaps.Sort();
        return gaps.Count == 0 ? events.Longest : gaps[gaps.Count / 100];
    }

    /// <summary>The same edges, with each bin cut into equal parts.</summary>
    public static double[] Split(double[] edges, int parts) =>
        [
            .. Enumerable
                .Range(0, (edges.Length - 1) * parts)
                .Select(at => double.Lerp(edges[at / parts], edges[(at / parts) + 1], (double)(at % parts) / parts)),
            edges[^1],
        ];

    /// <summary>The edges from 0 to the longest lag.</summary>
    /// <param name="step">The width of the even bins.</param>
    /// <param name="longest">The last edge.</param>
    /// <param name="binsPerDecade">How fine the other bins are.</param>
    /// <param name="mostBins">The other bins are widened to keep within this, which must be above 4.</param>
    public static double[] Of(double step, double longest, int binsPerDecade, int mostBins)
    {
        double evenEnd = Math.Min(EvenBins * step, longest / 2);
        int rest = Math.Clamp((int)Math.Ceiling((binsPerDecade * Math.Log10(longest / evenEnd)) - 1e-6), 1, mostBins - EvenBins);
        return
        [
            .. Enumerable.Range(0, EvenBins).Select(bin => evenEnd * bin / EvenBins),
            .. Enumerable.Range(0, rest).Select(bin => evenEnd * Math.Pow(longest / evenEnd, (double)bin / rest)),
            longest,
        ];
    }
}
