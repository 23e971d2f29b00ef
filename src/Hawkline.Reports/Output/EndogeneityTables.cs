using Hawkline.Diagnostics;
using Hawkline.Models;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>Radii and kernel norms, as the summaries of a fit and of a score show them.</summary>
internal static class EndogeneityTables
{
    private const int MostRegimes = 30,
        MostLags = 10,
        MostKernels = 40;

    /// <summary>The average, if there are several regimes, and then those. Of very many, only the highest and the lowest.</summary>
    public static void AddRegimes(this Page page, Regime average, Regime[] regimes, HawkesModel model)
    {
        string? caveat = RadiusCaveat.Of(model, average);
        if (model.Structure.HasHistory)
        {
            page.Line(caveat!);
            return;
        }

        var codes = new CodeWords(model);
        Regime[] ranked = [.. regimes.OrderBy(regime => regime.SpectralRadius)];
        HashSet<Regime> shown = regimes.Length <= MostRegimes ? [.. regimes] : [.. ranked[..5], .. ranked[^5..]];
        page.Table(
            "Endogeneity: the spectral radius if the book stayed as it is"
                + (caveat is null ? " (1 is critical), and where activity would settle" : " (below 1 is stable)"),
            ["state", "radius>", "95% band>", "signed matrix's radius>", "settled events a second>", "settled exogenous share>"],
            regimes
                .Where(shown.Contains)
                .Prepend(average)
                .Skip(regimes.Length > 1 ? 0 : 1)
                .Select(regime =>
                    new[]
                    {
                        codes.Reword(regime.Name),
                        Words.Fixed(regime.SpectralRadius, 3),
                        Interval(regime.Band),
                        regime.SignedRadius is { } signed ? Words.Fixed(signed, 3) : "",
                        caveat is null ? (regime.StationaryRates is { } rates ? Words.Short(rates.Sum()) : "-") : "",
                        caveat is null ? Words.Percent(regime.ExogenousShare) : "",
                    }
                )
        );
        page.Line(
            caveat ?? "The settled figures are the model's in the long run, so they differ from the rate and shares of the observed events."
        );
        if (shown.Count < regimes.Length)
        {
            page.Line($"These are the extremes of {Words.Count(regimes.Length, "state")}; {OptionName.ScoreJsonCommand} lists all.");
        }
    }

    /// <summary>Of very many kernels, only the heaviest.</summary>
    public static void AddNorms(this Page page, KernelNorms norms, HawkesModel model)
    {
        int[] decades = [.. Enumerable.Range(0, norms.Lags.Length).Where(at => at % KernelNorms.LagsInDecade == 0).TakeLast(MostLags)];
        HashSet<KernelCurve> shown = [.. norms.Curves.OrderByDescending(curve => curve.Size).Take(MostKernels)];
        string Name(KernelKey key) =>
            (key.State is { } state ? key with { State = new CodeWords(model).Label(model.States!.Column, state) } : key).ToString();
        string norm = model.Structure.HasLink || model.Structure.HasHistory ? "the kernel's integral" : "direct offspring of one event",
            scale = model.Structure.HasHistory ? "where the factor is 1" : "at the mean factor and marks";
        page.Table(
            $"Kernel norms: {norm} within each lag, {scale}",
            ["kernel", .. decades.Select(at => TimeText.Duration(norms.Lags[at]) + ">"), "all>", "95% band>", "negative part>"],
            norms
                .Curves.Where(shown.Contains)
                .Select(curve =>
                    (string[])
                        [
                            Name(curve.Key),
                            .. decades.Select(at => Words.Fixed(curve.Norms[at], 3)),
                            Words.Fixed(curve.Total, 3),
                            Interval(curve.TotalBand),
                            curve.Negative < 0 ? Words.Fixed(curve.Negative, 3) : "",
                        ]
                )
        );
        if (shown.Count < norms.Curves.Length)
        {
            page.Line($"These are the heaviest of {Words.Count(norms.Curves.Length, "kernel")}; {OptionName.Json} lists all.");
        }
    }

    private static string Interval(Band? band) => band?.Text(end => Words.Fixed(end, 3)) ?? "";
}
