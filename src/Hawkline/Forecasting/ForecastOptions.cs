namespace Hawkline.Forecasting;

/// <summary>What to forecast.</summary>
public sealed record ForecastOptions
{
    /// <summary>How far ahead to count, in seconds.</summary>
    public required decimal Horizon { get; init; }

    /// <summary>The start, on the clock. Rows from it on are not used. Null for the end of the input's window.</summary>
    public decimal? From { get; init; }

    /// <summary>How many paths to simulate. Null takes 10,000, or fewer where they are long.</summary>
    public int? Paths { get; init; }

    /// <summary>The same seed gives the same paths.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use; null for all cores. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>What is wrong with the options, or null.</summary>
    internal string? Fault =>
        Horizon <= 0 ? $"{nameof(Horizon)} must be above 0."
        : Paths is < 2 or > 1_000_000 ? $"{nameof(Paths)} must be from 2 to 1,000,000, or null."
        : null;
}
