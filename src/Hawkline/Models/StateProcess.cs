using System.Collections.ObjectModel;
using Hawkline.Text;

namespace Hawkline.Models;

/// <summary>The states that pick kernel terms, and how each type of event moves them, after Morariu-Patrichi and Pakkanen.</summary>
public sealed class StateProcess
{
    /// <summary>Rows that were rounded by hand need not sum to exactly 1.</summary>
    private const double RowSumTolerance = 0.02;

    /// <summary>Builds the process.</summary>
    /// <param name="column">A column of labels; <c>a*b</c> is the product of two.</param>
    /// <param name="names">The states.</param>
    /// <param name="transitions">For each event type, the probabilities [before][after]. Each row sums to 1.</param>
    /// <exception cref="InputException">A matrix has the wrong size, or a row is not a distribution.</exception>
    public StateProcess(string column, IEnumerable<string> names, IEnumerable<KeyValuePair<string, double[][]>> transitions)
    {
        ArgumentNullException.ThrowIfNull(transitions);
        Column = Require.Names("column", [column])[0];
        Names = Require.Names("state", names);
        var matrices = new OrderedDictionary<string, IReadOnlyList<IReadOnlyList<double>>>();
        foreach ((string type, double[][] matrix) in transitions)
        {
            if (matrix.Length != Names.Count || matrix.Any(row => row.Length != Names.Count))
            {
                throw new InputException(
                    $"the transitions of {Words.Quote(type)} have the wrong size. "
                        + $"Give a row and a column for each of the {Words.Count(Names.Count, "state")}."
                );
            }

            matrices.Add(type, [.. matrix.Select((row, before) => Distribution(type, Names[before], row))]);
        }

        Transitions = new ReadOnlyDictionary<string, IReadOnlyList<IReadOnlyList<double>>>(matrices);
    }

    /// <summary>The column that holds the state.</summary>
    public string Column { get; }

    /// <summary>The states, in the order of the matrices' rows and columns.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>For each event type, the probabilities [before][after].</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<IReadOnlyList<double>>> Transitions { get; }

    private static IReadOnlyList<double> Distribution(string type, string before, double[] row) =>
        row.All(probability => probability >= 0) && Math.Abs(row.Sum() - 1) <= RowSumTolerance
            ? [.. row]
            : throw new InputException(
                $"the transitions of {Words.Quote(type)} from {Words.Quote(before)} are {Words.List(row.Select(Words.Exact))}. "
                    + "Give probabilities that sum to 1."
            );
}
