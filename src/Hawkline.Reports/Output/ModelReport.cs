using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Intensity.History;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Prices;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Covariates;
using Hawkline.Reports.Descriptions;
using Hawkline.Reports.Fits;
using Hawkline.Reports.History;
using Hawkline.Reports.Pages;
using Hawkline.Reports.Prices;
using Hawkline.Reports.Squares;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>The page of <c>fit</c>, <c>demo</c> and <c>score</c>: the figures, with the tables of their summaries.</summary>
internal sealed class ModelReport(EventData data, Execution execution, IProgress<WorkProgress>? progress)
{
    private string Inputs => Words.List(data.Episodes.Select(episode => Path.GetFileName(episode.Name)), 1);

    /// <summary>A fit's or a score's warnings with words for their codes, and one more if its price's jumps are not half a tick.</summary>
    public static string[] Warnings(IEnumerable<string> own, HawkesModel model, ModelScore score) =>
        [.. own.Select(new CodeWords(model).Reword), .. HalfTickError.OfScore(model, score.Episodes)];

    /// <param name="fit">The fit.</param>
    /// <param name="subject">What the title calls the data. Null for its files' names.</param>
    public Report OfFit(FitResult fit, string? subject)
    {
        FitSummary summary = fit.Model.Fit!;
        var report = new Report($"{fit.Spec} fitted to {subject ?? Inputs}");
        Assessment assessment = Assessment.Of(fit, execution, progress);
        if (!summary.Converged)
        {
            report.Finding("The fit did not converge, so all that follows may be off.");
        }

        bool partial = assessment.Score.Episodes.Count < data.Episodes.Count;
        if (partial)
        {
            report.Finding(
                $"The fit covers all {Words.Count(data.Episodes.Count, "episode")}. They were "
                    + "streamed, so all that this page works out from the data is for the last one."
            );
        }

        report.Warn(Warnings(summary.Warnings, fit.Model, assessment.Score));
        report.AddFacts([
            .. DataFacts.Of(data, summary.Events, summary.TiedShare ?? assessment.Score.TiedShare),
            ("Model", fit.Spec.Expansion),
            ("Score", partial ? $"log-likelihood {Words.Fixed(summary.LogLikelihood, 2)}" : Score(assessment.Score)),
            (
                "Fit",
                $"{summary.Method}, {(summary.Converged ? "converged" : "DID NOT CONVERGE")}; "
                    + $"{FitPage.Parameters(fit.Model)}, "
                    + $"AIC {Words.Fixed(summary.Aic, 1)}, BIC {Words.Fixed(summary.Bic, 1)}"
            ),
            .. PenaltyOutput.Facts(summary),
        ]);
        return Fill(report, assessment, fit);
    }

    public Report OfScore(Assessment assessment, string modelName)
    {
        var report = new Report($"{modelName} scored on {Inputs}");
        report.Warn(Warnings(assessment.Warnings, assessment.Model, assessment.Score));
        report.AddFacts([.. DataFacts.Of(data, assessment.Score.Events, assessment.Score.TiedShare), ("Score", Score(assessment.Score))]);
        report.AddFacts(assessment.Model.Fit is { } fit ? [("Model", $"{fit.Spec} fitted on {fit.Window}".Trim())] : []);
        return Fill(report, assessment, fit: null);
    }

    private static string Score(ModelScore score) => $"{ScorePage.Likelihood(score)}; least squares {Words.Fixed(score.LeastSquares, 4)}";

    private Report Fill(Report report, Assessment assessment, FitResult? fit)
    {
        (HawkesModel model, ModelScore score) = (assessment.Model, assessment.Score);
        report.Finding(ModelFindings.Of(assessment));
        report.Note(data.Notes);
        Dictionary<string, string> constant = ConstantColumns.Of(model, score.Episodes);
        report.Finding(constant.Select(each => DescriptionReport.NeverChanges(each.Key, each.Value, new CodeWords(model))));
        bool regimesVary =
            assessment.Regimes.Length > 1
            && (assessment.Curves.Length > 0 || !ConstantColumns.StatesOf(model).All(constant.ContainsKey));
        if (assessment.Norms.Curves.Length > 0)
        {
            report.Section("What triggers what");
            KernelFigures.AddTo(report, assessment, regimesVary);
        }

        if (assessment.Norms.Curves.Length > 0 && !model.Structure.HasHistory)
        {
            report.Section("Endogeneity");
            if (regimesVary)
            {
                RegimeFigures.AddRadii(report, assessment);
            }

            Copy(report, page => page.AddRegimes(assessment.Average, assessment.Regimes, model));
        }

        report.Section(model.Columns.Any() ? "Baseline and book" : "Baseline");
        BaselineFigures.AddBaselines(report, assessment, Axes.Time(data), constant.Keys);
        BaselineFigures.AddFactors(report, assessment, constant.Keys);
        bool stateMoves = model.States is { } states && !constant.ContainsKey(states.Column);
        if (stateMoves)
        {
            RegimeFigures.AddTransitions(report, assessment);
        }

        CovariateSection.AddTo(report, model, fit);
        HistorySection.AddTo(report, model, score.Episodes, isFit: fit is not null, execution, progress);

        report.Section("Goodness of fit");
        Copy(report, page => FitPage.AddChoice(page, fit));
        Copy(report, page => ScorePage.AddTests(page, score));
        ResidualFigures.AddEvents(report, score);
        if (stateMoves)
        {
            ResidualFigures.AddTotals(report, score, model);
        }

        Copy(report, page => ScorePage.AddTotals(page, ScorePage.Totals(assessment)));
        Copy(report, assessment.Measures.AddTo);
        CovarianceFigure.AddFitted(report, FittedCovariance.Of(model, score.Episodes, execution, progress));
        ExcerptFigure.AddTo(report, IntensityExcerpt.Of(model, score.Episodes, execution), model.Types.Count, Axes.Time(data));

        PriceSection.AddTo(report, model, score.Episodes, Axes.Time(data), execution);
        DescentSection.AddTo(report, fit);
        PenaltyOutput.AddTo(report, fit?.Model.Fit);
        AddParameters(report, assessment);
        return report;
    }

    private static void AddParameters(Report report, Assessment assessment)
    {
        HawkesModel model = assessment.Model;
        report.Section("Parameters");
        if (EstimateText.Legend(model) is { } legend)
        {
            report.Paragraph($"Errors: {legend}.");
        }

        Copy(report, page =>
        {
            page.AddKernels(model);
            page.AddNorms(assessment.Norms, model);
            page.AddBaselines(model);
            page.AddFactors(HistoryExpansion.Without(model), assessment.Ranges);
        });
    }

    /// <summary>Copies what a summary would print.</summary>
    private static void Copy(Report report, Action<Page> print)
    {
        var page = new Page([]);
        print(page);
        page.CopyTo(report);
    }
}
