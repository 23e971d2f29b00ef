using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Summaries;
using Hawkline.Text;

namespace Hawkline.Reports.Studies;

/// <summary>Accuracy out of sample over the "last" rule: figure 11 of Sfendourakis and Muni Toke.</summary>
internal static class PredictionSection
{
    public static void AddTo(Report report, ModelTally[] models)
    {
        ScoredOn[] samples =
        [
            .. new[] { ScoredOn.Next, ScoredOn.Test }.Where(sample => models.Any(model => model[sample].OverLast.Count > 0)),
        ];
        if (samples.Length == 0)
        {
            return;
        }

        ModelTally best = models.Where(model => model[samples[0]].OverLast.Count > 0).MaxBy(model => model[samples[0]].OverLast.Average())!;
        List<double> gains = best[samples[0]].OverLast;
        report.Finding(
            $"On the {StudyReport.Label(samples[0])}, {best.Name} names the next event's type best: on average "
                + $"{Words.Fixed(100 * Math.Abs(gains.Average()), 1)} percentage points {(gains.Average() < 0 ? "below" : "above")} "
                + $"the \"last\" rule, which it beats on {Words.Count(gains.Count(gain => gain > 0))} of {Words.Count(gains.Count, "day")}."
        );
        report.Section("Prediction");
        bool imbalance = samples.Any(sample => best[sample].ImbalanceOverLast.Count > 0);
        var chart = new Chart(
            "",
            Axis.Categories("predictor", models.Select(model => model.Name).Concat(imbalance ? ["imbalance rule"] : [])),
            Axis.Linear("accuracy over the \"last\" rule (percentage points)")
        )
        {
            Sideways = true,
        };
        foreach (ScoredOn sample in samples)
        {
            IEnumerable<List<double>> days = models
                .Select(model => model[sample].OverLast)
                .Concat(imbalance ? [best[sample].ImbalanceOverLast] : []);
            chart.Boxes(StudyReport.Label(sample), days.Select(each => each.Select(gain => 100 * gain)), Ink.Of((int)sample));
        }

        report.Add(
            new Figure(
                "accuracy-over-last",
                "Naming the next event's type",
                $"A model names the type with the highest intensity, and the \"last\" rule names the previous event's. {DayFigures.BoxKey}",
                chart.Level(0)
            )
            {
                PanelHeight = StudyReport.HeightFor((models.Length + 1) * samples.Length),
            }
        );
    }
}
