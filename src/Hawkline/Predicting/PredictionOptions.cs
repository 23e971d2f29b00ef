using Hawkline.Events;

namespace Hawkline.Predicting;

/// <summary>What to predict, and when. A live <see cref="Predictor"/> reads only the horizons, the paths and the seed.</summary>
public sealed record PredictionOptions
{
    /// <summary>How far ahead to count, in seconds, in rising order.</summary>
    public required IReadOnlyList<decimal> Horizons { get; init; }

    /// <summary>The step of a grid of moments, in seconds. Null for a moment at each event, unless <see cref="Times"/> is given.</summary>
    public decimal? Every { get; init; }

    /// <summary>The moments themselves, on the input's clock, in rising order.</summary>
    public IReadOnlyList<decimal>? Times { get; init; }

    /// <summary>The first moment. Null for the end of the fitting window if the input is the model's own, and else the first row.</summary>
    public decimal? From { get; init; }

    /// <summary>Moments come before this time. Later rows still give the outcomes. Null for the end of the input.</summary>
    public decimal? To { get; init; }

    /// <summary>The paths to simulate at each moment, where there is no closed form. Null takes 19 or 39, by the model's cost.</summary>
    public int? Paths { get; init; }

    /// <summary>A moment's paths depend on this and on its time, and on nothing else.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The data that the model was fitted to, for the baselines, if it is not the input.</summary>
    public IReadOnlyList<EventSeries>? Training { get; init; }

    /// <summary>If given, each episode but the first is predicted by the model's spec, fitted to at most so many before it.</summary>
    public int? RefitDays { get; init; }

    /// <summary>The most threads to use; null for all cores. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    private string? Fault =>
        Horizons is not [> 0, ..] || !Rises(Horizons) || Horizons[^1] > 1e9m ? $"{nameof(Horizons)} must rise from above 0, up to 1e9."
        : Every <= 0 ? $"{nameof(Every)} must be above 0, or null."
        : Times is not null && (Every is not null || !Rises(Times)) ? $"{nameof(Times)} must rise, and cannot go with {nameof(Every)}."
        : Paths is < 2 or > 1_000_000 ? $"{nameof(Paths)} must be from 2 to 1,000,000, or null."
        : RefitDays < 1 ? $"{nameof(RefitDays)} must be 1 or more, or null."
        : null;

    /// <exception cref="ArgumentException">An option is out of range.</exception>
    internal static PredictionOptions Checked(PredictionOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return options.Fault is { } fault ? throw new ArgumentException(fault, nameof(options)) : options;
    }

    /// <summary>The seed of one moment's paths. Times that agree to the nanosecond share it.</summary>
    internal long SeedAt(decimal time)
    {
        ulong state = (ulong)Seed;
        return (long)Numerics.RandomStream.SplitMix(ref state) ^ (long)decimal.Round(time % 1e9m * 1e9m);
    }

    private static bool Rises(IReadOnlyList<decimal> times) => times.Zip(times.Skip(1)).All(pair => pair.First < pair.Second);
}
