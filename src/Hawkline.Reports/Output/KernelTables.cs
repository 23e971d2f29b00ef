using Hawkline.Diagnostics;
using Hawkline.Models;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>The kernels and the marks in a fit's summary. The layout depends on how many terms a kernel has.</summary>
internal static class KernelTables
{
    private const int MostSideBySide = 3,
        MostListed = 6;

    private static readonly string[] Names = ["source", "in state", "", "target"];

    public static void AddKernels(this Page page, HawkesModel model)
    {
        (string[] Name, KernelTerm[] Terms)[] kernels =
        [
            .. model.Intensities.SelectMany(target =>
                target.Kernels.GroupBy(
                    term => (term.Source, term.State),
                    (key, terms) => (new[] { key.Source, State(model, key.State), "->", target.Type }, terms.ToArray())
                )
            ),
        ];
        int most = kernels.Select(kernel => kernel.Terms.Length).DefaultIfEmpty().Max();
        string weight = model.Structure is { HasLink: false, HasHistory: false } ? "direct offspring of one event" : "each term's integral",
            title = $"Kernels: {weight} (weight){(model.Intensities[0].Factor is null ? "" : " where the factor is 1")}";
        if (most > MostListed)
        {
            page.Table(
                $"{title}, and the lags that they come at; the model file has each term",
                [
                    .. Names,
                    "total>",
                    model.Structure.HasLink ? "terms not 0>" : "terms above 0>",
                    "median lag>",
                    "heaviest term: weight>",
                    "time scale>",
                ],
                kernels.Select(kernel => (string[])[.. kernel.Name, Total(kernel.Terms), .. Outline(model, kernel.Name[^1], kernel.Terms)])
            );
        }
        else if (
            most <= MostSideBySide
            && kernels.All(kernel => kernel.Terms.Length == most && kernel.Terms.All(term => term.IsPlainExponential))
        )
        {
            page.Table(
                $"{title}, and their mean lag (time scale)",
                [.. Names, "total>", .. Enumerable.Range(0, most).SelectMany(_ => (string[])["weight>", "time scale>"])],
                kernels.Select(kernel =>
                    (string[])
                        [
                            .. kernel.Name,
                            most > 1 ? Total(kernel.Terms) : "",
                            .. kernel.Terms.SelectMany(term => new[] { Weight(term), TimeScale(term) }),
                        ]
                )
            );
        }
        else
        {
            AddTerms(page, title, kernels, most);
        }

        AddMarks(page, model);
        page.Table(
            "Links: what turns the linear predictor, baseline + kernels, into a rate",
            ["type", "link", "scale (events/s)>"],
            from each in model.Intensities
            where !each.Link.IsIdentity
            select new[] { each.Type, each.Link.Kind, each.Link.Scale > 0 ? Words.Short(each.Link.Scale) : "" }
        );
    }

    private static void AddTerms(Page page, string title, (string[] Name, KernelTerm[] Terms)[] kernels, int most)
    {
        page.Table(
            $"{title}, and their typical lag (time scale)",
            [.. Names, "total>", "kind", "weight>", "time scale>", "shape, in seconds"],
            kernels.SelectMany(kernel =>
                kernel.Terms.Select(
                    (term, at) =>
                        (string[])
                            [
                                .. kernel.Name.Select(name => at == 0 ? name : ""),
                                at == 0 && most > 1 ? Total(kernel.Terms) : "",
                                term.Shape.Kind,
                                Weight(term),
                                TimeScale(term),
                                term.IsPlainExponential || term.Weight == 0 ? "" : EstimateText.All(term, skip: 1),
                            ]
                )
            )
        );
    }

    private static void AddMarks(Page page, HawkesModel model)
    {
        page.Table(
            "Marks: what an event's own values multiply its kernels by",
            ["source", "", "target", "kind", "columns", "parameters"],
            model.Intensities.SelectMany(target =>
                target
                    .Impacts.SelectMany(impact => impact.Members)
                    .Select(impact => new[] { impact.Source, "->", target.Type, impact.Kind, Columns(impact), EstimateText.All(impact) })
            )
        );
    }

    private static string Columns(Impact impact) =>
        Words.List(impact.Columns.Select(column => EstimateText.Centred(column, (impact as PerceptronImpact)?.Centres)));

    private static string State(HawkesModel model, string? state) =>
        state is null ? "" : new CodeWords(model).Label(model.States!.Column, state);

    private static string Total(KernelTerm[] terms) => EstimateText.Weight(terms.Sum(term => term.Weight));

    private static string Weight(KernelTerm term) =>
        EstimateText.Weight(term.Weight) + EstimateText.Error(term, "weight", EstimateText.Weight);

    /// <summary>An exponential's has the relative error of its decay.</summary>
    private static string TimeScale(KernelTerm term) =>
        term.Weight == 0
            ? "-"
            : TimeText.Duration(term.Delay + term.Shape.TimeScale)
                + (
                    term.IsPlainExponential
                        ? EstimateText.Error(term, "decay", error => Words.Fixed(100 * error * term.Shape.TimeScale, 0) + "%")
                        : ""
                );

    private static string[] Outline(HawkesModel model, string target, KernelTerm[] terms)
    {
        KernelTerm heaviest = terms.MaxBy(term => Math.Abs(term.Weight))!;
        var profile = new KernelProfile(model, new KernelCurve(new KernelKey(target, heaviest.Source, heaviest.State), [], 1));
        return
        [
            $"{Words.Count(terms.Count(term => term.IsActive))} of {Words.Count(terms.Length)}",
            heaviest.Weight != 0 ? TimeText.Duration(profile.Quantile(0.5)) : "-",
            Weight(heaviest),
            TimeScale(heaviest),
        ];
    }
}
