using Hawkline.Simulation;

namespace Hawkline.Trading;

/// <summary>An order whose cost is wanted. Times are seconds.</summary>
public sealed record TradingOptions
{
    /// <summary>Whether it buys or sells.</summary>
    public required Side Side { get; init; }

    /// <summary>Its whole size, in the input's units.</summary>
    public required double Quantity { get; init; }

    /// <summary>The time that it has. What still rests after that is cancelled.</summary>
    public required decimal Duration { get; init; }

    /// <summary>How it is split into child orders.</summary>
    public Schedule Schedule { get; init; } = Schedule.Twap();

    /// <summary>The start, on the clock. Rows from it on are not used. Null for the end of the input's window.</summary>
    public decimal? From { get; init; }

    /// <summary>The time that each child order and cancellation takes to reach the exchange.</summary>
    public decimal Latency { get; init; }

    /// <summary>How long to follow the impact after the end. Null for the duration, or the time of 500 events if that is longer.</summary>
    public decimal? After { get; init; }

    /// <summary>How many pairs of paths to simulate. Null takes 1,000, or fewer where they are long.</summary>
    public int? Paths { get; init; }

    /// <summary>The same seed gives the same paths.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use; null for all cores. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>What is wrong with the options, or null.</summary>
    internal string? Fault =>
        !Enum.IsDefined(Side) ? $"{nameof(Side)} must be Buy or Sell."
        : Quantity is not (> 0 and < double.MaxValue) ? $"{nameof(Quantity)} must be above 0."
        : Duration <= 0 ? $"{nameof(Duration)} must be above 0."
        : Schedule is null ? $"{nameof(Schedule)} must not be null."
        : Latency < 0 ? $"{nameof(Latency)} must be 0 or more."
        : After <= 0 ? $"{nameof(After)} must be above 0, or null."
        : Paths is < 2 or > 100_000 ? $"{nameof(Paths)} must be from 2 to 100,000, or null."
        : null;
}
