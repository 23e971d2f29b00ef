using System.Runtime.CompilerServices;
using Hawkline.Events;

namespace Hawkline.Empirical;

/// <summary>The scored events of some episodes, cut at their halts, without history or rows of no type.</summary>
internal sealed class EventRuns
{
    /// <param name="episodes">Episodes of one process.</param>
    /// <param name="types">The types to keep, in order. Null for all.</param>
    public EventRuns(IReadOnlyList<EventSeries> episodes, IReadOnlyList<string>? types = null)
    {
        Episodes.RequireTime(episodes);
        List<string> kept = [.. types ?? Episodes.Types(episodes)];
        List<EventRun> runs = [];
        foreach (EventSeries episode in episodes)
        {
            short[] map = [EventSeries.NoType, .. episode.Types.Select(type => (short)kept.IndexOf(type))];
            runs.AddRange(episode.Intervals.Where(each => each.To > each.From).Select(each => Collect(episode, each, map, kept)));
        }

        (Types, Runs, ObservedTime) = ([.. kept], [.. runs], runs.Sum(run => run.Length));
        Counts = [.. kept.Select((_, type) => runs.Sum(run => (long)run.Counts[type]))];
    }

    public string[] Types { get; }

    public EventRun[] Runs { get; }

    public long[] Counts { get; }

    public double ObservedTime { get; }

    public long Events => Counts.Sum();

    public double Longest => Runs.Max(run => run.Length);

    public double[] MeanIntensity() => Array.ConvertAll(Counts, count => count / ObservedTime);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static EventRun Collect(EventSeries episode, Interval interval, short[] map, List<string> types)
    {
        ReadOnlySpan<double> allTimes = episode.Times[interval.FirstRow..interval.EndRow];
        ReadOnlySpan<short> allCodes = episode.Codes[interval.FirstRow..interval.EndRow];
        int[] counts = new int[types.Count];
        foreach (short code in allCodes)
        {
            if (map[code + 1] is >= 0 and short type)
            {
                counts[type]++;
            }
        }

        // Copying a long series costs as much as its cumulants do.
        int events = counts.Sum();
        if (events == allCodes.Length && episode.Types.SequenceEqual(types))
        {
            return new EventRun(episode, interval, counts);
        }

        (double[] times, short[] codes) = (new double[events], new short[events]);
        for (int row = 0, next = 0; next < events; row++)
        {
            (times[next], codes[next]) = (allTimes[row], map[allCodes[row] + 1]);
            next += codes[next] >= 0 ? 1 : 0;
        }

        var kept = new EventSeries(episode.Name, episode.Origin, times, codes, types, [], episode.Window);
        return new EventRun(kept, interval with { FirstRow = 0, EndRow = events }, counts);
    }
}
