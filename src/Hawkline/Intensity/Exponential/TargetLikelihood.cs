using Hawkline.Numerics;

namespace Hawkline.Intensity.Exponential;

/// <summary>The log-likelihood of one type's events as a function of that type's parameters. An instance runs one pass at a time.</summary>
internal abstract class TargetLikelihood(Timeline timeline, int[] groups, DesignMatrix design, bool freeDecays, Execution execution)
{
    public Timeline Timeline => timeline;

    /// <summary>Each term's source group.</summary>
    public int[] Groups => groups;

    public DesignMatrix Design => design;

    /// <summary>Whether derivatives in the log-decays are worked out. Otherwise they are zero.</summary>
    public bool FreeDecays => freeDecays;

    public Execution Execution => execution;

    public ParameterLayout Layout { get; } = new(design.Rates, groups.Length, design.Coefficients);

    public int Events { get; } = timeline.Events;

    public static TargetLikelihood Create(Timeline timeline, int[] groups, DesignMatrix design, bool freeDecays, Execution execution) =>
        execution.Width switch
        {
            VectorWidth.Bits512 => new VectorLikelihood<Lanes512>(timeline, groups, design, freeDecays, execution),
            VectorWidth.Bits256 => new VectorLikelihood<Lanes256>(timeline, groups, design, freeDecays, execution),
            _ => new VectorLikelihood<Lanes128>(timeline, groups, design, freeDecays, execution),
        };

    /// <summary>How many of the sweep's moments a pass needs.</summary>
    public int Moments(Derivatives derivatives) =>
        !freeDecays ? 1
        : derivatives == Derivatives.First ? 2
        : 3;

    /// <summary>One pass over the data.</summary>
    /// <param name="parameters">In the order of <see cref="Layout"/>.</param>
    /// <param name="derivatives">Whether the information is needed too.</param>
    /// <param name="point">Takes the result.</param>
    /// <param name="predictors">If given, takes baseline plus kernels at each event of the whole timeline.</param>
    public abstract void Evaluate(double[] parameters, Derivatives derivatives, LikelihoodPoint point, double[]? predictors = null);

    /// <summary>Gives the gradient of each segment's share of the log-likelihood in turn, in an array that is used again.</summary>
    public abstract void SegmentGradients(double[] parameters, Action<double[]> take);

    /// <summary>For each term, what it would gain at each decay of the grid in place of its own.</summary>
    public abstract DecayProfile[] Profile(double[] parameters, double[] grid);
}

/// <summary>How many derivatives a pass works out.</summary>
internal enum Derivatives
{
    First,
    Second,
}

/// <summary>
/// What one term would add to the log-likelihood, over the model without it, at each decay of a grid. Its weight and
/// a common scale of all other rates and weights are chosen anew for each. The last entry is for the term's own decay.
/// </summary>
internal sealed class DecayProfile(int length)
{
    public double[] Gains { get; } = new double[length];

    public double[] Weights { get; } = new double[length];

    public double[] Scales { get; } = new double[length];
}
