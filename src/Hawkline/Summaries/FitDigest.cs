using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Models;

namespace Hawkline.Summaries;

/// <summary>What a study keeps of a fit, since it cannot be worked out later without the data.</summary>
/// <param name="Score">The fit on its own window.</param>
/// <param name="SpectralRadius">Of the window as a whole. NaN under a history factor, which also has no other radii and no norms.</param>
/// <param name="Radii">For each state, and for low and high covariates.</param>
/// <param name="Lags">Seconds, rising.</param>
/// <param name="Norms">Each kernel's mean number of direct offspring within those lags.</param>
internal sealed record FitDigest(ScoreDigest Score, double SpectralRadius, FitDigest.Radius[] Radii, float[] Lags, FitDigest.Norm[] Norms)
{
    public static FitDigest Of(FitResult fit)
    {
        HawkesModel model = fit.Model;
        var means = new ModelMeans(model, fit.Score.Episodes, fit.Ranges);
        KernelNorms norms = KernelNorms.Of(means);
        KernelCurve[] curves = model.Structure.HasHistory ? [] : norms.Curves;
        return new FitDigest(
            ScoreDigest.Of(fit.Score),
            Endogeneity.Average(means).SpectralRadius,
            [
                .. (means.HasKernels ? Endogeneity.ByState(means) : [])
                    .Where(regime => regime.Key.Length > 0)
                    .Select(regime => new Radius(regime.Key, regime.Name, regime.SpectralRadius)),
            ],
            curves.Length > 0 ? Coarse(norms.Lags) : [],
            [.. curves.Select(curve => new Norm(curve.Key.Target, curve.Key.Source, curve.Key.State, curve.Total, Coarse(curve.Norms)))]
        );
    }

    /// <summary>Enough to draw.</summary>
    private static float[] Coarse(double[] values) => [.. values.Where((_, at) => at % 2 == 0).Select(value => (float)value)];

    /// <summary>A regime's spectral radius. Its key is the same on every day, and its name has that day's covariates.</summary>
    internal sealed record Radius(string Key, string Name, double Value);

    internal sealed record Norm(string Target, string Source, string? State, double Total, float[] Within);
}
