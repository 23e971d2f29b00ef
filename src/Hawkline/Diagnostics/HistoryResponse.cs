using Hawkline.Events;
using Hawkline.Models.History;
using Hawkline.Numerics;

namespace Hawkline.Diagnostics;

/// <summary>
/// What one row of a kind multiplies each type's history factor by, against the lag. For a sample of such rows, the factor some time later
/// is set against the same with that row taken out and all the others kept. Like a kernel, it is the direct effect alone.
/// </summary>
/// <param name="Kind">The kind's name.</param>
/// <param name="Rows">How many rows of the kind the windows have.</param>
/// <param name="Lags">In seconds.</param>
/// <param name="LogRatios">By type and lag, the mean log of the ratio. NaN where no row of the sample has that much time after it.</param>
internal sealed record HistoryResponse(string Kind, int Rows, double[] Lags, double[][] LogRatios)
{
    /// <summary>A kind with fewer rows is left out.</summary>
    private const int FewestRows = 20;

    /// <summary>A lag is followed through at most this many rows.</summary>
    private const int MostRowsAhead = 5000;

    /// <summary>So many lags, from the end of the first bin to the longest time scale.</summary>
    public static double[] EvenLags(HistoryNetwork network, int count)
    {
        (double first, double last) = (network.EndOf(0), network.Inputs.TimeScales[^1]);
        first = Math.Min(first, network.Inputs.TimeScales[0]);
        return [.. Enumerable.Range(0, count).Select(at => first * Math.Pow(last / first, at / (count - 1.0)))];
    }

    /// <summary>The powers of ten in that range, or some of them.</summary>
    public static double[] RoundLags(HistoryNetwork network)
    {
        int[] ends = Array.ConvertAll(EvenLags(network, 2), lag => (int)Math.Ceiling(Math.Log10(lag)));
        return [.. Enumerable.Range(ends[0], Math.Clamp(ends[1] - ends[0], 1, 8)).Select(power => Math.Pow(10, power))];
    }

    /// <param name="network">The factors' network.</param>
    /// <param name="episodes">Episodes from <see cref="Models.HawkesModel.Prepare"/>.</param>
    /// <param name="lags">Rising.</param>
    /// <param name="sample">About how many rows to follow, over all the kinds.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static HistoryResponse[] Of(
        HistoryNetwork network,
        IReadOnlyList<EventSeries> episodes,
        double[] lags,
        int sample,
        CancellationToken cancellation
    )
    {
        // The correction would need the network at every row in between, and is small beside these effects.
        network = network with { Renewal = null };
        (int kinds, int types) = (network.Inputs.Kinds.Count, network.Types.Count);
        HistoryRows[] rows = [.. episodes.Select(episode => new HistoryRows(network.Inputs, episode))];
        (double[,,] sums, int[,] followed) = (new double[kinds, types, lags.Length], new int[kinds, lags.Length]);
        int[] counts = new int[kinds];
        (var with, var without) = (new HistoryState(network), new HistoryState(network));
        (double[] after, double[] otherwise, HistoryWalk? walk, int current) = (new double[types], new double[types], null, -1);
        foreach ((int episode, int row, int kind) in Sample(episodes, rows, Math.Max(FewestRows, sample / kinds), counts))
        {
            cancellation.ThrowIfCancellationRequested();
            EventSeries series = episodes[episode];
            (walk, current) = (episode == current ? walk! : new HistoryWalk(network, series), episode);
            walk.AddBefore(row);
            without.CopyFrom(walk.State);
            walk.AddBefore(row + 1);
            with.CopyFrom(walk.State);
            for (int lag = 0, next = row + 1; lag < lags.Length && series.Times[row] + lags[lag] is var time && time <= series.To; lag++)
            {
                if (series.RowsBefore(time) > row + MostRowsAhead)
                {
                    break;
                }

                for (; next < series.Rows && series.Times[next] < time; next++)
                {
                    ReadOnlySpan<double> values = rows[episode].ValuesAt(next);
                    with.Add(series.Times[next], rows[episode].KindAt(next), values);
                    without.Add(series.Times[next], rows[episode].KindAt(next), values);
                }

                with.Factors(network.BinOf(time - with.Time), after);
                without.Factors(network.BinOf(time - without.Time), otherwise);
                followed[kind, lag]++;
                for (int type = 0; type < types; type++)
                {
                    sums[kind, type, lag] += Math.Log(after[type] / otherwise[type]);
                }
            }
        }

        double[] Means(int kind, int type) => [.. lags.Select((_, lag) => sums[kind, type, lag] / followed[kind, lag])];
        return
        [
            .. network
                .Inputs.Kinds.Select(
                    (name, kind) => new HistoryResponse(name, counts[kind], lags, [.. network.Types.Select((_, type) => Means(kind, type))])
                )
                .Where(response => response.Rows >= FewestRows),
        ];
    }

    /// <summary>Counts the windows' rows of each kind, and gives about so many of each, in order.</summary>
    private static IEnumerable<(int Episode, int Row, int Kind)> Sample(
        IReadOnlyList<EventSeries> episodes,
        HistoryRows[] rows,
        int ofEach,
        int[] counts
    )
    {
        IEnumerable<(int Episode, int Row, int Kind)> all =
            from episode in episodes.Index()
            from interval in episode.Item.Intervals
            from row in Enumerable.Range(interval.FirstRow, interval.EndRow - interval.FirstRow)
            where rows[episode.Index].KindAt(row) >= 0
            select (episode.Index, row, rows[episode.Index].KindAt(row));
        foreach ((_, _, int kind) in all)
        {
            counts[kind]++;
        }

        var random = new RandomStream(1);
        return all.Where(each => random.NextDouble() * counts[each.Kind] < ofEach);
    }
}
