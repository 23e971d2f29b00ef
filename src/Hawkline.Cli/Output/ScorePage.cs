using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Text;

namespace Hawkline.Cli.Output;

/// <summary>The summary of a score.</summary>
internal static class ScorePage
{
    private const double Level = 0.05;

    public static string Of(ModelScore score, EventData data)
    {
        var page = new Page();
        page.Facts([
            .. DataFacts.Of(data, score.Events, score.TiedShare),
            ("Score", $"{Likelihood(score)}; least squares {Words.Fixed(score.LeastSquares, 4)}"),
        ]);
        AddTests(page, score);
        return page.ToString();
    }

    public static string Likelihood(ModelScore score) =>
        $"log-likelihood {Words.Fixed(score.LogLikelihood, 2)}"
        + (score.TransitionLogLikelihood is { } transitions ? $" (state transitions, apart: {Words.Fixed(transitions, 2)})" : "");

    public static void AddTests(Page page, ModelScore score)
    {
        page.Table(
            "Goodness of fit: Kolmogorov-Smirnov (KS) and runs tests of the residuals",
            ["type", "events>", "expected>", "log-likelihood>", "KS>", "KS p>", "runs p>"],
            score.Types.Select(type =>
                new[]
                {
                    type.Type,
                    Words.Count(type.Events),
                    Words.Fixed(type.Compensator, 1),
                    Words.Fixed(type.LogLikelihood, 2),
                    type.Ks is { } ks ? Words.Fixed(ks.Statistic, 4) : "-",
                    Chance(type.Ks),
                    Chance(type.Runs),
                }
            )
        );
        TypeScore[] failed = [.. score.Types.Where(type => type.Ks?.P < Level)];
        page.Line(
            score.Events == 0 ? "KS verdict: there are no events to test."
            : failed.Length == 0 ? "KS verdict: passes at the 5% level for every type."
            : $"KS verdict: rejected at the 5% level for {Words.List(failed.Select(type => type.Type))}. "
                + $"The residuals' distribution is off by up to {Words.Fixed(100 * failed.Max(type => type.Ks!.Statistic), 1)} "
                + "percentage points."
        );
    }

    private static string Chance(ResidualTest? test) =>
        test is null ? "-"
        : test.P < 0.001 ? "<0.001"
        : Words.Fixed(test.P, 3);
}
