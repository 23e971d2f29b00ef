using System.Globalization;
using Hawkline.Estimation.Branching;
using Hawkline.Estimation.Branching.Analysis;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Reports.Branching;

/// <summary>The facts and tables that the terminal's summary and the report share.</summary>
internal static class BranchingTables
{
    /// <summary>More groups than this are too many for a table's columns.</summary>
    private const int MostGroups = 12;

    public static IEnumerable<(string, string)> Facts(BranchingAnalysis analysis)
    {
        BranchingResult result = analysis.Result;
        string lag = TimeText.Duration(result.HalfWidth ?? 0) + (result.HalfWidthChosen ? ", chosen from the covariance density" : "");
        if (result.Nphc is { } nphc)
        {
            yield return ("Method", $"NPHC{(nphc.CovarianceOnly ? " on the covariance only," : "")} with a half-width of {lag}");
            yield return (
                "Misfit",
                $"{Words.Percent(nphc.CovarianceMisfit)} of the covariance, {Words.Percent(nphc.SkewnessMisfit)} of the skewness"
            );
            if (result.Replicates.Length > 0)
            {
                yield return (
                    "Bootstrap",
                    $"{Words.Count(result.Replicates.Length, "draw")} of {Words.Count(nphc.Blocks, "block")} of time"
                );
            }
        }
        else if (result.Kernels is { Edges: var edges })
        {
            yield return ("Method", $"Wiener-Hopf in {Words.Count(edges.Count - 1, "bin")}, from {TimeText.Duration(edges[1])} to {lag}");
        }
        else if (result is { Adm4: { } adm4, Decay: { } decay })
        {
            string chosen = adm4.DecayChosen ? ", the most likely one" : "";
            yield return ("Method", $"ADM4 with a decay of {Words.Short(decay)}/s (time scale {TimeText.Duration(1 / decay)}){chosen}");
            yield return ("Penalties", $"lasso {Words.Exact(result.Options.Lasso)}, nuclear norm {Words.Exact(result.Options.Nuclear)}");
            yield return ("Log-likelihood", Words.Fixed(adm4.LogLikelihood, 2));
        }

        yield return ("Spectral radius", WithError(result.SpectralRadius, result.SpectralRadiusError, Entry));
        if (analysis.Asymmetry is { } asymmetry)
        {
            string noise = asymmetry.Expected is { } expected ? $"; noise alone would give {Entry(expected)}" : "";
            yield return ("Asymmetry", $"buy and sell entries differ by {Entry(asymmetry.Mean)} on average{noise}");
        }
    }

    public static TextTable Strongest(BranchingAnalysis analysis, int count)
    {
        BranchingResult result = analysis.Result;
        return new TextTable(
            "The strongest entries of G",
            ["source", "target", "direct>", "standard error>", "direct or not>"],
            analysis
                .Strongest(count)
                .Select(at =>
                    new[]
                    {
                        result.Types[at.Source],
                        result.Types[at.Target],
                        Entry(result.Branching[at.Target][at.Source]),
                        Entry(result.StandardErrors?[at.Target][at.Source]),
                        Entry(result.Descendants[at.Target][at.Source]),
                    }
                )
        );
    }

    /// <summary>Baselines, ancestors, other half-widths and slots.</summary>
    public static TextTable[] Derived(BranchingAnalysis analysis, bool clock) =>
        [Types(analysis.Result), Ancestors(analysis), HalfWidths(analysis), Slots(analysis, clock)];

    public static TextTable Types(BranchingResult result) =>
        new(
            "Rates for each second",
            ["type", "all events>", "baseline>", "exogenous>"],
            result.Types.Select(
                (name, type) =>
                    new[]
                    {
                        name,
                        Words.Short(result.MeanIntensity[type]),
                        Words.Short(result.Baseline[type]),
                        Share(result, each => each.ExogenousShare([type])),
                    }
            )
        );

    public static TextTable Ancestors(BranchingAnalysis analysis)
    {
        TypeGroup[] groups = analysis.Groups.Length <= MostGroups ? analysis.Groups : [];
        string[] Row(TypeGroup group) =>
            [
                group.Name,
                Share(analysis.Result, each => each.ExogenousShare(group.Types)),
                .. groups.Select(from => Share(analysis.Result, each => each.AncestorShare(group.Types, from.Types))),
            ];
        return new TextTable(
            "Oldest ancestors: the share of the row's events that descend from the column's",
            ["", "no ancestor>", .. groups.Select(group => group.Name + ">")],
            groups.Select(Row)
        );
    }

    public static TextTable HalfWidths(BranchingAnalysis analysis) =>
        new(
            "At other half-widths",
            ["half-width>", "spectral radius>", "mean change of G>", "asymmetry>", "matched"],
            analysis.HalfWidthRefits.Select(refit =>
                new[]
                {
                    TimeText.Duration(refit.Result.HalfWidth!.Value),
                    Entry(refit.Result.SpectralRadius),
                    refit.Result == analysis.Result ? "in use" : Entry(refit.Change),
                    Entry(Asymmetry.Of(refit.Result)?.Mean),
                    Matched(refit.Result),
                }
            )
        );

    public static TextTable Slots(BranchingAnalysis analysis, bool clock) =>
        new(
            "In slots of time",
            ["slot", "spectral radius>", "mean change of G>", "from noise alone>", "matched"],
            analysis.SlotRefits.Select(refit =>
                new[]
                {
                    Span(refit.Window, clock),
                    Entry(refit.Result.SpectralRadius),
                    Entry(refit.Change),
                    Entry(analysis.ExpectedChange(refit)),
                    Matched(refit.Result),
                }
            )
        );

    /// <summary>Three decimals, with no sign on a zero. Empty for no value.</summary>
    public static string Entry(double? value) => value is { } entry ? Words.Fixed(Math.Round(entry, 3) + 0.0, 3) : "";

    public static string Span(Window window, bool clock)
    {
        static string Time(decimal seconds) =>
            TimeSpan.FromSeconds((double)seconds).ToString(seconds % 60 == 0 ? @"hh\:mm" : @"hh\:mm\:ss", CultureInfo.InvariantCulture);
        return clock && window.From >= 0 && window.To < 86400 && window.To - window.From >= 1
            ? $"{Time(window.From)} to {Time(window.To)}"
            : window.ToString();
    }

    private static string Matched(BranchingResult result) => result.CovarianceOnly ? "covariance only" : "";

    private static string Share(BranchingResult result, Func<Offspring, double> share) =>
        WithError(share(result.Offspring), result.ErrorOf(share), value => Words.Percent(value));

    private static string WithError(double value, double? error, Func<double?, string> text) =>
        error is null ? text(value) : $"{text(value)} ± {text(error)}";
}
