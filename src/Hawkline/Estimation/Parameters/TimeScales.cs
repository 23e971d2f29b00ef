using System.Runtime.CompilerServices;
using Hawkline.Events;

namespace Hawkline.Estimation.Parameters;

/// <summary>
/// The range of decays that the data can tell apart. All of it comes from the events' own gaps, so no default hides a unit.
/// </summary>
internal sealed class TimeScales
{
    /// <summary>The grid's step in log-decay. An exponential's likelihood has no feature much narrower than this.</summary>
    public const double GridStep = 1.0;

    private const int MostGaps = 4096;

    private readonly double[] _gaps;

    /// <param name="episodes">The events, or a sample of them.</param>
    /// <param name="windows">All the episodes, or their outlines.</param>
    public TimeScales(IReadOnlyList<EventSeries> episodes, IReadOnlyList<EventSeries> windows)
    {
        ObservedTime = Episodes.ObservedTime(windows);
        double longest = windows.Max(episode => episode.To - episode.From),
            smallest = longest;
        long stride = 1 + (Episodes.Rows(episodes) / MostGaps),
            wait = 0;
        List<double> gaps = [];
        foreach (EventSeries episode in episodes)
        {
            (smallest, wait) = AddGaps(episode, stride, gaps, smallest, wait);
        }

        _gaps = gaps.Count > 0 ? [.. gaps] : [longest];
        Array.Sort(_gaps);
        (Slowest, Fastest) = (-Math.Log(longest), Math.Log(3 / Math.Max(smallest, 1e-20 * longest)));
        double top = Math.Min(Fastest, Math.Max(Slowest, 1 - Math.Log(_gaps[_gaps.Length / 2000])));
        Grid = [.. Enumerable.Range(0, 1 + (int)((top - Slowest) / GridStep)).Select(step => Math.Exp(Slowest + (step * GridStep)))];
    }

    public double ObservedTime { get; }

    /// <summary>The lowest log-decay: a time scale as long as the longest window. A slower kernel is only a trend.</summary>
    public double Slowest { get; }

    /// <summary>The highest log-decay: a third of the smallest gap between events.</summary>
    public double Fastest { get; }

    /// <summary>Decays in rising order, from the slowest to those of the shortest gaps that occur often.</summary>
    public double[] Grid { get; }

    public double Clamp(double logDecay) => Math.Clamp(logDecay, Slowest, Fastest);

    /// <summary>The log-decay whose time scale is this quantile of the gaps between events.</summary>
    public double OfGap(double quantile) => Clamp(-Math.Log(_gaps[(int)(quantile * (_gaps.Length - 1))]));

    /// <summary>Keeps one positive gap in each stride, the first after a wait, and follows the smallest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Smallest, long Wait) AddGaps(EventSeries episode, long stride, List<double> gaps, double smallest, long wait)
    {
        ReadOnlySpan<double> times = episode.Times[episode.FirstRow..episode.EndRow];
        ReadOnlySpan<short> types = episode.Codes[episode.FirstRow..episode.EndRow];
        double previous = double.NaN;
        for (int row = 0; row < times.Length; row++)
        {
            if (types[row] == EventSeries.NoType)
            {
                continue;
            }

            (double gap, previous) = (times[row] - previous, times[row]);
            if (gap > 0)
            {
                smallest = gap < smallest ? gap : smallest;
                if (wait-- == 0)
                {
                    wait = stride - 1;
                    gaps.Add(gap);
                }
            }
        }

        return (smallest, wait);
    }
}
