using Hawkline.Reports.Pages;
using Hawkline.Summaries;
using Hawkline.Text;

namespace Hawkline.Reports.Studies;

/// <summary>The page of a study: which models do well across days, and then what the best of them say.</summary>
internal static class StudyReport
{
    /// <param name="title">The study's name.</param>
    /// <param name="facts">What was run.</param>
    /// <param name="models">Every model, in the study's order.</param>
    /// <param name="details">The models to show day by day.</param>
    /// <param name="estimates">The branching estimates.</param>
    /// <param name="failures">The first inputs that failed: each with the models that did, and why.</param>
    public static Report Of(
        string title,
        IEnumerable<(string, string)> facts,
        IReadOnlyList<ModelTally> models,
        IEnumerable<ModelHistory> details,
        IEnumerable<ModelHistory> estimates,
        IEnumerable<string[]> failures
    )
    {
        var report = new Report($"Study {title}");
        report.AddFacts(facts);
        if (models.Sum(model => model.NotConverged) is > 0 and int unsettled)
        {
            report.Warn($"{Words.Count(unsettled, "fit")} did not converge. They are in the figures; results.csv marks them.");
        }

        ModelTally[] fitted = [.. models.Where(model => model.Days > 0)];
        if (fitted.Length > 0)
        {
            SelectionSection.AddTo(report, fitted);
            GoodnessSection.AddTo(report, fitted);
            PredictionSection.AddTo(report, fitted);
        }

        foreach (ModelHistory model in details.Where(model => model.Days.Count > 0))
        {
            report.Section($"{model.Name}, day by day");
            ParameterFigures.AddTo(report, model);
            DailyNormFigures.AddForModel(report, model);
        }

        foreach (ModelHistory estimate in estimates.Where(estimate => estimate.Days.Count > 0))
        {
            report.Section($"Branching by {estimate.Name}");
            DailyNormFigures.AddForEstimate(report, estimate);
        }

        if (failures.Any())
        {
            report.Section("Failures");
            report.Table("Inputs with rows that failed", ["input", "models", "cause"], failures);
        }

        return report;
    }

    public static string Label(ScoredOn sample) =>
        sample switch
        {
            ScoredOn.Fit => "fitting window",
            ScoredOn.Test => "test window",
            _ => "next day",
        };

    /// <summary>The height of a sideways chart with this many bars.</summary>
    public static double HeightFor(int bars) => Math.Clamp(120 + (18 * bars), 200, 1400);
}
