using Hawkline.Diagnostics;
using Hawkline.Empirical;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Estimation.Results;

/// <summary>The one place where a fit of any method is scored, checked, and given its standard errors and its fit block.</summary>
internal static class FitScoring
{
    /// <summary>The log-likelihood is the scorer's, so a score on the same data gives the same figure.</summary>
    public static FitResult Finish(UnscoredFit unscored, IReadOnlyList<EventSeries> episodes, FitOptions options, Execution execution)
    {
        HawkesModel model = unscored.Model.WithOwnColumns(episodes[0].Holds);
        ModelScore score = Scorer.Score(model, episodes, full: false, execution);
        var means = new ModelMeans(model, score.Episodes);
        Regime[] regimes = Endogeneity.ByState(means);
        ObservedRadius? radius = Stability.Of(means, execution);
        MissedTransitions? missed = TransitionCheck.Measure(model, score.Episodes, execution.Cancellation);
        IEnumerable<string> warnings = Sentences.Given([
            .. unscored.Warnings,
            Stability.Warning(model, regimes, radius),
            missed?.Warning(model.States!.Column, score.Events),
            PooledKinds.Warning(means),
            .. FitWarnings.Of(score),
        ]);
        (ParameterErrors[]? errors, string? kind, string? note) = SettleErrors(unscored, score, options, execution);
        var summary = new FitSummary(options.MethodName, unscored.Spec.ToString(), unscored.Totals?.Window ?? score.Window, [.. warnings])
        {
            Events = unscored.Totals?.Events ?? score.Events,
            Parameters = unscored.Parameters.Reached,
            UnreachedParameters = unscored.Parameters.Unreached,
            Penalty = unscored.Penalty,
            ObservedRadius = radius,
            MissedTransitions = missed,
            LogLikelihood = unscored.Totals?.LogLikelihood ?? score.LogLikelihood,
            TransitionLogLikelihood = score.TransitionLogLikelihood,
            LeastSquares = unscored.LeastSquares,
            TiedShare = unscored.Totals?.TiedShare ?? score.TiedShare,
            PriceJumps = unscored.Totals is null ? MidPrice.JumpsByType(score.Episodes) : [],
            Converged = unscored.Converged,
        };
        TypeIntensity[] marked = Marked(model, errors);
        if (options.Errors == StandardErrors.Automatic && kind == FitSummary.Sandwich)
        {
            note += Comparison(Marked(model, unscored.Errors), marked);
        }

        summary = summary.WithErrors(kind, note).With(summary.Warnings, unscored.Extra is null ? [] : [unscored.Extra]);
        return new FitResult(new HawkesModel(marked, model.States) { Data = model.Data, Fit = summary }, score, means.Ranges, regimes)
        {
            Errors = errors,
            Detail = unscored.Detail,
        };
    }

    /// <summary>Which errors a fit keeps, once its residuals are known, with their name and what the residuals mean for them.</summary>
    private static (ParameterErrors[]? Errors, string? Kind, string? Note) SettleErrors(
        UnscoredFit fit,
        ModelScore score,
        FitOptions options,
        Execution execution
    )
    {
        if (fit.Errors is null)
        {
            return (null, options.Method is FitMethod.Ls or FitMethod.Aslsd ? null : "none", null);
        }

        (bool rejected, var errors) = (Verdicts.RejectModel(score), new ParameterErrors[fit.Errors.Length]);
        Execution across = execution.SharedAmongTypes(errors.Length, Episodes.Rows(score.Episodes)).Types;
        across.For(errors.Length, (type, _) =>
            errors[type] = fit.Errors[type] with { Covariance = fit.Errors[type].Covariance.Settled(rejected) }
        );
        return options.Errors switch
        {
            StandardErrors.Sandwich => (errors, FitSummary.Sandwich, null),
            _ when !rejected => (errors, "observed", null),
            StandardErrors.Automatic => (errors, FitSummary.Sandwich, "the residuals reject the model, so the errors are the sandwich's"),
            _ => (errors, "observed", "the residuals reject the model, so the errors may be far too small, and the sandwich's are safer"),
        };
    }

    private static TypeIntensity[] Marked(HawkesModel model, ParameterErrors[]? errors) =>
        [.. model.Intensities.Select((intensity, type) => errors?[type].Mark(intensity) ?? intensity)];

    private static string Comparison(TypeIntensity[] observed, TypeIntensity[] robust)
    {
        static IEnumerable<double?> Errors(TypeIntensity[] intensities) =>
            intensities.SelectMany(intensity => intensity.Parts).SelectMany(part => part.StandardErrors.Values);
        double[] ratios =
        [
            .. Errors(robust).Zip(Errors(observed), (wide, plain) => wide / plain).OfType<double>().Where(double.IsFinite).Order(),
        ];
        return ratios.Length == 0
            ? ""
            : $": typically {Words.Fixed(ratios[ratios.Length / 2], 1)} times the observed ones, and up to {Words.Fixed(ratios[^1], 1)}";
    }
}
