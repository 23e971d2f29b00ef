using Hawkline.Events;
using Hawkline.Events.Columns;

namespace Hawkline.Diagnostics;

/// <summary>The prediction exercise of Sfendourakis and Muni Toke. Types enter one at a time, in any order, from any thread.</summary>
internal sealed class NextTypeContest(IReadOnlyList<EventSeries> episodes)
{
    public const string ImbalanceColumn = "imbalance";

    /// <summary>The types that a positive imbalance makes likely, each with its opposite.</summary>
    private static readonly (string Up, string Down)[] Directions = [("buy", "sell"), ("up", "down"), ("ask", "bid")];

    private readonly Lock _gate = new();
    private readonly double[][] _highest = [.. episodes.Select(episode => new double[episode.Rows])];
    private readonly short[][] _leaders = [.. episodes.Select(episode => new short[episode.Rows])];

    /// <summary>Enters a type's intensity just before each row of each episode. Of equal ones, the first type leads.</summary>
    public void Enter(int type, double[][] intensities)
    {
        lock (_gate)
        {
            foreach ((double[] own, double[] highest, short[] leaders) in intensities.Zip(_highest, _leaders))
            {
                for (int row = 0; row < own.Length; row++)
                {
                    if (own[row] > highest[row] || (own[row] == highest[row] && type < leaders[row]))
                    {
                        (highest[row], leaders[row]) = (own[row], (short)type);
                    }
                }
            }
        }
    }

    /// <summary>Null without events.</summary>
    public NextTypeAccuracy? Result()
    {
        int[] counts = Episodes.Counts(episodes, episodes[0].Types);
        double events = counts.Sum();
        return events == 0
            ? null
            : new NextTypeAccuracy(
                Hits((index, row) => _leaders[index][row] == episodes[index].Codes[row] ? 1 : 0) / events,
                episodes.Sum(LastHits) / events,
                ImbalanceHits() / events,
                counts.Max() / events
            );
    }

    private static double LastHits(EventSeries episode)
    {
        ReadOnlySpan<short> types = episode.Codes;
        ReadOnlySpan<double> times = episode.Times;
        (int hits, int seen, short last) = (0, 0, EventSeries.NoType);
        foreach (Stretch stretch in episode.Stretches)
        {
            for (int row = stretch.FirstRow; row < stretch.EndRow; row++)
            {
                for (; times[seen] < times[row]; seen++)
                {
                    last = types[seen] == EventSeries.NoType ? last : types[seen];
                }

                hits += types[row] != EventSeries.NoType && types[row] == last ? 1 : 0;
            }
        }

        return hits;
    }

    private double? ImbalanceHits()
    {
        List<string> types = [.. episodes[0].Types.Select(type => type.ToLowerInvariant())];
        int up = types.FindIndex(type => Array.Exists(Directions, pair => pair.Up == type && types.Contains(pair.Down)));
        if (types.Count != 2 || up < 0 || !episodes.All(episode => episode.HasColumn(ImbalanceColumn)))
        {
            return null;
        }

        Column[] columns = [.. episodes.Select(episode => episode.GetColumn(ImbalanceColumn))];
        try
        {
            return Hits(
                (index, row) =>
                    columns[index].NumberAt(episodes[index].RowSeenBy(row)) is not 0 and double imbalance
                        ? (imbalance > 0 == (episodes[index].Codes[row] == up) ? 1 : 0)
                        : 0.5
            );
        }
        catch (InputException)
        {
            // The model may not read this column, so one that holds no numbers must not stop its score.
            return null;
        }
    }

    private double Hits(Func<int, int, double> atEvent)
    {
        double hits = 0;
        foreach ((int index, EventSeries episode) in episodes.Index())
        {
            foreach (Stretch stretch in episode.Stretches)
            {
                for (int row = stretch.FirstRow; row < stretch.EndRow; row++)
                {
                    hits += episode.Codes[row] == EventSeries.NoType ? 0 : atEvent(index, row);
                }
            }
        }

        return hits;
    }
}
