using Hawkline.Estimation.Branching;

namespace Hawkline.Summaries;

/// <summary>What a study keeps of a branching estimate. Matrices are [target][source].</summary>
internal sealed record BranchingDigest(
    string[] Types,
    double[][] Branching,
    double[][]? StandardErrors,
    double[] Baseline,
    double SpectralRadius,
    double? HalfWidth,
    string[] Warnings
)
{
    public static BranchingDigest Of(BranchingResult result) =>
        new(
            [.. result.Types],
            [.. result.Branching.Select(row => row.ToArray())],
            result.StandardErrors?.Select(row => row.ToArray()).ToArray(),
            [.. result.Baseline],
            result.SpectralRadius,
            result.HalfWidth,
            [.. result.Warnings]
        );
}
