using System.Runtime.CompilerServices;

namespace Hawkline.Estimation.Branching;

/// <summary>Choices for the estimate of a branching matrix. None is needed, and a method ignores those of the others.</summary>
public sealed record BranchingOptions
{
    /// <summary>The estimator.</summary>
    public BranchingMethod Method { get; init; }

    /// <summary>
    /// The longest lag, in seconds: H for NPHC, and the end of the kernels for Wiener-Hopf. Null chooses it from the covariance density.
    /// </summary>
    public double? HalfWidth { get; init; }

    /// <summary>For NPHC: the bootstrap's draws, or 0 for no standard errors. Null for 100, or 30 with more than 32 types.</summary>
    public int? Replicates { get; init; }

    /// <summary>For NPHC: the seed of the bootstrap. The matrix itself does not depend on it.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>For Wiener-Hopf: the width of the first bins, in seconds. Null for the gap that 1% of the events' gaps are below.</summary>
    public double? ShortestLag { get; init; }

    /// <summary>For ADM4: the decay of every kernel, for each second. Null for the one with the highest likelihood.</summary>
    public double? Decay { get; init; }

    /// <summary>For ADM4: the weight of the sum of G's entries, against the log-likelihood for each event.</summary>
    public double Lasso { get; init; }

    /// <summary>For ADM4: the weight of the sum of G's singular values, against the log-likelihood for each event.</summary>
    public double Nuclear { get; init; }

    /// <summary>The most threads to use; null for all cores. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>What is wrong with the options, or null.</summary>
    internal string? Fault =>
        !Enum.IsDefined(Method) ? $"{nameof(Method)} must be one of the named methods."
        : Replicates is < 0 or 1 ? $"{nameof(Replicates)} must be 0, or at least 2."
        : Positive(HalfWidth) ?? Positive(ShortestLag) ?? Positive(Decay) ?? NotNegative(Lasso) ?? NotNegative(Nuclear);

    private static string? Positive(double? value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is null or (> 0 and < double.PositiveInfinity) ? null : $"{name} must be a finite number above 0, or null.";

    private static string? NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is >= 0 and < double.PositiveInfinity ? null : $"{name} must be a finite number of 0 or more.";
}
