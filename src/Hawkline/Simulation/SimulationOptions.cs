using Hawkline.Events;

namespace Hawkline.Simulation;

/// <summary>What to simulate. Times are seconds, on the clock of the history and the covariates.</summary>
public sealed record SimulationOptions
{
    /// <summary>The end, which is not included.</summary>
    public required decimal To { get; init; }

    /// <summary>The start. By default the end of the history's window, or else the start of the covariates' window, or else 0.</summary>
    public decimal? From { get; init; }

    /// <summary>Events up to the start, which excite the new ones and give the first state. They are not part of the output.</summary>
    public EventSeries? History { get; init; }

    /// <summary>The path of the columns that the model reads but does not move. Its own events are ignored.</summary>
    /// <remarks>Its rows that are none of the model's events stay rows of the path, and a history factor reads them.</remarks>
    public EventSeries? Covariates { get; init; }

    /// <summary>
    /// Events whose marks the new events draw, each from those of its own type. By default the covariates, or else the history,
    /// if they have the marks' columns. Without any, labels are equally likely and numbers are uniform on [0, 1].
    /// </summary>
    public EventSeries? Marks { get; init; }

    /// <summary>
    /// Whether to add the columns <c>id</c>, which numbers the events from 1, <c>parent</c> and <c>generation</c>.
    /// An exogenous event has parent 0 and generation 0. Parent −1 is the history's last event, and the history is generation 0.
    /// </summary>
    public bool Parents { get; init; }

    /// <summary>The same seed gives the same path.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>A run with more events than this fails. Giving it turns off the default test for an explosion.</summary>
    public long? MaxEvents { get; init; }

    /// <summary>How many events in a row the test for an explosion judges by.</summary>
    internal int ExplosionPeriod { get; init; } = 1_000_000;

    /// <summary>Paths to set beside an episode: on its window, with its covariates, halts and marks, and not far more events.</summary>
    internal static SimulationOptions Like(EventSeries episode) =>
        new()
        {
            From = episode.Window.From,
            To = episode.Window.To,
            Covariates = episode,
            MaxEvents = (20L * (episode.EndRow - episode.FirstRow)) + 100_000,
        };
}
