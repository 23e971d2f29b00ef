namespace Hawkline.Realism;

/// <summary>One statistic of a market, real and simulated.</summary>
public sealed class RealismStatistic
{
    internal RealismStatistic(Statistic definition, MarketSample real, MarketSample simulated, MarketSample? fitted, double noiseFloor)
    {
        (Definition, Real, Simulated, NoiseFloor) = (definition, definition.Value(real), definition.Value(simulated), noiseFloor);

        // What the runs never show is as far from the real thing as can be.
        Distance = definition.Distance(real, simulated) is var distance && double.IsFinite(distance) ? distance : 1;
        Fitted = fitted is not null && definition.Value(fitted) is var value && double.IsFinite(value) ? value : definition.Fitted;
        MarketChanged =
            Fitted is { } before
            && (fitted is null ? Statistic.Relative(before, Simulated) : definition.Distance(fitted, simulated)) is var miss
            && miss < definition.Tolerance(before, Simulated)
            && miss < Distance / 2
            && (fitted is not null || definition.Distribution is null);
    }

    /// <summary>Its name in the JSON, such as <c>spread</c>.</summary>
    public string Name => Definition.Name;

    /// <summary>In the real window. A distribution is given by its mean, or by its median if it is one of durations.</summary>
    public double Real { get; }

    /// <summary>In all the runs together. NaN if they had nothing to measure.</summary>
    public double Simulated { get; }

    /// <summary>In the fitting window, if the input holds that window or the model file has the figure.</summary>
    public double? Fitted { get; }

    /// <summary>
    /// Between the real and the simulated market: the Kolmogorov-Smirnov distance for a distribution, the difference for a share or a
    /// correlation, and otherwise the difference over the larger of the two.
    /// </summary>
    public double Distance { get; }

    /// <summary>The same distance between two halves of the real window, as a mean over many ways to halve it.</summary>
    public double NoiseFloor { get; }

    /// <summary>Whether the distance is both over twice the noise floor and large enough to matter.</summary>
    public bool Differs => Excess > 1;

    internal Statistic Definition { get; }

    /// <summary>The distance over the largest that would pass.</summary>
    internal double Excess => Distance / Math.Max(2 * NoiseFloor, Definition.Tolerance(Real, Simulated));

    /// <summary>Whether the simulation is like the fitting window, and the real window is not.</summary>
    internal bool MarketChanged { get; }
}
