using Hawkline.Events;

namespace Hawkline.Simulation;

/// <summary>Where a <see cref="Market"/> starts. Times are seconds, on the clock of the history.</summary>
public sealed record MarketOptions
{
    /// <summary>
    /// A real episode, read with the model's <see cref="Models.HawkesModel.Data"/>, which gives the book and the past at the start.
    /// Nothing after the start is used. Without one, the model's own book runs for a while first.
    /// </summary>
    public EventSeries? History { get; init; }

    /// <summary>The start. By default the end of the history's window, or else 0.</summary>
    public decimal? From { get; init; }

    /// <summary>The same seed and the same actions give the same path.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The time that an order or a cancellation takes to reach the exchange. Add the delay of the market's data to it.</summary>
    public decimal OrderLatency { get; init; }

    /// <summary>The time that a fill, or any other report on an order, takes to come back.</summary>
    public decimal ReportLatency { get; init; }
}
