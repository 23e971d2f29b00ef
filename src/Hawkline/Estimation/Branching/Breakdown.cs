using Hawkline.Events;
using Hawkline.Text;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Estimation.Branching;

/// <summary>Refuses an estimate that has broken down: one that is not finite, or that contradicts its method's assumption.</summary>
internal static class Breakdown
{
    /// <summary>NPHC and Wiener-Hopf assume a radius below 1. Noise can take an estimate past that, but not this far.</summary>
    private const double LargestRadius = 1.5;

    public static void Require(BranchingResult result, IReadOnlyList<EventSeries> episodes)
    {
        if (Fault(result) is not { } fault)
        {
            return;
        }

        throw new InputException(
            $"{Words.List(episodes.Select(episode => episode.Name), 3)}: {result.Method.Name()} finds no usable matrix"
                + (
                    result.HalfWidth is { } halfWidth
                        ? $" with lags up to {TimeText.Duration(halfWidth)}: {fault}. The method needs a steady random flow, and these "
                            + "events are too few, too regular, too bunched in time, or copies of each other. "
                            + $"Give a smaller {OptionName.HalfWidth}, more data or fewer types, or use "
                            + $"{OptionName.BranchingMethod.With("adm4")}."
                        : $": {fault}. The events are too few, or the decay is far from their time scale. "
                            + $"Give more data or another {OptionName.Decay}."
                )
        );
    }

    /// <summary>Whether the radius comes from inhibition, and not from triggering.</summary>
    public static bool IsInhibition(Matrix<double> branching) =>
        !branching.ForAll(entry => entry >= 0)
        && branching.Evd(Symmetricity.Asymmetric).EigenValues.MaxBy(value => value.Magnitude).Real < 0;

    private static string? Fault(BranchingResult result) =>
        !IsFinite(result) ? "its estimate is not finite"
        : result.Method == BranchingMethod.Adm4 ? null
        : result.SpectralRadius >= (result.IsShrunk ? 1 : LargestRadius) ? "its estimate has a spectral radius above 1"
        : result.Nphc is { CovarianceOnly: true, CovarianceMisfit: > 1 } ? "the variance of the counts comes out below zero"
        : null;

    private static bool IsFinite(BranchingResult result) =>
        result.Replicates.Prepend(result.Offspring).All(each => each.IsFinite)
        && Array.TrueForAll(
            [
                result.SpectralRadius,
                result.SpectralRadiusError,
                result.Adm4?.LogLikelihood,
                result.Nphc?.CovarianceMisfit,
                result.Nphc?.SkewnessMisfit,
            ],
            (double? figure) => double.IsFinite(figure ?? 0)
        );
}
