using Hawkline.Events;

namespace Hawkline.Prices;

/// <summary>Choices for a <see cref="PriceImpact"/>. All are optional.</summary>
public sealed record PriceImpactOptions
{
    /// <summary>
    /// The types that move the price up half a tick. If neither these nor <see cref="Down"/> are given: up, P+, T+, L+ and C+, or else the
    /// first of two types.
    /// </summary>
    public IReadOnlyList<string> Up { get; init; } = [];

    /// <summary>The types that move it down.</summary>
    public IReadOnlyList<string> Down { get; init; } = [];

    /// <summary>For a model with marks: the events whose marks are drawn.</summary>
    public EventSeries? Marks { get; init; }

    /// <summary>The clusters to simulate for each type. Null for 100,000, or fewer near criticality.</summary>
    public int? Paths { get; init; }

    /// <summary>The same seed gives the same paths.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use; null for all cores. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>What is wrong with the options, or null.</summary>
    internal string? Fault =>
        Paths is < 2 or > 10_000_000 ? $"{nameof(Paths)} must be from 2 to 10,000,000, or null." : null;
}
