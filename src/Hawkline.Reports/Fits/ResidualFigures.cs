using Hawkline.Diagnostics;
using Hawkline.Models;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Summaries;
using Hawkline.Text;

namespace Hawkline.Reports.Fits;

/// <summary>The residuals' distribution and correlograms. Under the true model, they are independent and exponential with mean 1.</summary>
internal static class ResidualFigures
{
    private const int MostPanels = 12;

    public static void AddEvents(Report report, ModelScore score)
    {
        var checks = new Shown<ResidualCheck>(
            [.. score.Types.Select(type => type.Check).Where(check => check.Count > 0)],
            check => check.Count,
            MostPanels,
            "busiest types"
        );
        const string Meaning = "A residual is the integral of a type's intensity from one of its events to the next.";
        report.Add(
            new Figure(
                "qq",
                "Q-Q plots of the residuals",
                $"{Meaning} Under the true model the points follow the diagonal.{QuantileBands.Key}{checks.Note}",
                [.. checks.Items.Select(check => Quantiles(Frame(Title(check), Axis.FromZero), "", check, Ink.Of(0)))]
            )
        );
        report.Add(
            new Figure(
                "qq-log",
                "Q-Q plots on log scales",
                "These show the smallest residuals, and so the shortest waits. Points above the diagonal at the left mean that the model "
                    + $"expects reactions sooner than they come.{QuantileBands.Key}",
                [.. checks.Items.Select(check => Quantiles(Frame(check.Name, Axis.Log), "", check, Ink.Of(0)))]
            )
            {
                SharedX = true,
                SharedY = true,
            }
        );
        report.Add(
            new Figure(
                "residual-distribution",
                "The residuals' distribution less the uniform",
                "Under the true model, u = 1 − exp(−residual) is uniform. The line is the empirical distribution F of the n values of u, "
                    + "less u, times √n. The KS test rejects at 5% if it leaves the band, and at 1% if it crosses a dashed line. "
                    + $"Above zero, there are too many residuals below that u.{checks.Note}",
                [.. score.Types.Where(type => checks.Items.Contains(type.Check)).Select(Distribution)]
            )
        );
        report.Add(
            new Figure(
                "correlograms",
                "Correlograms of the residuals",
                $"Under the true model, 95% of the autocorrelations lie between the dashed lines.{checks.Note}",
                [.. checks.Items.Where(check => check.Autocorrelations.Length > 0).Select(Correlogram)]
            )
            {
                SharedY = true,
            }
        );
    }

    public static void AddTotals(Report report, ModelScore score, HawkesModel model)
    {
        IReadOnlyList<string> states = model.States?.Names ?? [];
        string Label(string state) => new CodeWords(model).Label(model.States!.Column, state);
        var types = new Shown<IGrouping<string, TotalResiduals>>(
            [.. score.Totals.GroupBy(total => total.Type)],
            type => type.Sum(total => total.Check.Count),
            MostPanels,
            "busiest types"
        );
        var shown = new Shown<string>(
            states,
            state => score.Totals.Where(total => total.State == state).Sum(total => total.Check.Count),
            MostPanels,
            "commonest states"
        );
        Chart Panel(IGrouping<string, TotalResiduals> type) =>
            type.Where(total => shown.Items.Contains(total.State))
                .Aggregate(Frame(type.Key, Axis.FromZero), (chart, total) =>
                    Quantiles(chart, Label(total.State), total.Check, KernelFigures.StateInk(shown.Items, total.State))
                );
        report.Add(
            new Figure(
                "qq-total",
                "Q-Q plots of the total residuals",
                "For the events of one type that leave the book in one state. They test the transitions too."
                    + $" Each state has its own 95% band.{types.Note}{shown.Note}",
                [.. types.Items.Select(Panel)]
            )
            {
                LegendTitle = "state after",
            }
        );
    }

    private static string Title(ResidualCheck check) =>
        check.Ks is { } ks ? $"{check.Name} (KS {Words.Fixed(ks.Statistic, 3)})" : check.Name;

    private static Chart Frame(string title, Func<string, Axis> axis) =>
        new Chart(title, axis("exponential quantile"), axis("residual quantile")).Diagonal();

    private static Chart Quantiles(Chart chart, string name, ResidualCheck check, Ink ink) =>
        chart
            .QuantileBand(name, check.Quantiles, check.Count, ink with { Faint = name.Length > 0 })
            .Points(name, check.Quantiles.Select(point => point.Expected), check.Quantiles.Select(point => point.Observed), ink);

    private static Chart Distribution(TypeScore type)
    {
        (double Uniform, double Excess)[] points = ResidualBands.DistributionLessUniform(type.TestedResiduals);
        double inner = ResidualTests.KolmogorovCritical(type.Events, ResidualCheck.Level),
            outer = ResidualTests.KolmogorovCritical(type.Events, 0.01);
        return new Chart(Title(type.Check), Axis.FromZero("u") with { Max = 1 }, Axis.Linear("√n (F(u) − u)"))
            .Band("KS band, 95%", [0, 1], [-inner, -inner], [inner, inner], Ink.Grey)
            .Level(outer, "KS band, 99%")
            .Level(-outer)
            .Line("residuals", points.Select(point => point.Uniform), points.Select(point => point.Excess), Ink.Of(0));
    }

    private static Chart Correlogram(ResidualCheck check)
    {
        double[] values = check.Autocorrelations;
        return new Chart(check.Name, Axis.FromZero("lag (events)"), Axis.Linear("autocorrelation"))
            .Level(Margins.OfAutocorrelation(check.Count))
            .Level(-Margins.OfAutocorrelation(check.Count))
            .ErrorBars(
                "",
                Chart.Positions(values.Length).Select(lag => lag + 1),
                values,
                values.Select(value => Math.Min(0, value)),
                values.Select(value => Math.Max(0, value))
            );
    }
}
