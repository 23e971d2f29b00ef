using Hawkline.Events.Columns;
using Hawkline.Numerics;

namespace Hawkline.Events.Encodings;

/// <summary>
/// Learns the edges of a column's bins from the rows in the window. It keeps every value until there are too many, and from then on one
/// at random from each 2, 4, 8… rows, so its memory is bounded.
/// </summary>
internal sealed class BinEdges
{
    /// <summary>The most values kept. At least half as many are, so an edge's rank has a standard error below 0.3%.</summary>
    public const int Capacity = 1 << 16;

    /// <summary>Those of Mucciante and Sancetta, section 5.2.</summary>
    public static readonly decimal[] DefaultQuantiles = [0.01m, 0.1m, 0.25m, 0.5m, 0.75m, 0.9m, 0.99m];

    private readonly RandomStream _random = new(1);
    private readonly List<double> _kept = [];

    /// <summary>The rows that one kept value stands for, the rows seen so far, and the next one to keep.</summary>
    private long _stride = 1,
        _seen,
        _next;

    /// <summary>The inner edges over all the episodes' windows.</summary>
    public static double[] Learn(IReadOnlyList<EventSeries> episodes, string column, IReadOnlyList<decimal>? quantiles = null)
    {
        var edges = new BinEdges();
        foreach (EventSeries episode in episodes)
        {
            edges.Add(episode, episode.GetColumn(column));
        }

        return edges.Edges(quantiles);
    }

    public void Add(EventSeries episode, Column column)
    {
        foreach (Interval interval in episode.Intervals)
        {
            for (long end = _seen + interval.EndRow - interval.FirstRow; _next < end;)
            {
                Keep(column.NumberAt(interval.FirstRow + (int)(_next - _seen)));
            }

            _seen += interval.EndRow - interval.FirstRow;
        }
    }

    /// <summary>
    /// The inner edges, in rising order. Repeated ones are merged, and one at the smallest value would only make an empty bin, so a
    /// constant column has none.
    /// </summary>
    public double[] Edges(IReadOnlyList<decimal>? quantiles = null)
    {
        double[] sorted = [.. _kept];
        Array.Sort(sorted);
        IEnumerable<int> ranks = (quantiles ?? DefaultQuantiles).Select(share => Math.Min(sorted.Length - 1, (int)(sorted.Length * share)));
        return sorted.Length == 0 ? [] : [.. ranks.Select(rank => sorted[rank]).Where(edge => edge > sorted[0]).Distinct()];
    }

    private void Keep(double value)
    {
        _kept.Add(value);
        if (_kept.Count == Capacity)
        {
            for (int pair = 0; pair < Capacity / 2; pair++)
            {
                _kept[pair] = _kept[(2 * pair) + _random.Next(2)];
            }

            _kept.RemoveRange(Capacity / 2, Capacity / 2);
            _stride *= 2;
        }

        _next = (_kept.Count * _stride) + (long)(_random.NextDouble() * _stride);
    }
}
