namespace Hawkline.Realism;

/// <summary>Which part of a real day to set simulated markets beside, and how many.</summary>
public sealed record RealismOptions
{
    internal const int MostPaths = 10_000;

    /// <summary>The start, on the clock. Null for the end of the fitting window if the input goes on, or else the input's start.</summary>
    public decimal? From { get; init; }

    /// <summary>The end, on the clock. Null for the input's end.</summary>
    public decimal? To { get; init; }

    /// <summary>How many runs of the whole window to simulate. Null takes 20, or fewer where they are long.</summary>
    public int? Paths { get; init; }

    /// <summary>The most real moments from which the mid's band is simulated. Null takes 240, or fewer in a busy market.</summary>
    public int? Starts { get; init; }

    /// <summary>The same seed gives the same paths.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use; null for all cores. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>What is wrong with the options, or null.</summary>
    internal string? Fault =>
        Paths is < 1 or > MostPaths ? $"{nameof(Paths)} must be from 1 to 10,000, or null."
        : Starts is < 0 or > MostPaths ? $"{nameof(Starts)} must be from 0 to 10,000, or null."
        : null;
}
