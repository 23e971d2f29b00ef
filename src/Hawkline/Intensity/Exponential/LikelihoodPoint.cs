namespace Hawkline.Intensity.Exponential;

/// <summary>One target's log-likelihood and its derivatives at a point, in the order of a <see cref="ParameterLayout"/>.</summary>
internal sealed class LikelihoodPoint(ParameterLayout layout)
{
    public double Value { get; set; }

    public double[] Gradient { get; } = new double[layout.Size];

    /// <summary>Minus the Hessian, whole, row by row.</summary>
    public double[] Information { get; } = new double[layout.Size * layout.Size];

    /// <summary>The part of the information's diagonal that is never negative: the sum of squared scores.</summary>
    public double[] Scale { get; } = new double[layout.Size];

    /// <summary>For each rate and weight, the compensator's derivative: the expected number of events for each unit of it.</summary>
    public double[] Exposures { get; } = new double[layout.Linear];

    /// <summary>For each term, its exposure's derivative in its log-decay.</summary>
    public double[] ExposureDerivatives { get; } = new double[layout.Terms];
}
