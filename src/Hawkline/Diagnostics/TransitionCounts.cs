using Hawkline.Events;

namespace Hawkline.Diagnostics;

/// <summary>Counts how the scored events move the state. Tied events all start from the state before their timestamp.</summary>
internal static class TransitionCounts
{
    /// <summary>For each episode, each row's state.</summary>
    public static short[][] States(IEnumerable<EventSeries> episodes, string column, IReadOnlyList<string> names) =>
        [.. episodes.Select(episode => Episodes.LabelCodes(episode, column, names))];

    /// <summary>Counts as [type][before][after].</summary>
    public static double[][][] Of(IReadOnlyList<EventSeries> episodes, short[][] states, int stateCount)
    {
        double[][][] counts =
        [
            .. episodes[0].Types.Select(_ => Enumerable.Range(0, stateCount).Select(_ => new double[stateCount]).ToArray()),
        ];
        foreach ((EventSeries episode, short[] state) in episodes.Zip(states))
        {
            ReadOnlySpan<short> types = episode.Codes;
            foreach (Interval interval in episode.Intervals)
            {
                for (int row = interval.FirstRow; row < interval.EndRow; row++)
                {
                    if (types[row] != EventSeries.NoType)
                    {
                        counts[types[row]][state[episode.RowSeenBy(row)]][state[row]]++;
                    }
                }
            }
        }

        return counts;
    }

    /// <summary>
    /// The free transition probabilities that such counts reach: from each state that a type's events see, to each that they leave.
    /// </summary>
    public static int Parameters(double[][][] counts) =>
        counts.Sum(matrix =>
            matrix.Count(row => row.Sum() > 0) * (Enumerable.Range(0, matrix.Length).Count(after => matrix.Any(row => row[after] > 0)) - 1)
        );
}
