using Hawkline.Diagnostics;
using Hawkline.Empirical;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Text;

namespace Hawkline.Reports.Descriptions;

/// <summary>The covariance density of each pair of types, alone or beside a model's.</summary>
internal static class CovarianceFigure
{
    private const int MostPairs = 16;
    private const string Title = "covariance (1/s²)";

    public static void AddFitted(Report report, FittedCovariance? covariance)
    {
        if (covariance is null)
        {
            report.Paragraph("There are too few events for a covariance.");
            return;
        }

        string origin = covariance.Runs == 0
                ? ""
                : $" The model's covariance comes from {Words.Count(covariance.Runs, "simulation")} of "
                    + "the window, along any covariates as they were observed.",
            failed = covariance.Failures.Length == 0
                ? ""
                : $" {Words.Count(covariance.Failures.Length, "simulation")} of the model failed, and "
                    + $"cannot be shown. {covariance.Failures[0]}",
            part = covariance.Share < 1 ? $" Only the first {Words.Percent(covariance.Share)} of the time is used." : "";
        report.Add(Of(covariance.Observed, covariance.Fitted, origin + failed + part));
    }

    public static Figure Of(EmpiricalCovariance observed, EmpiricalCovariance? fitted = null, string origin = "")
    {
        int types = observed.Types.Length;
        var pairs = new Shown<(int Target, int Source)>(
            [.. Enumerable.Range(0, types * types).Select(at => (at / types, at % types))],
            pair => observed.Strength(pair.Target, pair.Source),
            MostPairs,
            "strongest pairs"
        );
        double[] lags = LagBins.Middles(observed.Edges);
        bool positive =
            pairs.Items.SelectMany(pair => observed.Densities(pair.Target, pair.Source)).Average(density => density > 0 ? 1 : 0) > 0.65;
        Chart Pair((int Target, int Source) pair)
        {
            Chart chart = new Chart(
                $"{observed.Types[pair.Source]} → {observed.Types[pair.Target]}",
                Axis.Lag("lag"),
                positive ? Axis.Log(Title) : Axis.Linear(Title)
            )
                .Line("Poisson noise (2 standard errors)", lags, observed.Noise(pair.Target, pair.Source), Ink.Grey with { Dashed = true })
                .Points("observed", lags, observed.Densities(pair.Target, pair.Source));
            return fitted is null
                ? chart
                : chart.Line(
                    "model",
                    lags,
                    positive ? fitted.AboveNoise(pair.Target, pair.Source) : fitted.Densities(pair.Target, pair.Source)
                );
        }

        return new Figure(
            "covariance",
            fitted is null ? "Empirical covariance" : "Fitted against empirical covariance",
            "The covariance density between an event of the first type and one of the second, a lag later. Ties are left out."
                + (positive ? " Values of zero or less have no place on the log scale." : "")
                + (positive && fitted is not null ? " The model's line ends where it sinks into noise." : "")
                + origin
                + pairs.Note,
            [.. pairs.Items.Select(Pair)]
        )
        {
            SharedY = true,
        };
    }
}
