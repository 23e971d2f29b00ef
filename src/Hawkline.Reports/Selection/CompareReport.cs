using Hawkline.Diagnostics;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Selection;
using Hawkline.Text;

namespace Hawkline.Reports.Selection;

/// <summary>The page of <c>compare</c>.</summary>
internal static class CompareReport
{
    private const int MostDrawn = 5,
        MostPanels = 24,
        MostPaired = 12;

    public static Report Of(Ranking ranking, (string, string)[] facts)
    {
        var report = new Report("Comparison of models");
        report.Finding(ranking.Findings);
        report.Warn(ranking.Warnings);
        report.AddFacts(facts);
        report.Section("Ranking");
        report.Tables(RankingTables.Models(ranking));
        report.Add(Criteria(ranking));
        if (ranking.HasTestSample)
        {
            report.Section("Out of sample");
            AddTests(report, ranking);
        }

        report.Section("Residuals");
        report.Add(
            Quantiles(
                "residuals",
                $"Residuals of the best models, {(ranking.HasTestSample ? "out of" : "in")} sample",
                [.. ranking.Models.Take(MostDrawn).Select(model => (model.Name, model.Test?.Checks ?? model.Checks))]
            )
        );
        if (ranking.Benchmark is { } comparison)
        {
            report.Section("Against the process on event x state types");
            report.Tables(RankingTables.Benchmark(comparison));
            JointModel[] drawn = [comparison.Models.First(model => model != comparison.Benchmark), comparison.Benchmark];
            report.Add(
                Quantiles(
                    "total-residuals",
                    $"Total residuals, by type and the {comparison.Column} that it leaves",
                    [.. drawn.Select(model => (model.Name, (model.Test ?? model.Training).Checks))]
                )
            );
        }

        return report;
    }

    private static Chart ByModel(Ranking ranking, string title, Axis values) =>
        new(title, Axis.Categories("model", [.. ranking.Models.Select(model => model.Name)]), values) { Sideways = true };

    private static int Height(Ranking ranking) => 150 + (18 * ranking.Models.Count);

    /// <summary>On a log scale, since a model with no kernel is behind by thousands of times the distances that decide.</summary>
    private static Figure Criteria(Ranking ranking)
    {
        double[] places = Chart.Positions(ranking.Models.Count);
        Chart chart = ByModel(ranking, "", Axis.Log("1 + criterion less the lowest"));
        void Add(string name, Func<Candidate, double> criterion)
        {
            double lowest = ranking.Models.Min(criterion);
            double[] values = [.. ranking.Models.Select(model => 1 + criterion(model) - lowest)];

            // Unlike points, error bars of several series stand side by side.
            chart.ErrorBars(name, places, values, values, values);
        }

        Add("AIC", model => model.Fit.Aic);
        Add("BIC", model => model.Fit.Bic);
        return new Figure(
            "criteria",
            "Information criteria",
            "Each model's distance from the best, in sample, on a log scale where the best stands at 1. Lower is better.",
            chart.Level(11, "a distance of 10")
        )
        {
            PanelHeight = Height(ranking),
        };
    }

    private static void AddTests(Report report, Ranking ranking)
    {
        List<Panel> panels =
        [
            ByModel(ranking, "Test against the best", Axis.Linear("robust z"))
                .Bars("", ranking.Models.Select(ranking.RobustZAgainstBest))
                .Level(-Ranking.Critical, "5% level"),
        ];
        if (ranking.Best.Test!.NextType?.Rules is { } rules && ranking.Best.Model.Types.Count > 1)
        {
            double[] places = Chart.Positions(ranking.Models.Count);
            Chart chart = ByModel(ranking, "Forecast of the next type", Axis.Share("forecast rightly") with { Min = null })
                .Points("model", places, ranking.Models.Select(model => model.Test!.NextType!.Forecast))
                .Line("last type", places, places.Select(_ => rules.Last));
            panels.Add(rules.Imbalance is { } share ? chart.Line("imbalance's sign", places, places.Select(_ => share)) : chart);
        }

        string caption =
            "A model whose robust z is below -1.64 predicts the test sample worse than the best. Unlike the plain z of Mucciante and "
            + "Sancetta, it allows for serial dependence."
            + (panels.Count > 1 ? " Each type is forecast just after the previous event, without knowing when the next one comes." : "");
        report.Add(new Figure("out-of-sample", "Prediction of the test sample", caption, [.. panels]) { PanelHeight = Height(ranking) });
        if (RankingTables.NextTypes(ranking) is { } table)
        {
            report.Tables(table);
        }

        string[] names = [.. ranking.Models.Take(MostPaired).Select(model => model.Name)];
        HeatMap Map(string title, double[][] z) =>
            new(title, Axis.Categories("model", names), Axis.Categories("against", names), "robust z", (row, column) => z[row][column])
            {
                Diverging = true,
                Limit = 5,
                Text = (row, column) => row == column || double.IsNaN(z[row][column]) ? "" : Words.Fixed(z[row][column], 1),
            };
        IEnumerable<(int Index, string Item)> types = ranking.Best.Model.Types.Count == 2 ? ranking.Best.Model.Types.Index() : [];
        report.Add(
            new Figure(
                "pairwise",
                "Pairwise tests",
                "Above 1.64 the row's model is better than the column's, at the 5% level. Colours stop at 5.",
                [
                    Map("all types", ranking.Pairwise(type: null, robust: true)),
                    .. types.Select(type => Map(type.Item, ranking.Pairwise(type.Index, robust: true))),
                ]
            )
            {
                Columns = names.Length <= 4 && names.All(name => name.Length <= 12) ? null : 1,
            }
        );
    }

    private static Figure Quantiles(string name, string title, (string Name, ResidualCheck[] Checks)[] models)
    {
        Chart Panel(ResidualCheck first, int at)
        {
            Axis residual = QuantileBands.ResidualAxis(models.Select(model => model.Checks[at].Quantiles));
            Chart chart = new Chart(first.Name, Axis.FromZero("exponential quantile"), residual).Diagonal();
            chart.QuantileBand("", first.Quantiles, first.Count, Ink.Grey);
            foreach ((string model, ResidualCheck[] checks) in models)
            {
                chart.Line(
                    model,
                    checks[at].Quantiles.Select(point => point.Expected),
                    checks[at].Quantiles.Select(point => point.Observed)
                );
            }

            return chart;
        }

        Chart[] panels = [.. models[0].Checks.Take(MostPanels).Select(Panel)];
        string cut = models[0].Checks.Length > MostPanels ? $" These are the first {Words.Count(MostPanels)} panels." : "";
        return new Figure(
            name,
            title,
            $"Q-Q plots. The true model follows the diagonal.{QuantileBands.Key}{QuantileBands.CutKey(panels)}{cut}",
            panels
        );
    }
}
