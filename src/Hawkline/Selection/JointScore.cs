using Hawkline.Diagnostics;

namespace Hawkline.Selection;

/// <summary>How well a model explains both the events and the state that each leaves.</summary>
/// <param name="Evidence">The log-likelihood with the transitions, by type and then by state.</param>
/// <param name="Checks">Of the total residuals, for each type and state that has events.</param>
internal sealed record JointScore(Evidence Evidence, ResidualCheck[] Checks)
{
    /// <summary>The KS statistic, averaged over the events.</summary>
    public double MeanKs => Checks.Sum(check => check.Count * check.Ks!.Statistic) / Checks.Sum(check => check.Count);
}
