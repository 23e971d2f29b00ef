namespace Hawkline.Forecasting;

/// <summary>What to forecast.</summary>
internal sealed record ForecastOptions
{
    /// <summary>Seconds.</summary>
    public required decimal Horizon { get; init; }

    /// <summary>The start, on the clock. Rows from it on are not used. Null for the end of the input's window.</summary>
    public decimal? From { get; init; }

    /// <summary>How many paths to simulate. Null takes 10,000, or fewer where they are long.</summary>
    public int? Paths { get; init; }

    public long Seed { get; init; } = 1;
}
