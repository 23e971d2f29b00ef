using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Summaries;
using Hawkline.Text;

namespace Hawkline.Reports.Studies;

/// <summary>Forecasts of the next type out of sample, against the "last" rule, after figure 11 of Sfendourakis and Muni Toke.</summary>
internal static class PredictionSection
{
    public static void AddTo(Report report, ModelTally[] models)
    {
        ScoredOn[] samples =
        [
            .. new[] { ScoredOn.Next, ScoredOn.Test }.Where(sample => models.Any(model => model[sample].Accuracies.Count > 0)),
        ];
        if (samples.Length == 0)
        {
            return;
        }

        report.Section("Prediction");
        report.Table(
            "The next event's type: the mean share that is forecast just after the previous event, and named given the event's time",
            ["model", "sample", "days>", "forecast>", "given time>"],
            from sample in samples
            from model in models
            let days = model[sample].Accuracies
            where days.Count > 0
            select new[]
            {
                model.Name,
                StudyReport.Label(sample),
                Words.Count(days.Count),
                days.TrueForAll(day => day.Forecast is not null) ? Words.Percent(days.Average(day => day.Forecast)) : "-",
                Words.Percent(days.Average(day => day.GivenTime)),
            }
        );
        if (samples.Sum(sample => models.Sum(model => model[sample].Accuracies.Count(day => day.Forecast is null))) is > 0 and int lacking)
        {
            report.Warn(
                $"There is no forecast of the next type in {Words.Count(lacking, "score")} stored by an earlier release, so those are "
                    + "not set against the \"last\" rule. Run the study into a new folder for that."
            );
        }

        if (Array.FindAll(samples, sample => models.Any(model => model[sample].OverLast.Count > 0)) is [_, ..] forecast)
        {
            AddAgainstRules(report, models, forecast);
        }
    }

    private static void AddAgainstRules(Report report, ModelTally[] models, ScoredOn[] samples)
    {
        ModelTally best = models.Where(model => model[samples[0]].OverLast.Count > 0).MaxBy(model => model[samples[0]].OverLast.Average())!;
        List<double> gains = best[samples[0]].OverLast;
        report.Finding(
            $"On the {StudyReport.Label(samples[0])}, {best.Name} forecasts the next event's type best: on average "
                + $"{Words.Fixed(100 * Math.Abs(gains.Average()), 1)} percentage points {(gains.Average() < 0 ? "below" : "above")} "
                + $"the \"last\" rule, which it beats on {Words.Count(gains.Count(gain => gain > 0))} of {Words.Count(gains.Count, "day")}."
        );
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
                "Forecasting the next event's type",
                "Just after each event, a model names the likeliest next type, and the \"last\" rule names that event's own. "
                    + DayFigures.BoxKey,
                chart.Level(0)
            )
            {
                PanelHeight = StudyReport.HeightFor((models.Length + 1) * samples.Length),
            }
        );
    }
}
