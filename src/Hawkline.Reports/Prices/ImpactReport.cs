using Hawkline.Numerics;
using Hawkline.Prices;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Summaries;

namespace Hawkline.Reports.Prices;

/// <summary>The page of <c>impact</c>.</summary>
internal static class ImpactReport
{
    private const int MostDrawn = 12;

    public static Report Of(PriceImpact result)
    {
        Report report = PricePages.Start("Counterfactual impact", result.Findings(), result.Warnings, result.Facts());
        report.Section("Impact of one event");
        report.Paragraph(
            "The impact of an event is the difference between a path and the same path without that event and its descendants. "
                + "All figures are from simulated clusters."
        );
        report.Tables(result.Tables());
        TypeImpact[] drawn = [.. result.Types.Take(MostDrawn)];
        if (result.Clusters.Signs is not null)
        {
            report.Add(
                new Figure(
                    "impact-curve",
                    "Expected impact",
                    "The mean move of the half-tick price up to each lag, with two Monte Carlo errors. The dashed line is its exact limit.",
                    [.. drawn.Select(Curve)]
                )
            );
            report.Add(
                new Figure(
                    "residual-impact",
                    "Residual impact",
                    "Where the half-tick price ends once the cluster is over, with two Monte Carlo errors. "
                        + "The rarest 0.1% at each end is left out.",
                    [.. drawn.Select(Residuals)]
                )
            );
        }

        var relaxation = new Chart("", Axis.Lag("lag"), Axis.Share("clusters that are over") with { Max = 1 });
        foreach (TypeImpact type in drawn.Where(type => type.NoDescendants.Value < 1))
        {
            double[] shares = [.. Enumerable.Range(1, 499).Select(step => double.Lerp(type.NoDescendants.Value, 1, step / 500.0))];
            double[] times = [.. shares.Select(share => type.RelaxationTimes.Quantile(share).Value)];
            IEnumerable<double> At(double errors) =>
                shares.Select(share => share + (errors * Margins.ShareError(share, result.Paths)));
            relaxation.Band(type.Type, times, At(-2), At(2)).Line(type.Type, times, shares);
        }

        report.Add(
            new Figure(
                "relaxation-time",
                "Relaxation time",
                "The share of clusters that are over by each lag, with two Monte Carlo errors. It starts at those with no descendant.",
                relaxation
            )
        );
        return report;
    }

    private static Chart Curve(TypeImpact type)
    {
        (double Lag, Estimate Impact)[] points = [.. type.Curve.Skip(1)];
        double[] lags = [.. points.Select(point => point.Lag)];
        IEnumerable<double> At(double errors) => points.Select(point => point.Impact.Value + (errors * point.Impact.StandardError));
        return new Chart($"After {type.Type}", Axis.Lag("lag"), Axis.Linear("impact (ticks)"))
            .Band("simulated", lags, At(-2), At(2))
            .Line("simulated", lags, At(0))
            .Level(type.ExactResidualImpact);
    }

    private static Chart Residuals(TypeImpact type) =>
        new Chart($"After {type.Type}", Axis.Linear("residual impact (ticks)"), Axis.Share("clusters")).Frequencies(
            type.ResidualImpacts,
            PriceSigns.HalfTick
        );
}
