namespace Hawkline.Declustering;

/// <summary>How events are classified, and what the classes are set against.</summary>
public sealed record DeclusterOptions
{
    /// <summary>The least probability of an event that is called exogenous. Null takes the best F-beta on the simulated paths.</summary>
    public double? Threshold { get; init; }

    /// <summary>The beta of the F score. Above 1 it favours recall.</summary>
    public double Beta { get; init; } = 1;

    /// <summary>How many paths to calibrate on. Null takes enough for about 300,000 events.</summary>
    public int? Paths { get; init; }

    /// <summary>The same seed gives the same paths.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>A column that says which events are known to be exogenous.</summary>
    public string? Labels { get; init; }

    /// <summary>Its value for those. Null takes 1, true or yes against 0, false or no.</summary>
    public string? Positive { get; init; }

    /// <summary>A column by whose labels the exogenous share is broken down. Null takes <c>mechanism</c> if there is one.</summary>
    public string? By { get; init; }

    /// <summary>The most threads to use; null for all cores. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>What is wrong with the options, or null.</summary>
    internal string? Fault =>
        Threshold is not (null or (>= 0 and <= 1)) ? $"{nameof(Threshold)} must be from 0 to 1, or null."
        : Beta is not (> 0 and <= 1000) ? $"{nameof(Beta)} must be above 0, and at most 1000."
        : Paths is < 1 or > 100_000 ? $"{nameof(Paths)} must be from 1 to 100,000, or null."
        : Positive is not null && Labels is null ? $"{nameof(Positive)} needs {nameof(Labels)}."
        : null;
}
