using Hawkline.Events;
using Hawkline.Numerics;

namespace Hawkline.Predicting;

/// <summary>
/// What a model expects at one moment, from the rows up to and including it. Lists are in the order of the model's types. Errors are those
/// of simulation, and are zero for a closed form. While no event can come, as in a halt, the chances and the counts are NaN.
/// </summary>
public sealed class Prediction
{
    internal Prediction(decimal time, double[] intensities) => (Time, Intensities) = (time, intensities);

    /// <summary>Seconds on the input's clock.</summary>
    public decimal Time { get; }

    /// <summary>Each type's intensity just after the moment, per second.</summary>
    public IReadOnlyList<double> Intensities { get; }

    /// <summary>The chance that the next event has each type, whenever it comes.</summary>
    public IReadOnlyList<double> NextType { get; internal set; } = [];

    /// <summary>The chance that the next move of the mid is up. Null if the model's events do not move it.</summary>
    public Estimate? UpProbability { get; internal set; }

    /// <summary>One for each horizon.</summary>
    public IReadOnlyList<HorizonPrediction> Horizons { get; internal set; } = [];

    /// <summary>The episode's index among the input's. Zero for a live prediction.</summary>
    public int Episode { get; internal set; }

    /// <summary>Whether the next move then was up. Null if the data ends first, and for a live prediction.</summary>
    public bool? RealisedUp { get; internal set; }

    /// <summary>The type of the event that then came next, or null likewise.</summary>
    public string? RealisedNext { get; internal set; }

    /// <summary>The series on whose clock the moment lies, and its time there.</summary>
    internal (EventSeries? Series, double Offset) Place { get; set; }

    internal PredictionCaveat Caveat { get; set; }

    internal bool IsEmpty => Caveat == PredictionCaveat.Empty;

    /// <summary>The prediction for a moment at which no event can come.</summary>
    internal static Prediction Empty(decimal time, PredictionShape shape)
    {
        var unknown = new Estimate(double.NaN, double.NaN);
        return new Prediction(time, new double[shape.Types.Count])
        {
            NextType = [.. shape.Types.Select(_ => double.NaN)],
            UpProbability = shape.HasMoves ? unknown : null,
            Horizons = [.. shape.Horizons.Select(horizon => new HorizonPrediction(horizon, [.. shape.Types.Select(_ => unknown)]))],
            Caveat = PredictionCaveat.Empty,
        };
    }
}

/// <summary>What a model expects after a moment, up to and including the end of one horizon.</summary>
public sealed class HorizonPrediction
{
    internal HorizonPrediction(decimal horizon, Estimate[] expected) => (Horizon, Expected) = (horizon, expected);

    /// <summary>The shares at which quantiles are given.</summary>
    public static IReadOnlyList<double> Shares { get; } = [0.05, 0.25, 0.5, 0.75, 0.95];

    /// <summary>In seconds.</summary>
    public decimal Horizon { get; }

    /// <summary>Each type's mean count.</summary>
    public IReadOnlyList<Estimate> Expected { get; }

    /// <summary>The quantiles of the count of all events. Null unless the counts are simulated.</summary>
    public IReadOnlyList<double>? EventQuantiles { get; internal init; }

    /// <summary>The mean change of the mid, in ticks. Null unless it is a market model.</summary>
    public Estimate? MidChange { get; internal init; }

    /// <summary>The quantiles of that change.</summary>
    public IReadOnlyList<double>? MidQuantiles { get; internal init; }

    /// <summary>Each type's count as it then was. Null if the data ends first, and for a live prediction.</summary>
    public IReadOnlyList<int>? RealisedCounts { get; internal set; }

    /// <summary>The mid's change as it then was, for a market model. Null likewise.</summary>
    public double? RealisedMidChange { get; internal set; }
}

/// <summary>Why a moment's prediction is not the model's plain one.</summary>
internal enum PredictionCaveat
{
    None,

    /// <summary>No event can come, or there is no book.</summary>
    Empty,

    /// <summary>With the factors held, events would multiply without bound, so new ones excite with the mean factors.</summary>
    MeanFactors,

    /// <summary>Events multiply without bound within the horizon.</summary>
    Exploded,
}
