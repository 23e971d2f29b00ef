namespace Hawkline.Estimation;

/// <summary>Choices for <see cref="StochasticLeastSquares"/>. None is needed, and none has a unit.</summary>
public sealed record StochasticOptions
{
    /// <summary>How a gradient becomes a step.</summary>
    public StochasticSolver Solver { get; init; }

    /// <summary>The most steps for each type.</summary>
    public int Steps { get; init; } = 4000;

    /// <summary>
    /// About how many pairs of events a step draws. Null for 600 times the root of the number of the type's sources, times the classes
    /// that their marks are sorted into.
    /// </summary>
    public int? Samples { get; init; }

    /// <summary>The first steps' size, as a share of each parameter's own scale. It halves every 200 steps, down to a floor.</summary>
    public double LearningRate { get; init; } = 0.1;

    /// <summary>
    /// The fit stops once sampling leaves every parameter this uncertain at most, as a share of its own scale. Zero runs every step.
    /// Null for one that follows the number of events. The uncertainty is judged from the steps, and the true one can be twice as large.
    /// With marks, that of the weights times the impacts is measured against the exact objective.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>The same seed gives the same fit.</summary>
    public long Seed { get; init; } = 1;
}
