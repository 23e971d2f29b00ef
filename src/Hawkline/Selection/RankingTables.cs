using Hawkline.Diagnostics;
using Hawkline.Text;

namespace Hawkline.Selection;

/// <summary>The tables of a comparison.</summary>
internal static class RankingTables
{
    /// <summary>The table of pairs shows only the best models, to fit a page.</summary>
    private const int MostPaired = 12;

    public static IEnumerable<TextTable> Of(Ranking ranking) =>
        new[]
        {
            Models(ranking),
            ranking.HasTestSample && ranking.Models.Count > 2 ? Pairs(ranking) : null,
            NextTypes(ranking),
            ranking.Benchmark is { } comparison ? Benchmark(comparison) : null,
        }.OfType<TextTable>();

    private static string Number(double? value, int decimals) =>
        value is not { } number ? ""
        : double.IsNaN(number) ? "-"
        : Words.Fixed(number, decimals);

    private static string Passes(ResidualCheck[] checks) =>
        $"{Words.Count(checks.Count(check => check.Count > 0 && !check.IsMisshapen))} of "
        + $"{Words.Count(checks.Count(check => check.Count > 0))}";

    public static TextTable Models(Ranking ranking) =>
        new(
            "Models, best first by "
                + (ranking.HasTestSample ? "the test sample's log-likelihood (robust z below -1.64: worse than the best)" : "AIC"),
            [
                "#>",
                "model",
                "parameters>",
                "log-likelihood>",
                "AIC - best>",
                "BIC - best>",
                .. ranking.HasTestSample ? ["test log-likelihood>", "robust z>", "plain z>"] : Array.Empty<string>(),
                "largest KS>",
                "KS passes>",
            ],
            ranking.Models.Select(
                (model, place) =>
                    (string[])
                        [
                            Words.Count(place + 1),
                            model.Name + (model.Fit.Converged ? "" : " (did not converge)"),
                            Words.Count(model.Fit.Parameters),
                            Number(model.Fit.LogLikelihood, 2),
                            Number(model.Fit.Aic - ranking.BestByAic.Fit.Aic, 1),
                            Number(model.Fit.Bic - ranking.BestByBic.Fit.Bic, 1),
                            .. model.Test is { } test
                                ?
                                [
                                    test.Forbidden.Count > 0
                                        ? $"forbids {Words.Count(test.Forbidden.Count, "event")}"
                                        : Number(test.LogLikelihood, 2),
                                    Number(ranking.RobustZAgainstBest(model), 2),
                                    Number(ranking.ZAgainstBest(model), 2),
                                ]
                                : Array.Empty<string>(),
                            Number((model.Test?.Checks ?? model.Checks).Max(check => check.Ks?.Statistic), 4),
                            Passes(model.Test?.Checks ?? model.Checks),
                        ]
            )
        );

    /// <summary>Null without a test sample, or with one type.</summary>
    public static TextTable? NextTypes(Ranking ranking) =>
        ranking.Best.Test?.NextType is null || ranking.Best.Model.Types.Count == 1
            ? null
            : new TextTable(
                "The next event's type in the test sample: forecast just after the previous event, and named given the event's time",
                ["#>", "model", "forecast>", "given time>"],
                ranking.Models.Select(
                    (model, place) =>
                        new[]
                        {
                            Words.Count(place + 1),
                            model.Name,
                            Words.Percent(model.Test!.NextType!.Forecast),
                            Words.Percent(model.Test.NextType.GivenTime),
                        }
                )
            );

    private static TextTable Pairs(Ranking ranking)
    {
        int[] shown = [.. Enumerable.Range(0, Math.Min(MostPaired, ranking.Models.Count))];
        double[][] table = ranking.Pairwise(type: null, robust: true);
        return new TextTable(
            $"Pairwise tests{(shown.Length < table.Length ? $" of the best {Words.Count(shown.Length)}" : "")}: "
                + "robust z of the row's model against the column's (above 1.64: the row's is better)",
            ["#>", "model", .. shown.Select(column => $"{Words.Count(column + 1)}>")],
            shown.Select(row =>
                (string[])
                    [
                        Words.Count(row + 1),
                        ranking.Models[row].Name,
                        .. shown.Select(column => row == column ? "." : Number(table[row][column], 1)),
                    ]
            )
        );
    }

    public static TextTable Benchmark(BenchmarkComparison comparison) =>
        new(
            $"Events and states together: the likelihood with the transitions of {comparison.Column}, and total residuals",
            [
                "model",
                "parameters>",
                "log-likelihood>",
                "AIC - best>",
                "test log-likelihood>",
                "robust z>",
                "plain z>",
                "mean KS>",
                "KS passes>",
            ],
            comparison.Models.Select(model =>
                new[]
                {
                    model.Name,
                    Words.Count(model.Parameters),
                    Number(model.Training.Pointwise.LogLikelihood, 2),
                    Number(model.Aic - comparison.Models.Min(other => other.Aic), 1),
                    Number(model.Test?.Pointwise.LogLikelihood, 2),
                    model.Test is null ? "" : Number(comparison.RobustZAgainstBest(model), 2),
                    model.Test is null ? "" : Number(comparison.ZAgainstBest(model), 2),
                    Number((model.Test ?? model.Training).MeanKs, 4),
                    Passes((model.Test ?? model.Training).Checks),
                }
            )
        );
}
