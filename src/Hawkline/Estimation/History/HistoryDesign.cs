using Hawkline.Events;
using Hawkline.Models.History;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Estimation.History;

/// <summary>Chooses a history factor's kinds, time scales and bins from the fitting window, so that no unit of time is assumed.</summary>
internal static class HistoryDesign
{
    private const int MostLabels = 64;

    /// <summary>The quantile of the waits that is the shortest time scale.</summary>
    private const double ShortWait = 0.15;

    /// <summary>The longest time scale, in mean waits.</summary>
    private const double SlowestInWaits = 1000;

    private const double MostKnots = 12;

    private const int SampleRows = 50_000;

    /// <summary>A network with no members, no offsets, and inputs that are not scaled yet.</summary>
    /// <param name="columns">The named columns.</param>
    /// <param name="byKinds">The result of <see cref="HasKinds"/>.</param>
    /// <param name="episodes">With the same types. Under the mirror symmetry, with their images.</param>
    /// <exception cref="InputException">There are too many types or labels.</exception>
    public static HistoryNetwork Of(IReadOnlyList<string> columns, bool byKinds, EventSeries[] episodes)
    {
        IReadOnlyList<string> types = episodes[0].Types;
        if (types.Count > HistoryInputs.MostKinds)
        {
            throw new InputException(
                $"A history factor takes at most {Words.Count(HistoryInputs.MostKinds, "type")}, "
                    + $"and the data has {Words.Count(types.Count)}. Group the types, or use kernels."
            );
        }

        (string[] Kinds, (int, int)[] Outputs)? book = byKinds ? BookKinds(episodes) : null;
        var inputs = new HistoryInputs(
            book is null ? null : HistoryInputs.BookKinds,
            book?.Kinds ?? types,
            HasOtherRows: true,
            [.. Enumerable.Repeat(1.0, HistoryInputs.Scales)],
            [.. columns.Select(name => ColumnOf(name, episodes))]
        );
        (double[] waits, bool hasOthers) = Waits(inputs, episodes);
        inputs = inputs with { HasOtherRows = hasOthers, TimeScales = TimeScales(waits, episodes) };
        (int, int)[] outputs = book?.Outputs ?? [.. types.Select((_, type) => (type, type))];
        double[] edges = Edges(waits);
        return new HistoryNetwork(inputs, new(2, inputs.Count), outputs, types, edges, new(edges.Length + 1, outputs.Length), []);
    }

    /// <summary>Whether the rows' kinds are in a column, and not their types.</summary>
    public static bool HasKinds(EventSeries[] episodes) =>
        Array.TrueForAll(episodes, episode => episode.TryGetColumn(HistoryInputs.BookKinds, out _))
        && HoldsLabels(HistoryInputs.BookKinds, episodes)
        && BookKinds(episodes) is not null;

    /// <summary>One in so many of the windows' rows is enough for a quantile or a mean.</summary>
    public static int Stride(IReadOnlyList<EventSeries> episodes) =>
        1 + (int)(episodes.Sum(episode => (long)episode.EndRow - episode.FirstRow) / SampleRows);

    /// <summary>A column's numbers at some of the rows in the windows, evenly spread and in order.</summary>
    public static double[] Sample(IReadOnlyList<EventSeries> episodes, string column)
    {
        int stride = Stride(episodes);
        IEnumerable<int> Rows(Interval span) =>
            Enumerable.Range(span.FirstRow, span.EndRow - span.FirstRow).Where(row => row % stride == 0);
        return [.. episodes.SelectMany(episode => episode.Intervals.SelectMany(Rows).Select(episode.GetColumn(column).NumberAt))];
    }

    /// <summary>Whether a column holds labels: text, or a book's states.</summary>
    public static bool HoldsLabels(string name, IReadOnlyList<EventSeries> episodes) =>
        episodes.Select(episode => episode.GetColumn(name)).Any(column => !column.IsNumeric && column.LooksNumeric() == false);

    /// <summary>The labels of the column of kinds and their types, if every event has one and it tells more than the type does.</summary>
    private static (string[] Kinds, (int, int)[] Outputs)? BookKinds(EventSeries[] episodes)
    {
        string[] kinds = Episodes.LabelNames(episodes, HistoryInputs.BookKinds);
        var seen = new SortedSet<(int Type, int Kind)>();
        foreach (EventSeries episode in episodes)
        {
            short[] codes = episode.GetColumn(HistoryInputs.BookKinds).Labels.InOrder(kinds).Codes;
            for (int row = 0; row < codes.Length; row++)
            {
                if (episode.Codes[row] != EventSeries.NoType)
                {
                    seen.Add((episode.Codes[row], codes[row]));
                }
            }
        }

        // A type that never occurs still needs an output, of any kind.
        seen.UnionWith([.. Enumerable.Range(0, episodes[0].Types.Count).Except(seen.Select(pair => pair.Type)).Select(type => (type, 0))]);
        int types = episodes[0].Types.Count;
        return kinds.Length > types && Math.Max(kinds.Length, seen.Count) <= HistoryInputs.MostKinds && seen.All(pair => pair.Kind >= 0)
            ? (kinds, [.. seen.Select(pair => (pair.Kind, pair.Type))])
            : null;
    }

