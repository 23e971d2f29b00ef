using Hawkline.Events;
using Hawkline.Events.Columns;

namespace Hawkline.Diagnostics;

/// <summary>The prediction exercise of Sfendourakis and Muni Toke. Types enter one at a time, in any order, from any thread.</summary>
internal sealed class NextTypeScorer(IReadOnlyList<EventSeries> episodes)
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

    /// <summary>The share of events whose type had the highest intensity, and the rules' shares. Null without events.</summary>
    public (double GivenTime, NextTypeRules Rules)? Result()
    {
        int[] counts = Episodes.Counts(episodes, episodes[0].Types);
        double events = counts.Sum();
        return events == 0
            ? null
            : (
                Hits((index, origin) => _leaders[index][origin.Row] == episodes[index].Codes[origin.Row] ? 1 : 0) / events,
                new NextTypeRules(
                    counts.Sum(),
                    episodes.Sum(LastHits) / events,
                    ImbalanceHits((_, origin) => origin.SeenRow) / events,
                    ImbalanceHits((episode, origin) => episode.RowSeenBy(origin.Row)) / events,
                    counts.Max() / events
                )
            );
    }

    private static double LastHits(EventSeries episode)
    {
        ReadOnlySpan<short> types = episode.Codes;
        ReadOnlySpan<double> times = episode.Times;
        (int hits, int seen, short last) = (0, 0, EventSeries.NoType);
        foreach (Interval interval in episode.Intervals)
        {
            for (int row = interval.FirstRow; row < interval.EndRow; row++)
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

    private double? ImbalanceHits(Func<EventSeries, NextTypeForecast.Origin, int> rowRead)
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
                (index, origin) =>
                    columns[index].NumberAt(rowRead(episodes[index], origin)) is not 0 and double imbalance
                        ? (imbalance > 0 == (episodes[index].Codes[origin.Row] == up) ? 1 : 0)
                        : 0.5
            );
        }
        catch (InputException)
        {
            // The model may not read this column, so one that holds no numbers must not stop its score.
            return null;
        }
    }

    private double Hits(Func<int, NextTypeForecast.Origin, double> atEvent) =>
        episodes.Index().Sum(episode => NextTypeForecast.Origins(episode.Item).Sum(origin => atEvent(episode.Index, origin)));
}
