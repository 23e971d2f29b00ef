using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Models;
using Hawkline.Models.Specs;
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
            ("", $"{Parameters(fit)}, AIC {Words.Fixed(fit.Aic, 1)}, BIC {Words.Fixed(fit.Bic, 1)}"),
            ("Method", fit.Method + (fit.LeastSquares is { } squares ? $"; least squares {Words.Fixed(squares, 4)}" : "")),
            .. EstimateText.LegendLines(model).Select((line, at) => (at == 0 ? "Errors" : "", line)),
        ]);
        page.AddKernels(model);
        page.AddBaselines(model);
        if (model.History is null)
        {
            page.AddFactors(model, result.Ranges);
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

        ScorePage.AddTests(page, result.Score);
        return page;
    }

    public static string Parameters(FitSummary fit) =>
        Words.Count(fit.Parameters, "parameter")
        + (fit.UnreachedParameters > 0 ? $" (without {Words.Count(fit.UnreachedParameters)} that no data reaches)" : "")
        + (fit.Penalty is null ? "" : $", {Words.Fixed(fit.EffectiveParameters, 1)} effective");

    /// <summary>It follows the table of regimes, which says it all where the radius cannot vary.</summary>
    public static void AddObservedRadius(Page page, HawkesModel model, ObservedRadius? observed)
    {
        if (observed is not null && Stability.Varies(model))
        {
            page.Line(observed.Finding);
        }
    }
}
