using Hawkline.Diagnostics;
using Hawkline.Events;

namespace Hawkline.Selection;

/// <summary>
/// Splits a log-likelihood among equal blocks of the observed time, with the episodes laid end to end and halts left out.
/// </summary>
internal static class TimeBlocks
{
    public const int Count = 240;

    /// <summary>
    /// One type's Σ log λ − ∫ λ in each block. The integral between two of its events is spread evenly over the time between them, and
    /// what is left after each episode's last one over all such times. The blocks sum to the whole.
    /// </summary>
    /// <param name="score">A full score.</param>
    /// <param name="type">The type's index.</param>
    /// <param name="logs">What each of its events adds.</param>
    public static double[] LogLikelihoods(ModelScore score, int type, double[] logs)
    {
        ReadOnlySpan<double> residuals = score.Types[type].Residuals.Span;
        (double[] blocks, double perSecond, double rest) = (new double[Count], Count / score.ObservedTime, score.Types[type].Compensator);
        List<(double From, double To)> ends = [];
        (double start, int seen) = (0, 0);
        foreach (EventSeries episode in score.Episodes)
        {
            double previous = start;
            foreach (Interval interval in episode.Intervals)
            {
                for (int row = interval.FirstRow; row < interval.EndRow; row++)
                {
                    if (episode.Codes[row] == type)
                    {
                        double place = start + ((episode.Times[row] - interval.From) * perSecond);
                        blocks[BlockAt(place)] += logs[seen];
                        Spread(blocks, previous, place, -residuals[seen]);
                        (previous, rest) = (place, rest - residuals[seen++]);
                    }
                }

                start += (interval.To - interval.From) * perSecond;
            }

            ends.Add((previous, start));
        }

        double length = ends.Sum(end => end.To - end.From);
        ends.ForEach(end => Spread(blocks, end.From, end.To, length > 0 ? -rest * (end.To - end.From) / length : 0));
        return blocks;
    }

    public static double[] Sum(IEnumerable<double[]> parts) =>
        parts.Aggregate(new double[Count], (sum, part) => [.. sum.Zip(part, (left, right) => left + right)]);

    private static int BlockAt(double place) => Math.Min(Count - 1, (int)place);

    private static void Spread(double[] blocks, double from, double to, double amount)
    {
        (int last, double left) = (BlockAt(to), amount);
        for (int block = BlockAt(from); block < last; block++)
        {
            double part = amount * (block + 1 - Math.Max(from, block)) / (to - from);
            (blocks[block], left) = (blocks[block] + part, left - part);
        }

        blocks[last] += left;
    }
}
