using Hawkline.Models;

namespace Hawkline.Estimation;

/// <summary>What an <see cref="Assessment"/> adds to the score. All are optional.</summary>
public sealed record AssessmentOptions
{
    /// <summary>Whether to work out M1 and M2, which compare simulated paths with the data, and the one-step-ahead errors.</summary>
    public bool Measures { get; init; }

    /// <summary>The seconds of each bin of M1 and M2. It implies <see cref="Measures"/>. Null for about 20 events' time.</summary>
    public double? Bin { get; init; }

    /// <summary>A model to measure the distance from, such as the truth.</summary>
    public HawkesModel? Reference { get; init; }

    /// <summary>The same seed gives the same paths.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use; null for all cores. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>What is wrong with the options, or null.</summary>
    internal string? Fault =>
        Bin is null or (> 0 and < double.PositiveInfinity) ? null : $"{nameof(Bin)} must be a finite number above 0, or null.";
}
