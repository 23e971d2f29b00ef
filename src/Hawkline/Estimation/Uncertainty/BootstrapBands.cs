using Hawkline.Diagnostics;

namespace Hawkline.Estimation.Uncertainty;

/// <summary>The central 95% of the refits to simulations of a fitted model.</summary>
/// <param name="Replicates">The number of refits behind the bands.</param>
/// <param name="Failed">The simulations that exploded or could not be fitted, and were left out.</param>
/// <param name="Seed">The seed of the simulations.</param>
/// <param name="Norms">The fitted model's kernel norms, with their bands.</param>
/// <param name="Regimes">The fitted model's regimes, each with its <see cref="Regime.Band"/>.</param>
/// <param name="Curves">Its radius against each covariate, with bands.</param>
internal sealed record BootstrapBands(int Replicates, int Failed, long Seed, KernelNorms Norms, Regime[] Regimes, RadiusCurve[] Curves)
{
    /// <summary>Whether blocks of the data took the place of simulations.</summary>
    public bool Resampled { get; init; }
}
