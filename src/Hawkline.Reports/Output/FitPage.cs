using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Estimation.Auto;
using Hawkline.Intensity.History;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Reports.History;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>The summary of a fit.</summary>
internal static class FitPage
{
    public static Page Of(FitResult result, EventData data)
    {
        (HawkesModel model, FitSummary fit, ModelSpec spec) = (result.Model, result.Model.Fit!, result.Spec);
        var page = new Page([
            .. DataFacts.Of(data, fit.Events, fit.TiedShare ?? result.Score.TiedShare),
            ("Model", spec.ToString() == spec.Expansion ? spec.Expansion : $"{spec} ({spec.Expansion})"),
            (
                "Fit",
                $"{ScorePage.Likelihood(fit.LogLikelihood, fit.TransitionLogLikelihood)}; "
                    + $"{(fit.Converged ? "converged" : "DID NOT CONVERGE")}"
            ),
            ("", $"{Parameters(model)}, AIC {Words.Fixed(fit.Aic, 1)}, BIC {Words.Fixed(fit.Bic, 1)}"),
            ("Method", fit.Method + (fit.LeastSquares is { } squares ? $"; least squares {Words.Fixed(squares, 4)}" : "")),
            .. PenaltyOutput.Facts(fit),
            .. EstimateText.LegendLines(model).Select((line, at) => (at == 0 ? "Errors" : "", line)),
        ]);
        page.AddKernels(model);
        page.AddBaselines(model);
        page.AddFactors(HistoryExpansion.Without(model), result.Ranges);
        if (model.History is not null)
        {
            page.Tables(HistorySection.Table(model, result.Score.Episodes));
        }

        if (spec.Terms.Count > 0)
        {
            page.AddRegimes(Endogeneity.Average(new ModelMeans(model, result.Score.Episodes, result.Ranges)), result.Regimes, model);
            AddObservedRadius(page, model, fit.ObservedRadius);
        }

        if (result.Bands is { } bands)
        {
            page.AddNorms(bands.Norms, model);
            page.Line($"The bands come from {Words.Count(bands.Replicates, "bootstrap refit")}{Assessment.BootstrapCaveat(result)}.");
        }

        page.AddBook(model.Book);
        page.AddPenalty(fit);
        AddChoice(page, result);
        ScorePage.AddTests(page, result.Score);
        if (model.History?.Renewal is not null)
        {
            page.Line("This factor is corrected to fit these residuals, so the KS test here says little. Score it on later data.");
        }

        if (Verdicts.RejectModel(result.Score) && result.Detail is not AutoSummary && model.History is null)
        {
            page.Line($"For a model that fits more closely, try {OptionName.Model.With(ModelSpec.Auto)}.");
        }

        return page;
    }

    public static string Parameters(HawkesModel model)
    {
        FitSummary fit = model.Fit!;
        return Words.Count(fit.Parameters, model.History is null ? "parameter" : "effective parameter")
            + (fit.UnreachedParameters > 0 ? $" (without {Words.Count(fit.UnreachedParameters)} that no data reaches)" : "")
            + (fit.Penalty is null ? "" : $", {Words.Fixed(fit.EffectiveParameters, 1)} effective");
    }

    /// <summary>What auto tried, if it chose the spec.</summary>
    public static void AddChoice(Page page, FitResult? result)
    {
        if (result?.Detail is not AutoSummary { Candidates: [_, ..] } auto)
        {
            return;
        }

        double chosen = auto.Candidates.First(each => each.Spec == result.Model.Fit!.Spec).HeldOut;
        string Against(AutoCandidate each) =>
            each.Spec == result.Model.Fit!.Spec
                ? "chosen"
                : new Estimate(each.HeldOut - chosen, each.DifferenceError).Text(value => Words.Fixed(value, 4));
        page.Table(
            $"What auto tried: log-likelihood for each of {Words.Count(auto.HeldOutEvents, "event")} in held-out blocks of the window",
            ["for each event>", "against the choice>", "model"],
            auto.Candidates.Select(each => new[] { Words.Fixed(each.HeldOut, 4), Against(each), each.Spec })
        );
        page.Line("It takes the simplest model within a standard error of the best, and fits that to the whole window.");
    }

    /// <summary>It follows the table of regimes, which says it all where the radius cannot vary.</summary>
    public static void AddObservedRadius(Page page, HawkesModel model, ObservedRadius? observed)
    {
        if (observed is not null && Stability.Varies(model))
        {
            page.Line(observed.Finding);
        }
    }
}
