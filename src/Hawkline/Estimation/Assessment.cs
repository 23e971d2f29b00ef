using Hawkline.Diagnostics;
using Hawkline.Diagnostics.Measures;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Estimation;

/// <summary>All that the diagnostics say about a model on some data: its score, its endogeneity, and any measures.</summary>
public sealed class Assessment
{
    private const double Z = 1.959963984540054;

    private Assessment(HawkesModel model, ModelScore score, Execution execution)
    {
        var means = new ModelMeans(model, score.Episodes);
        (Model, Score, Ranges) = (model, score, means.Ranges);
        (Average, Regimes, Curves) = (Endogeneity.Average(means), Endogeneity.ByState(means), Endogeneity.Curves(means));
        (Norms, Observed) = (KernelNorms.Of(means), Stability.Of(means, execution));
    }

    /// <summary>The model.</summary>
    public HawkesModel Model { get; }

    /// <summary>The likelihood, and each event's intensity and residual.</summary>
    public ModelScore Score { get; }

    /// <summary>The branching matrix and stationary rates of the window as a whole.</summary>
    public Regime Average { get; }

    /// <summary>The same for each state, and for low and high covariates.</summary>
    public IReadOnlyList<Regime> ByState => Regimes.AsReadOnly();

    /// <summary>The measures that the options asked for.</summary>
    public ScoreMeasures Measures { get; private set; } = new();

    /// <summary>What a reader of the score should know.</summary>
    public IReadOnlyList<string> Warnings =>
        field ??= [
            .. Score.Warnings,
            .. Sentences.Given([Stability.Warning(Model, Regimes, Observed)]),
            .. TransitionCheck.Warnings(Model, Score.Episodes),
        ];

    internal Regime[] Regimes { get; private set; }

    /// <summary>The covariates of the factors.</summary>
    internal CovariateRange[] Ranges { get; }

    /// <summary>The radius against each covariate.</summary>
    internal RadiusCurve[] Curves { get; private set; }

    /// <summary>The truncated kernel norms.</summary>
    internal KernelNorms Norms { get; private set; }

    /// <summary>The radius along the rows. Null under a history factor.</summary>
    internal ObservedRadius? Observed { get; }

    /// <summary>Where the bands come from, in words. Null without bands.</summary>
    internal string? BandSource { get; private set; }

    /// <summary>Assesses a model in the episodes' windows.</summary>
    /// <param name="model">The model.</param>
    /// <param name="episodes">Independent episodes of the process.</param>
    /// <param name="options">Null for no measures.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The data has a type or a label that the model lacks, or lacks a column that it needs.</exception>
    public static Assessment Of(
        HawkesModel model,
        IReadOnlyList<EventSeries> episodes,
        AssessmentOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new AssessmentOptions();
        if (options.Fault is { } fault)
        {
            throw new ArgumentException(fault, nameof(options));
        }

        Episodes.RequireTime(episodes);
        Execution execution = Execution.With(options.Threads, cancellationToken);
        ScoreMeasures measures =
            options.Measures || options.Bin is not null
                ? ScoreMeasures.Of(model, model.Prepare(episodes), options.Bin, options.Seed, execution, progress)
                : new();
        ModelDistance? distance = options.Reference is { } other ? ModelDistance.Between(model, other, episodes, cancellationToken) : null;
        Assessment assessment = Of(model, episodes, execution, progress);
        assessment.Measures = measures with { Distance = distance };
        return assessment;
    }

    internal static Assessment Of(
        HawkesModel model,
        IReadOnlyList<EventSeries> episodes,
        Execution execution,
        IProgress<WorkProgress>? progress
    ) => new(model, Scorer.Score(model, episodes, full: true, execution, progress), execution);

    /// <summary>A fit on its own data, with the bootstrap's bands, or else those that its standard errors give the kernel norms.</summary>
    internal static Assessment Of(FitResult fit, Execution execution, IProgress<WorkProgress>? progress)
    {
        Assessment made = Of(fit.Model, fit.Score.Episodes, execution, progress);
        if (fit.Bands is { } bands)
        {
            (made.Regimes, made.Curves, made.Norms) = (bands.Regimes, bands.Curves, bands.Norms);
            made.BandSource = $"95% bands from {Words.Count(bands.Replicates, "bootstrap refit")}{BootstrapCaveat(fit)}";
        }
        else if (fit.Errors is not null)
        {
            made.Norms = made.Norms with { Curves = [.. made.Norms.Curves.Select(curve => Banded(curve, made.Norms.Lags, fit))] };
            made.BandSource = $"95% bands from the {(fit.Model.Fit!.ErrorKind == FitSummary.Sandwich ? "sandwich's " : "")}standard errors";
        }

        return made;
    }

    /// <summary>The words that qualify a fit's bootstrap bands. Only the parametric bootstrap assumes the model.</summary>
    internal static string BootstrapCaveat(FitResult fit) =>
        fit.Bands is { Resampled: false } && Verdicts.RejectModel(fit.Score)
            ? " to simulations of a model that the residuals reject, so they may be too narrow"
            : "";

    private static KernelCurve Banded(KernelCurve curve, double[] lags, FitResult fit)
    {
        bool isSigned = fit.Model.Intensities.Any(intensity => !intensity.Link.IsIdentity);
        Band Around(double norm, double lag)
        {
            double half = norm != 0 ? Z * Math.Abs(norm * fit.NormError(curve.Key, lag)) : 0;
            return new Band(isSigned ? norm - half : Math.Max(0, norm - half), norm + half);
        }

        return curve with
        {
            Bands = [.. curve.Norms.Zip(lags, Around)],
            TotalBand = Around(curve.Total, double.PositiveInfinity),
        };
    }
}
