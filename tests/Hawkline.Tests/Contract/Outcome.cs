using Hawkline.Estimation.Branching;
using Hawkline.Models;
using Hawkline.Tests.Branching;

namespace Hawkline.Tests.Contract;

/// <summary>What every estimator gives, whether it fits a model or only a branching matrix.</summary>
/// <param name="Types">The types of the matrix.</param>
/// <param name="Matrix">Each kernel's total weight, as [target][source].</param>
/// <param name="Events">The events that were counted.</param>
/// <param name="Warnings">All of them, as one text.</param>
/// <param name="Bits">Every figure of the result, exactly.</param>
internal sealed record Outcome(
    IReadOnlyList<string> Types,
    IReadOnlyList<IReadOnlyList<double>> Matrix,
    double Events,
    string Warnings,
    string Bits
)
{
    /// <summary>Null for a branching matrix.</summary>
    public HawkesModel? Model { get; private init; }

    /// <summary>The weights among the two types that the samples have events of.</summary>
    public double[] Weights => [Weight("a", "a"), Weight("a", "b"), Weight("b", "a"), Weight("b", "b")];

    public static Outcome Of(HawkesModel model) =>
        new(model.Types, Flows.Matrix(model), model.Fit.Events, string.Join('\n', model.Fit.Warnings), model.ToJson()) { Model = model };

    public static Outcome Of(BranchingResult result, double observedTime) =>
        new(
            result.Types,
            result.Branching,
            Math.Round(result.MeanIntensity.Sum() * observedTime, 6),
            string.Join('\n', result.Warnings),
            string.Join(
                ' ',
                result.Branching.Concat(result.StandardErrors ?? []).Append(result.Baseline).SelectMany(row => row).Select(BitsOf)
            )
        );

    public double Weight(string target, string source) => Matrix[Types.ToList().IndexOf(target)][Types.ToList().IndexOf(source)];

    private static long BitsOf(double value) => BitConverter.DoubleToInt64Bits(value);
}
