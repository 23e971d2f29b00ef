namespace Hawkline.Declustering;

/// <summary>How events are classified, and what the classes are set against.</summary>
internal sealed record DeclusterOptions
{
    /// <summary>The least probability of an event that is called exogenous. Null takes the best F-beta on the simulated paths.</summary>
    public double? Threshold { get; init; }

    public double Beta { get; init; } = 1;

    /// <summary>How many paths to calibrate on. Null takes enough for about 300,000 events.</summary>
    public int? Paths { get; init; }

    public long Seed { get; init; } = 1;

    /// <summary>A column that says which events are known to be exogenous.</summary>
    public string? Labels { get; init; }

    /// <summary>Its value for those. Null takes 1, true or yes against 0, false or no.</summary>
    public string? Positive { get; init; }

    /// <summary>A column by whose labels the exogenous share is broken down. Null takes <c>mechanism</c> if there is one.</summary>
    public string? By { get; init; }
}
