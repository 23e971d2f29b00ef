using Hawkline.Events;

namespace Hawkline.Empirical;

/// <summary>Bins of lags that are even in their logarithm.</summary>
internal static class LagBins
{
    private const int Sample = 100_000,
        MostDecades = 15;

    /// <summary>The step of the coarsest clock among the episodes, judged by their first rows.</summary>
    public static double ClockStep(IReadOnlyList<EventSeries> episodes) =>
        episodes
            .Where(episode => episode.Rows > 20 || episodes.Count == 1)
            .Select(episode => TiedEvents.Resolution(episode.Times[..Math.Min(episode.Rows, Sample)].ToArray()))
            .DefaultIfEmpty()
            .Max();

    /// <summary>
    /// Edges from at most the shortest lag to above the longest. Those near the clock's step lie halfway between two of its multiples, or
    /// bins would hold unequal shares of the lags that the clock can show.
    /// </summary>
    public static double[] Edges(double shortest, double longest, int inDecade, double clockStep)
    {
        int last = (int)Math.Floor(inDecade * Math.Log10(longest)) + 1,
            first = Math.Clamp((int)Math.Floor(inDecade * Math.Log10(0.99 * shortest)), last - (MostDecades * inDecade), last - 1);
        double Snapped(double edge) => edge < 200 * clockStep ? (Math.Floor(edge / clockStep) + 0.5) * clockStep : edge;
        double[] edges =
        [
            .. Enumerable.Range(first, last - first + 1).Select(at => Snapped(Math.Pow(10, (double)at / inDecade))).Distinct(),
        ];
        return
        [
            .. edges[0] > shortest && edges[0] > clockStep && edges[0] < 200 * clockStep ? [edges[0] - clockStep] : Array.Empty<double>(),
            .. edges,
            .. edges[^1] <= longest ? [edges[^1] + clockStep] : Array.Empty<double>(),
        ];
    }

    /// <summary>The geometric middle of each bin.</summary>
    public static double[] Middles(double[] edges) => [.. edges.Zip(edges.Skip(1), (low, high) => Math.Sqrt(low * high))];

    /// <summary>The bin [low, high) that holds the value. Values beyond the edges fall in the end bins.</summary>
    public static int Bin(double[] edges, double value) =>
        Math.Clamp(Array.BinarySearch(edges, value) is var at && at >= 0 ? at : ~at - 1, 0, edges.Length - 2);
}
