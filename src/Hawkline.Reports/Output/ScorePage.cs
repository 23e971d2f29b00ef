using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Models;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>The summary of a score.</summary>
internal static class ScorePage
{
    private const int MostTotals = 30;

    private static readonly string[] TestHeadings = ["KS>", "KS p>", "runs p>", "LB p>", "verdict"];

    public static Page Of(Assessment assessment, EventData data)
    {
        ModelScore score = assessment.Score;
        var page = new Page([
            .. DataFacts.Of(data, score.Events, score.TiedShare),
            ("Score", $"{Likelihood(score)}; least squares {Words.Fixed(score.LeastSquares, 4)}"),
        ]);
        AddTests(page, score);
        if (score.NextType is { } next && score.Types.Count > 1)
        {
            page.Line(next.Describe("The model"));
        }

        AddTotals(page, Totals(assessment));
        if (assessment.Norms.Curves.Length > 0 || assessment.Model.Structure.HasHistory)
        {
            page.AddRegimes(assessment.Average, assessment.Regimes, assessment.Model);
            FitPage.AddObservedRadius(page, assessment.Model, assessment.Observed);
            page.AddNorms(assessment.Norms, assessment.Model);
        }

        assessment.Measures.AddTo(page);
        return page;
    }

    public static string Likelihood(ModelScore score) =>
        Likelihood(score.LogLikelihood, score.TransitionLogLikelihood)
        + (
            score.Forbidden.Count > 0
                ? $"; it forbids {Words.Count(score.Forbidden.Count, "event")}, "
                    + $"and the others have {Words.Fixed(score.AllowedLogLikelihood, 2)}"
                : ""
        );

    public static string Likelihood(double ofEvents, double? ofTransitions) =>
        $"log-likelihood {OrNone(ofEvents)}"
        + (ofTransitions is { } transitions ? $" (state transitions, apart: {OrNone(transitions)})" : "");

    public static void AddTests(Page page, ModelScore score)
    {
        page.Table(
            "Goodness of fit: Kolmogorov-Smirnov (KS), runs and Ljung-Box (LB) tests of the residuals",
            ["type", "events>", "expected>", "log-likelihood>", "exogenous>", .. TestHeadings],
            score.Types.Select(type =>
                (string[])
                    [
                        type.Type,
                        Words.Count(type.Events),
                        Words.Fixed(type.Compensator, 1),
                        type.ForbiddenEvents > 0 ? $"{Words.Count(type.ForbiddenEvents)} forbidden" : Words.Fixed(type.LogLikelihood, 2),
                        double.IsFinite(type.ExogenousShare) ? Words.Percent(type.ExogenousShare) : "",
                        .. Tests(type.Check),
                    ]
            )
        );
        Array.ForEach(Verdicts.Of([.. score.Types.Select(type => type.Check)]), page.Line);
    }

    /// <summary>The tests of the total residuals, with words for their states' codes.</summary>
    public static ResidualCheck[] Totals(Assessment assessment) =>
        [
            .. from total in assessment.Score.Totals
            let state = new CodeWords(assessment.Model).Label(assessment.Model.States!.Column, total.State)
            select total.Check.Named(TotalResiduals.NameOf(total.Type, state)),
        ];

    public static void AddTotals(Page page, ResidualCheck[] checks)
    {
        bool many = checks.Length > MostTotals;
        page.Table(
            $"Total residuals: by type and the state that it leaves{(many ? $", the {Words.Count(MostTotals)} worst" : "")}",
            ["type and state", "events>", .. TestHeadings],
            (many ? checks.OrderBy(check => check.Ks!.P).Take(MostTotals) : checks).Select(check =>
                (string[])[check.Name, Words.Count(check.Count), .. Tests(check)]
            )
        );
        Array.ForEach(checks.Length == 0 ? [] : Verdicts.Of(checks, "type and state"), page.Line);
    }

    private static string OrNone(double logLikelihood) =>
        double.IsFinite(logLikelihood) ? Words.Fixed(logLikelihood, 2) : "none, since the model rules out what happened";

    private static string[] Tests(ResidualCheck check) =>
        [
            check.Ks is { } ks ? Words.Fixed(ks.Statistic, 4) : "-",
            Chance(check.Ks),
            Chance(check.Runs),
            Chance(check.LjungBox),
            check.Verdict,
        ];

    private static string Chance(ResidualTest? test) =>
        test is null ? "-"
        : test.P < 0.001 ? "<0.001"
        : Words.Fixed(test.P, 3);
}
