using System.Globalization;
using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Cli.Output;

/// <summary>The summary of a fit.</summary>
internal static class FitPage
{
    public static string Of(FitResult result, ModelSpec spec, EventData data)
    {
        (HawkesModel model, FitSummary fit) = (result.Model, result.Model.Fit!);
        var page = new Page();
        page.Facts([
            .. DataFacts.Of(data, fit.Events, result.Score.TiedShare),
            ("Model", spec.ToString() == spec.Expansion ? spec.Expansion : $"{spec} ({spec.Expansion})"),
            ("Fit", $"{ScorePage.Likelihood(result.Score)}; {(fit.Converged ? "converged" : "DID NOT CONVERGE")}"),
            ("", $"{Words.Count(fit.Parameters, "parameter")}, AIC {Words.Fixed(fit.Aic, 1)}, BIC {Words.Fixed(fit.Bic, 1)}"),
        ]);
        AddKernels(page, model, spec.Terms.Count);
        page.Table("Baseline: events a second that nothing triggered", ["type", "state", "rate>"], model.Intensities.SelectMany(Rates));
        AddFactor(page, model, result.Ranges);
        page.Table(
            "Endogeneity: the spectral radius if the book stayed as it is (1 is critical)",
            ["state", "radius>"],
            result
                .Regimes.Where(_ => spec.Terms.Count > 0)
                .Select(regime => new[] { regime.Name.Length > 0 ? regime.Name : "any", Words.Fixed(regime.SpectralRadius, 3) })
        );
        ScorePage.AddTests(page, result.Score);
        return page.ToString();
    }

    private static void AddKernels(Page page, HawkesModel model, int terms)
    {
        List<string[]> rows = [];
        foreach (TypeIntensity target in model.Intensities)
        {
            foreach (KernelTerm[] kernel in target.Kernels.Chunk(Math.Max(1, terms)))
            {
                rows.Add([
                    kernel[0].Source,
                    kernel[0].State ?? "",
                    "->",
                    target.Type,
                    terms > 1 ? Weight(kernel.Sum(term => term.Weight)) : "",
                    .. kernel.SelectMany(term =>
                        new[] { Weight(term.Weight), term.Weight > 0 ? TimeText.Duration(term.Shape.TimeScale) : "-" }
                    ),
                ]);
            }
        }

        page.Table(
            "Kernels: direct offspring of one event "
                + $"(weight){(model.Intensities[0].Factor is null ? "" : " where the factor is 1")}, and their mean lag (time scale)",
            [
                "source",
                "in state",
                "",
                "target",
                "total>",
                .. Enumerable.Range(0, terms).SelectMany(_ => (string[])["weight>", "time scale>"]),
            ],
            rows
        );
    }

    private static string Weight(double weight) =>
        weight is 0 or (>= 0.0005 and < 1000) ? Words.Fixed(weight, 3)
        : weight < 1 ? weight.ToString("0.0e0", CultureInfo.InvariantCulture)
        : Words.Short(weight);

    private static IEnumerable<string[]> Rates(TypeIntensity target) =>
        target.Baseline is StateBaseline byState
            ? byState.Rates.Select(rate => new[] { target.Type, $"{byState.Column} = {rate.Key}", Words.Short(rate.Value) })
            :
            [
                [target.Type, "", Words.Short(((ConstantBaseline)target.Baseline).Rate)],
            ];

    private static void AddFactor(Page page, HawkesModel model, CovariateRange[] ranges)
    {
        if (model.Intensities[0].Factor is TableFactor first)
        {
            page.Table(
                "Factor: what the book multiplies each intensity by",
                [first.Column, .. model.Types.Select(type => type + ">")],
                first.Values.Keys.Select(label =>
                    (string[])[label, .. model.Intensities.Select(target => Words.Short(((TableFactor)target.Factor!).Values[label]))]
                )
            );
        }

        page.Table(
            "Factor: what each intensity is multiplied by as a column goes from low to high",
            ["type", "column", "coefficient>", "low>", "high>", "effect>"],
            model.Intensities.SelectMany(target =>
                ranges.Select(range =>
                {
                    double theta = ((ExpFactor)target.Factor!).Coefficients[range.Column];
                    return new[]
                    {
                        target.Type,
                        range.Column,
                        Words.Short(theta),
                        Words.Short(range.Low),
                        Words.Short(range.High),
                        "x" + Words.Short(Math.Exp(theta * (range.High - range.Low))),
                    };
                })
            )
        );
    }
}
