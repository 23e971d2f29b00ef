using Hawkline.Events;

namespace Hawkline.Diagnostics;

/// <summary>
/// The total residuals of Morariu-Patrichi and Pakkanen, for the events of one type that leave the process in one state:
/// ∫ φ(X(t−), state) λ(t) dt from each such event to the next, where φ is the type's transition matrix.
/// </summary>
internal sealed record TotalResiduals(string Type, string State, ResidualCheck Check)
{
    /// <summary>One type's residuals, by the state after the event.</summary>
    /// <param name="episodes">Episodes whose type codes agree.</param>
    /// <param name="states">For each episode, each row's state.</param>
    /// <param name="type">The type's code.</param>
    /// <param name="transitions">Its matrix, [before][after].</param>
    /// <param name="integrals">For each episode, ∫ λ from the previous row to each row.</param>
    public static double[][] Of(
        IReadOnlyList<EventSeries> episodes,
        short[][] states,
        int type,
        IReadOnlyList<IReadOnlyList<double>> transitions,
        double[][] integrals
    )
    {
        double[][] matrix = [.. transitions.Select(row => row.ToArray())];
        List<double>[] residuals = [.. matrix.Select(_ => new List<double>())];
        foreach ((int index, EventSeries episode) in episodes.Index())
        {
            double[] open = new double[matrix.Length];
            ReadOnlySpan<short> types = episode.Codes;
            foreach (Interval interval in episode.Intervals)
            {
                for (int row = interval.FirstRow; row < interval.EndRow; row++)
                {
                    (double[] chances, short after) = (matrix[states[index][Math.Max(0, row - 1)]], states[index][row]);
                    for (int state = 0; state < open.Length; state++)
                    {
                        open[state] += chances[state] * integrals[index][row];
                    }

                    if (types[row] == type)
                    {
                        residuals[after].Add(open[after]);
                        open[after] = 0;
                    }
                }
            }
        }

        return Array.ConvertAll(residuals, list => list.ToArray());
    }

    /// <summary>What the events of a type that end in a state are called.</summary>
    public static string NameOf(string type, string state) => $"{type} to {state}";
}
