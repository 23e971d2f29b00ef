using Hawkline.Declustering;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Summaries;
using Hawkline.Text;

namespace Hawkline.Reports.Prices;

/// <summary>The page of <c>decluster</c>.</summary>
internal static class DeclusterReport
{
    private const int Bins = 20,
        MostGroups = 24;

    private static readonly double[] Thresholds = [.. Enumerable.Range(0, 101).Select(step => step / 100.0)];

    public static Report Of(DeclusteredEvents result, (string, string)[] facts)
    {
        Report report = PricePages.Start("Exogenous events", result.Findings(), result.Warnings, facts);
        report.Section("The data");
        report.Paragraph(
            "An event's exogenous probability is the baseline's share of its intensity. "
                + "It is classified as exogenous if that is at least the threshold."
        );
        report.Tables(result.Tables().SkipLast(1));
        report.Add(Probabilities(result));
        if (result.ByLabel.Length is > 0 and <= MostGroups)
        {
            report.Add(
                new Figure(
                    "exogenous-by-label",
                    $"Exogenous share by {result.By}",
                    "The dashed line is the mean probability of all events.",
                    new Chart("", Axis.Categories(result.By!, result.ByLabel.Select(share => share.Name)), Axis.Share("events"))
                        .Bars("mean probability", result.ByLabel.Select(share => share.MeanProbability))
                        .Bars("classified", result.ByLabel.Select(share => share.Classified))
                        .Level(result.All.MeanProbability)
                )
            );
        }

        if (result.Scores().Any())
        {
            report.Section("The classifier");
            report.Tables(result.Tables().TakeLast(1));
            report.Add(Quality(result));
            report.Add(
                new Figure(
                    "threshold",
                    "Scores by threshold",
                    "The dashed line is the threshold in use.",
                    [.. result.Scores().Select(each => ByThreshold(result, each.Name, each.Score))]
                )
            );
        }

        return report;
    }

    private static Axis Unit(string title) => Axis.FromZero(title) with { Max = 1.02 };

    private static Figure Probabilities(DeclusteredEvents result)
    {
        double[] shares = new double[Bins];
        foreach (double probability in result.Probabilities)
        {
            shares[Math.Min(Bins - 1, (int)(probability * Bins))] += 1.0 / result.Probabilities.Count;
        }

        double[] edges = [.. Enumerable.Range(0, Bins + 1).Select(edge => (double)edge / Bins)];
        return new Figure(
            "exogenous-probabilities",
            "Exogenous probabilities",
            "The dashed line is the threshold in use.",
            new Chart("Distribution", Unit("probability"), Axis.Share("events")).Histogram("", edges, shares).Upright(result.Threshold),
            new Chart("Classified as exogenous", Unit("threshold"), Axis.Share("events") with { Max = 1 })
                .Line("", edges[..^1], shares.Select((_, bin) => shares.Skip(bin).Sum()))
                .Upright(result.Threshold)
        );
    }

    private static Figure Quality(DeclusteredEvents result)
    {
        Chart roc = new Chart("ROC curve", Unit("false positive rate"), Unit("recall")).Diagonal(),
            reliability = new Chart("Calibration", Unit("mean probability"), Unit("share that is exogenous")).Diagonal();
        foreach ((string name, ClassifierScore score) in result.Scores())
        {
            Confusion[] curve = [.. score.Curve(200)];
            roc.Line(name, curve.Select(point => point.FalsePositiveRate), curve.Select(point => point.Recall));
            (int Events, double Probability, double Share)[] bins = [.. score.Reliability(DeclusterTables.ReliabilityBins)];
            IEnumerable<double> At(double errors) =>
                bins.Select(bin => Math.Clamp(bin.Share + (errors * Margins.ShareError(bin.Probability, bin.Events)), 0, 1));
            reliability.ErrorBars(name, bins.Select(bin => bin.Probability), At(0), At(-2), At(2));
        }

        return new Figure(
            "roc",
            "How well the probabilities tell events apart",
            "A guess follows the diagonal on the left. Probabilities that mean what they say follow it on the right, within two errors.",
            roc,
            reliability
        );
    }

    private static Chart ByThreshold(DeclusteredEvents result, string name, ClassifierScore score)
    {
        Confusion[] rules = Array.ConvertAll(Thresholds, score.AtThreshold);
        return new Chart($"Against {name}", Unit("threshold"), Unit("score"))
            .Line("precision", Thresholds, rules.Select(rule => rule.Precision))
            .Line("recall", Thresholds, rules.Select(rule => rule.Recall))
            .Line($"F{Words.Exact(result.Options.Beta)}", Thresholds, rules.Select(rule => rule.FBeta(result.Options.Beta)))
            .Upright(result.Threshold);
    }
}
