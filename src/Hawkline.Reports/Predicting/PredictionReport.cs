using Hawkline.Predicting;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Reports.Prices;

namespace Hawkline.Reports.Predicting;

/// <summary>The page of <c>predict</c>.</summary>
internal static class PredictionReport
{
    /// <summary>A bin of fewer moments says too little to be drawn.</summary>
    private const int FewestMoments = 30;

    public static Report Of(WalkForward walk)
    {
        Report report = PricePages.Start("Predictions", PredictionText.Findings(walk), walk.Warnings, PredictionText.Facts(walk));
        report.Note(walk.Notes);
        report.Section("Against the baselines");
        report.Add(Gains(walk));
        report.Tables(PredictionText.Tables(walk));
        if (walk.Calibration.Where(bin => bin.Moments >= FewestMoments).ToArray() is [_, ..] bins)
        {
            report.Section("Calibration");
            report.Add(Calibration(walk, bins));
        }

        report.Section("Counts by type");
        report.Tables(
            PredictionText.Table(walk, "Each type's count", Scoreboard.Count, [("rmse", "RMSE"), ("mae", "MAE"), ("bias", "bias")])
        );
        report.Section("Methods");
        report.Paragraph(string.Join(' ', PredictionText.Methods(walk)));
        return report;
    }

    private static Figure Gains(WalkForward walk)
    {
        (string Title, string Unit, PredictionScore[] Scores)[] panels =
        [
            ("Next move", "log loss saved", PredictionText.Find(walk, Scoreboard.Up, "logLoss")),
            ("Next type", "log loss saved", PredictionText.Find(walk, Scoreboard.NextType, "logLoss")),
            .. walk.Options.Horizons.SelectMany(horizon =>
                new[]
                {
                    (
                        $"Events within {PredictionText.Length(horizon)}",
                        "RMSE saved",
                        PredictionText.Find(walk, Scoreboard.Events, "rmse", horizon)
                    ),
                    (
                        $"Mid's change within {PredictionText.Length(horizon)}",
                        "RMSE saved (ticks)",
                        PredictionText.Find(walk, Scoreboard.MidChange, "rmse", horizon)
                    ),
                }
            ),
        ];
        static Chart Panel(string title, string unit, PredictionScore[] rivals)
        {
            ScoreInterval[] gaps = Array.ConvertAll(rivals, rival => rival.Difference!.Value);
            return new Chart(
                title,
                Axis.Categories("baseline", rivals.Select(rival => PredictionText.Name(rival.Predictor))),
                Axis.Linear(unit)
            )
                .ErrorBars(
                    "",
                    Chart.Positions(gaps.Length),
                    gaps.Select(gap => -gap.Value),
                    gaps.Select(gap => -gap.High),
                    gaps.Select(gap => -gap.Low),
                    Ink.Of(0)
                )
                .Level(0);
        }

        Chart[] charts =
        [
            .. panels
                .Select(panel => panel with { Scores = Array.FindAll(panel.Scores, score => score.Difference is not null) })
                .Where(panel => panel.Scores.Length > 0)
                .Select(panel => Panel(panel.Title, panel.Unit, panel.Scores)),
        ];
        return new Figure(
            "gains",
            "What the model gains over each baseline",
            "Above zero the model is better. The bars are 95% intervals of the difference on the same moments.",
            charts
        );
    }

    private static Figure Calibration(WalkForward walk, CalibrationBin[] bins)
    {
        (Axis chance, double all) = (
            Axis.Share("predicted chance of a move up") with
            {
                Max = 1,
            },
            walk.Calibration.Sum(bin => bin.Moments)
        );
        IEnumerable<double> Shares(Func<ScoreInterval, double> end) => bins.Select(bin => Math.Clamp(end(bin.Realised), 0, 1));
        double[] edges = [.. Enumerable.Range(0, 21).Select(edge => edge / 20.0)];
        double Moments(double from, double to) =>
            walk.Calibration.Where(bin => bin.Predicted >= from && bin.Predicted < to).Sum(bin => bin.Moments) / all;
        return new Figure(
            "calibration",
            "The chance of a move up, against what happened",
            "A calibrated model lies on the diagonal. The bars are 95% intervals, and bins of under 30 moments are left out on the left.",
            new Chart("Calibration", chance, Axis.Share("moves that were up") with { Max = 1 })
                .Diagonal()
                .ErrorBars(
                    "",
                    bins.Select(bin => bin.Predicted),
                    Shares(share => share.Value),
                    Shares(share => share.Low),
                    Shares(share => share.High),
                    Ink.Of(0)
                ),
            new Chart("Sharpness", chance, Axis.Share("moments")).Histogram("", edges, edges.Zip(edges[1..], Moments), Ink.Of(0))
        );
    }
}
