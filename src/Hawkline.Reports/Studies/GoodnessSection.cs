using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Summaries;
using Hawkline.Text;

namespace Hawkline.Reports.Studies;

/// <summary>KS pass rates, as in figure 7 of Sfendourakis and Muni Toke, and figure 9 of Morariu-Patrichi and Pakkanen.</summary>
internal static class GoodnessSection
{
    private const int MostLines = 7,
        MostTypes = 12;

    public static void AddTo(Report report, ModelTally[] models)
    {
        ScoredOn[] samples = [.. Enum.GetValues<ScoredOn>().Where(sample => models.Any(model => model[sample].Days > 0))];
        ModelTally[] ranked = ModelTally.Ranked(models);
        if (ranked.Where(model => model[ScoredOn.Fit].Days > 0).MaxBy(model => model[ScoredOn.Fit].KsPassRate) is not { } best)
        {
            return;
        }

        report.Finding(
            best[ScoredOn.Fit].KsPassRate > 0
                ? $"{best.Name} passes the KS test on {Words.Percent(best[ScoredOn.Fit].KsPassRate)} of its days in sample"
                    + (models.Length > 1 ? ", which no model betters." : ".")
                : "No model passes the KS test on any day. With many events it rejects small faults: the Q-Q plots show their size."
        );
        report.Section("Goodness of fit");
        var passes = new Chart(
            "",
            Axis.Categories("model", models.Select(model => model.Name)),
            Axis.Share("share of days") with
            {
                Max = 1,
            }
        )
        {
            Sideways = true,
        };
        foreach (ScoredOn sample in samples)
        {
            passes.Bars(StudyReport.Label(sample), models.Select(model => model[sample].KsPassRate));
        }

        report.Add(
            new Figure(
                "ks-pass-rates",
                "Days that pass the Kolmogorov-Smirnov test",
                "A day passes if the residuals of every type do, each at the 5% level.",
                passes
            )
            {
                PanelHeight = StudyReport.HeightFor(models.Length * samples.Length),
            }
        );
        foreach (ScoredOn sample in samples)
        {
            report.Add(Quantiles(ranked, sample));
        }
    }

    /// <summary>Of many models, the best, the worst, and some evenly between.</summary>
    private static Figure Quantiles(ModelTally[] ranked, ScoredOn sample)
    {
        ModelTally[] shown = [.. DayFigures.Spread(ranked, MostLines)];
        string[] types = [.. shown.SelectMany(model => model[sample].Residuals.Keys).Distinct()];
        Chart Panel(string type)
        {
            ResidualHistogram[] pools = Array.ConvertAll(shown, model =>
                model[sample].Residuals.GetValueOrDefault(type, ResidualHistogram.Empty)
            );
            Axis residual = QuantileBands.ResidualAxis(pools.Select(pool => pool.Quantiles()));
            var chart = new Chart(type, Axis.FromZero("exponential quantile"), residual);
            ResidualHistogram largest = pools.MaxBy(pool => pool.Counts.Sum())!;
            chart.QuantileBand("", largest.Quantiles(), largest.Counts.Sum(), Ink.Grey);
            foreach ((int index, ModelTally model) in shown.Index())
            {
                (double Expected, double Observed)[] points = [.. pools[index].Quantiles()];
                chart.Line(model.Name, points.Select(point => point.Expected), points.Select(point => point.Observed), Ink.Of(index));
            }

            return chart.Diagonal();
        }

        Chart[] panels = [.. types.Take(MostTypes).Select(Panel)];
        return new Figure(
            $"pooled-qq-{sample}",
            $"Pooled residuals: {StudyReport.Label(sample)}",
            "The residuals of all days against the exponential distribution. The true model would follow the diagonal."
                + QuantileBands.Key
                + QuantileBands.CutKey(panels)
                + (shown.Length < ranked.Length ? $" These {Words.Count(shown.Length)} models are spread evenly over AIC's ranking." : "")
                + (types.Length > MostTypes ? $" These are the first {Words.Count(MostTypes)} types." : ""),
            panels
        );
    }
}
