using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Estimation;

/// <summary>All that the diagnostics say about a model on some data. <c>score</c> prints it, and reports plot it.</summary>
/// <param name="Model">The model.</param>
/// <param name="Score">The full score, with total residuals and next-type accuracy.</param>
/// <param name="Ranges">The covariates of its factors.</param>
/// <param name="Average">The branching matrix and stationary rates of the window as a whole.</param>
/// <param name="Regimes">The same for each state, and for low and high covariates.</param>
/// <param name="Curves">The radius against each covariate.</param>
/// <param name="Norms">The truncated kernel norms.</param>
/// <param name="Observed">The radius along the rows.</param>
internal sealed record Assessment(
    HawkesModel Model,
    ModelScore Score,
    CovariateRange[] Ranges,
    Regime Average,
    Regime[] Regimes,
    RadiusCurve[] Curves,
    KernelNorms Norms,
    ObservedRadius Observed
)
{
    private const double Z = 1.959963984540054;

    /// <summary>Where the bands come from, in words. Null without bands.</summary>
    public string? BandSource { get; init; }

    /// <summary>What a reader of a score should know. A fit has its own warnings.</summary>
    public string[] Warnings =>
        field ??= [
            .. Score.Warnings,
            .. Sentences.Given([Stability.Warning(Model, Regimes, Observed)]),
            .. TransitionCheck.Warnings(Model, Score.Episodes),
        ];

    public static Assessment Of(HawkesModel model, IReadOnlyList<EventSeries> episodes, Execution execution, IProgress<WorkProgress>? progress)
    {
        ModelScore score = Scorer.Score(model, episodes, full: true, execution, progress);
        var means = new ModelMeans(model, score.Episodes);
        return new Assessment(
            model,
            score,
            means.Ranges,
            Endogeneity.Average(means),
            Endogeneity.ByState(means),
            Endogeneity.Curves(means),
            KernelNorms.Of(means),
            Stability.Of(means, execution)
        );
    }

    /// <summary>A fit on its own data, with the bootstrap's bands, or else those that its standard errors give the kernel norms.</summary>
    public static Assessment Of(FitResult fit, Execution execution, IProgress<WorkProgress>? progress)
    {
        Assessment plain = Of(fit.Model, fit.Score.Episodes, execution, progress);
        return fit.Bands is { } bands
                ? plain with
                {
                    Regimes = bands.Regimes,
                    Curves = bands.Curves,
                    Norms = bands.Norms,
                    BandSource = $"95% bands from {Text.Words.Count(bands.Replicates, "bootstrap refit")}{BootstrapCaveat(fit)}",
                }
            : fit.Errors is not null
                ? plain with
                {
                    Norms = plain.Norms with { Curves = [.. plain.Norms.Curves.Select(curve => Banded(curve, plain.Norms.Lags, fit))] },
                    BandSource =
                        $"95% bands from the {(fit.Model.Fit!.ErrorKind == FitSummary.Sandwich ? "sandwich's " : "")}standard errors",
                }
            : plain;
    }

    /// <summary>What follows a mention of a fit's bootstrap. Only simulations assume the model.</summary>
    public static string BootstrapCaveat(FitResult fit) =>
        fit.Bands is { Resampled: false } && Verdicts.RejectModel(fit.Score)
            ? " to simulations of a model that the residuals reject, so they may be too narrow"
            : "";

    private static KernelCurve Banded(KernelCurve curve, double[] lags, FitResult fit)
    {
        Band Around(double norm, double lag)
        {
            double half = norm > 0 ? Z * norm * fit.NormError(curve.Key, lag) : 0;
            return new Band(Math.Max(0, norm - half), norm + half);
        }

        return curve with
        {
            Bands = [.. curve.Norms.Zip(lags, Around)],
            TotalBand = Around(curve.Total, double.PositiveInfinity),
        };
    }
}
