using Hawkline.Numerics;

namespace Hawkline.Prices;

/// <summary>What one event of a type does: the difference between a path and the same path without it and its descendants.</summary>
/// <param name="Type">The event's type.</param>
/// <param name="Residuals">Each cluster's lasting move of the price in ticks, the parent's own included.</param>
/// <param name="RelaxationTimes">Each cluster's lag to its last descendant, or 0 without any.</param>
/// <param name="Descendants">Each cluster's number of descendants.</param>
/// <param name="Curve">The mean move in ticks up to each lag, from lag 0.</param>
/// <param name="ExactResidual">The mean of the residuals by formula, ½ signs (I − G)⁻¹.</param>
/// <param name="ExactNoDescendants">The chance of no descendant by formula, exp(−column sum), averaged over the marks.</param>
internal sealed record TypeImpact(
    string Type,
    Draws Residuals,
    Draws RelaxationTimes,
    Draws Descendants,
    IReadOnlyList<(double Lag, Estimate Impact)> Curve,
    double ExactResidual,
    double ExactNoDescendants
)
{
    public Estimate NoDescendants => Descendants.Share(count => count == 0);
}