    private static HistoryColumn ColumnOf(string name, EventSeries[] episodes)
    {
        if (!HoldsLabels(name, episodes))
        {
            // Of equally common values the smallest wins, and zero if two differ only in sign, so that mirror images agree.
            double[] values = Sample(episodes, name),
                sizes = [.. values.Select(Math.Abs).Where(size => size > 0).DefaultIfEmpty(1).Order()];
            Dictionary<double, int> counts = values.CountBy(value => value).ToDictionary();
            (double commonest, int count) = counts.DefaultIfEmpty().MaxBy(each => (each.Value, -Math.Abs(each.Key)));
            return new HistoryColumn(
                name,
                null,
                counts.GetValueOrDefault(-commonest) == count ? 0 : commonest,
                Math.Clamp(sizes[sizes.Length / 20], 1e-100, 1e100)
            );
        }

        string[] labels = Episodes.LabelNames(episodes, name);
        return labels.Length <= MostLabels
            ? new HistoryColumn(name, labels)
            : throw new InputException(
                $"Column {Words.Quote(name)} has {Words.Count(labels.Length, "label")}, and a history factor takes at most "
                    + $"{Words.Count(MostLabels)} in one column. Group them, or leave the column out."
            );
    }

    /// <summary>The times from the latest row to the next in the windows, rising, and whether rows of no kind change the columns.</summary>
    private static (double[] Waits, bool HasOthers) Waits(HistoryInputs inputs, EventSeries[] episodes)
    {
        (List<double> waits, bool hasOthers, int stride) = ([], false, Stride(episodes));
        foreach (EventSeries episode in episodes)
        {
            (var rows, var recent, int next) = (new HistoryRows(inputs, episode), new RecentRows(inputs), 0);
            foreach (Interval interval in episode.Intervals)
            {
                for (; next < interval.EndRow; next++)
                {
                    double wait = episode.Times[next] - recent.Time;
                    if (recent.Add(episode.Times[next], rows.KindAt(next), rows.ValuesAt(next)) && next >= interval.FirstRow)
                    {
                        hasOthers |= rows.KindAt(next) < 0 && next > 0;
                        waits.AddRange(wait is > 0 and < double.PositiveInfinity && next % stride == 0 ? [wait] : []);
                    }
                }
            }
        }

        return ([.. waits.DefaultIfEmpty(Episodes.ObservedTime(episodes)).Order()], hasOthers);
    }

    /// <summary>
    /// From a short wait up to many mean waits. A count that decays over much of an episode would only tell the time of day, which
    /// does not carry over to later data.
    /// </summary>
    private static double[] TimeScales(double[] waits, EventSeries[] episodes)
    {
        double fastest = waits[(int)(ShortWait * waits.Length)],
            longest = episodes.Max(episode => episode.To - episode.From),
            slowest = Math.Max(16 * fastest, Math.Min(SlowestInWaits * waits.Average(), longest / 30));
        return
        [
            .. Enumerable
                .Range(0, HistoryInputs.Scales)
                .Select(at => fastest * Math.Pow(slowest / fastest, at / (HistoryInputs.Scales - 1.0))),
        ];
    }

    /// <summary>
    /// Evenly spaced in the mean of a wait's rank and its logarithm, so that bins are narrow where waits are many, and none spans decades.
    /// Each edge lies just above a wait that occurred. On a coarse clock, no bin can then gain by closing in on a multiple of the tick.
    /// </summary>
    private static double[] Edges(double[] waits)
    {
        int bins = HistoryNetwork.BinsPerKnot * (int)Math.Clamp(Math.Cbrt(waits.Length) / 2.5, 2, MostKnots),
            margin = Math.Min(waits.Length / 4, Math.Max(10, waits.Length / 1000));
        double[] inner = waits[margin..^margin];
        double span = Math.Log(inner[^1] / inner[0]);
        double[] places =
        [
            .. inner.Select((wait, rank) => (((double)rank / inner.Length) + (span > 0 ? Math.Log(wait / inner[0]) / span : 0)) / 2),
        ];
        List<double> edges = [];
        for (int edge = 0; edge < bins - 1; edge++)
        {
            double wait = inner[Math.Min(inner.Length - 1, Sorted.CountBelow(places, edge / (bins - 2.0)))];
            edges.AddRange(edges.Count == 0 || wait > edges[^1] ? [1.001 * wait] : []);
        }

        return [.. edges];
    }
}
