using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Models;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;

namespace Hawkline.Reports.Fits;

/// <summary>How the book moves the spectral radius, and how events move the book.</summary>
internal static class RegimeFigures
{
    private const int MostRegimes = 40,
        MostPanels = 12,
        MostLines = 10;

    private static readonly Axis Radius = Axis.Linear("spectral radius");

    public static void AddRadii(Report report, Assessment assessment)
    {
        var codes = new CodeWords(assessment.Model);
        double middle = assessment.Average.SpectralRadius;
        var regimes = new Shown<Regime>(
            assessment.Regimes,
            regime => Math.Abs(regime.SpectralRadius - middle),
            MostRegimes,
            "most unusual states"
        );
        string bands = assessment.Regimes[0].Band is null
            ? $" A fit with {OptionName.Bootstrap.Taking("N")} adds bands."
            : $" With {assessment.BandSource}.";
        Axis names = Axis.Categories("", regimes.Items.Select(regime => codes.Reword(regime.Name)));
        Chart byState = new Chart("", names, Radius) { Sideways = true }
            .ErrorBars(
                "",
                Chart.Positions(regimes.Items.Length),
                regimes.Items.Select(regime => regime.SpectralRadius),
                regimes.Items.Select(regime => regime.Band?.Low ?? double.NaN),
                regimes.Items.Select(regime => regime.Band?.High ?? double.NaN)
            )
            .Level(1, Threshold(assessment));
        report.Add(
            new Figure(
                "endogeneity",
                "Endogeneity by state",
                $"The spectral radius{OfWhat(assessment)} if the book stayed as it is.{bands}{regimes.Note}",
                byState
            )
            {
                PanelHeight = 80 + (22 * regimes.Items.Length),
            }
        );

        var columns = new Shown<RadiusCurve[]>(
            [.. assessment.Curves.GroupBy(curve => curve.Column, (_, curves) => curves.ToArray())],
            curves => curves.Max(curve => curve.Radii.Max() - curve.Radii.Min()),
            MostPanels,
            "strongest covariates"
        );
        report.Add(
            new Figure(
                "endogeneity-by-covariate",
                "Endogeneity against the covariates",
                $"A covariate that the legend does not name is at its mean.{Axes.RangeKey}{columns.Note}"
                    + (columns.Items.Any(curves => curves.Length > MostLines) ? " Each faint line is one state." : ""),
                [.. columns.Items.Select(curves => Curves(curves, assessment))]
            )
            {
                SharedY = true,
            }
        );
    }

    public static void AddTransitions(Report report, Assessment assessment)
    {
        if (assessment.Model.States is not StateProcess states)
        {
            return;
        }

        var types = new Shown<TypeScore>(
            assessment.Score.Types,
            type => type.Events,
            states.Names.Count > 20 ? 2 : MostPanels,
            "busiest types"
        );
        string[] names = [.. states.Names.Select(state => new CodeWords(assessment.Model).Label(states.Column, state))];
        HeatMap Map(TypeScore type) =>
            new(
                type.Type,
                Axis.Categories("state before", names),
                Axis.Categories("state after", names),
                "probability",
                (before, after) => states.Transitions[type.Type][before][after]
            )
            {
                Limit = 1,
            };
        report.Add(
            new Figure(
                "transitions",
                "Transition matrices",
                $"How an event of each type moves {states.Column}. Rows sum to 1.{types.Note}",
                [.. types.Items.Select(Map)]
            )
        );
    }

    private static string OfWhat(Assessment assessment) =>
        assessment.Model.Structure.HasNegativeWeights ? " of the kernels' positive parts," : "";

    private static string Threshold(Assessment assessment) => assessment.Model.Structure.HasNegativeWeights ? "stable below" : "critical";

    private static Chart Curves(RadiusCurve[] curves, Assessment assessment)
    {
        var codes = new CodeWords(assessment.Model);
        (Axis across, Func<double[], double[]> places) = Axes.Covariate(curves[0].Column, codes);
        Chart chart = new Chart("", across, Radius).Level(1, Threshold(assessment)).MarkRange(assessment.Ranges, curves[0].Column);
        foreach (RadiusCurve curve in curves)
        {
            (string name, Ink ink) =
                curves.Length > MostLines ? ("", Ink.Of(0) with { Faint = true }) : (codes.Reword(curve.Held), Ink.Auto);
            if (curve.Bands is { } bands && curves.Length <= MostLines)
            {
                chart.Band(name, places(curve.Values), bands.Select(band => band.Low), bands.Select(band => band.High), ink);
            }

            chart.Trace(name, places(curve.Values), curve.Radii, ink);
        }

        return chart;
    }
}
