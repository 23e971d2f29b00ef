using Hawkline.Numerics;

namespace Hawkline.Prices;

/// <summary>What one event of a type does: the difference between a path and the same path without it and its descendants.</summary>
public sealed class TypeImpact
{
    internal TypeImpact(string type, Draws residualImpacts, Draws relaxationTimes, Draws descendants) =>
        (Type, ResidualImpacts, RelaxationTimes, Descendants) = (type, residualImpacts, relaxationTimes, descendants);

    /// <summary>The event's type.</summary>
    public string Type { get; }

    /// <summary>Each cluster's lasting move of the price in ticks, the parent's own included. Zero if no type moves the price.</summary>
    public Draws ResidualImpacts { get; }

    /// <summary>Each cluster's lag to its last descendant, or 0 without any.</summary>
    public Draws RelaxationTimes { get; }

    /// <summary>Each cluster's number of descendants.</summary>
    public Draws Descendants { get; }

    /// <summary>The mean move in ticks up to each lag, from lag 0.</summary>
    public IReadOnlyList<(double Lag, Estimate Impact)> Curve { get; internal init; } = [];

    /// <summary>The mean of the residual impacts by formula, ½ signs (I − G)⁻¹.</summary>
    public double ExactResidualImpact { get; internal init; }

    /// <summary>The chance of no descendant by formula, exp(−column sum), averaged over the marks.</summary>
    internal double ExactNoDescendants { get; init; }

    internal Estimate NoDescendants => Descendants.Share(count => count == 0);
}
