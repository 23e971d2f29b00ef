using Hawkline.Diagnostics;
using Hawkline.Models;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Summaries;
using Hawkline.Text;

namespace Hawkline.Reports.Studies;

/// <summary>Daily kernel norms and radii over their median: figures 5, 7 and 10 of Morariu-Patrichi and Pakkanen.</summary>
internal static class DailyNormFigures
{
    private const int MostPairs = 9,
        MostStates = 7,
        MostRegimes = 30,
        MostDaysInPanel = 100;

    private const string PositiveParts = " The radius is that of the kernels' positive parts: below 1 the process is stable.";

    private static readonly Axis Radius = Axis.Linear("spectral radius");

    public static void AddForModel(Report report, ModelHistory model)
    {
        if (model.Norms.Names.Count > 0)
        {
            AddNorms(report, model);
            AddRegimes(report, model);
            AddRadius(report, model);
        }
    }

    public static void AddForEstimate(Report report, ModelHistory estimate)
    {
        string[] types = [.. estimate.Norms.Names.Select(key => key.Target).Distinct()];
        report.Add(
            new Figure(
                $"branching-{estimate.Name}",
                "The median branching matrix",
                "Each entry is its median over the days.",
                new HeatMap("", Axis.Categories("target", types), Axis.Categories("source", types), "direct offspring", (target, source) =>
                    estimate.Norms.Median(new KernelKey(types[target], types[source], null))
                )
            )
        );
        AddRadius(report, estimate);
    }

    private static void AddNorms(Report report, ModelHistory model)
    {
        double Size(KernelKey key) => Math.Abs(model.Norms.Median(key));
        IGrouping<(string Source, string Target), KernelKey>[] all = [.. model.Norms.Names.GroupBy(key => (key.Source, key.Target))],
            shown = all.Length <= MostPairs ? all : [.. all.OrderByDescending(pair => pair.Max(Size)).Take(MostPairs)];
        List<string?> states = [.. model.Norms.Names.Select(key => key.State).Distinct()];
        int most = MostDaysInPanel / Math.Min(MostStates, states.Count);
        Chart Panel(IGrouping<(string Source, string Target), KernelKey> pair)
        {
            var chart = new Chart(
                $"{pair.Key.Source} → {pair.Key.Target}",
                Axis.Lag("lag"),
                model.Inhibits ? Axis.Linear("kernel's integral up to the lag") : Axis.FromZero("direct offspring within the lag")
            );
            List<Action> medians = [];
            foreach (KernelKey key in pair.Where(key => states.IndexOf(key.State) < MostStates))
            {
                (double[] lags, double[][] days) = model.Curves(key);
                Ink ink = Ink.Of(states.IndexOf(key.State));
                foreach (double[] day in DayFigures.Spread(days, most))
                {
                    chart.Line("", lags, day, ink with { Faint = true });
                }

                string name = key.State is null ? "median" : model.StateName(key.State);
                medians.Add(() => chart.Line(name, lags, Medians(days), key.State is null ? Ink.Black : ink));
            }

            medians.ForEach(draw => draw());
            return chart;
        }

        report.Add(
            new Figure(
                $"daily-norms-{model.Name}",
                "Daily kernel norms, and their median",
                DaysKey(model, most)
                    + (shown.Length < all.Length ? $" These are the {Words.Count(shown.Length)} strongest pairs of types." : "")
                    + (states.Count > MostStates ? $" These are the first {Words.Count(MostStates)} states." : ""),
                [.. shown.Select(Panel)]
            )
            {
                LegendTitle = states.Count > 1 ? "state" : "",
            }
        );
    }

    private static void AddRegimes(Report report, ModelHistory model)
    {
        string[] all = [.. model.Radii.Names.Where(key => key != ModelHistory.WholeWindow)],
            regimes = [.. all.Take(MostRegimes)];
        if (regimes.Length < 2)
        {
            return;
        }

        Axis names = Axis.Categories("state of the book", regimes.Select(CodeWords.General.Reword));
        var chart = new Chart("", names, Radius) { Sideways = true };
        double[][] days = [.. model.Days.Select((_, day) => Array.ConvertAll(regimes, regime => model.Radii.At(regime, day)))];
        foreach (double[] day in DayFigures.Spread(days, MostDaysInPanel))
        {
            chart.Line("", Chart.Positions(regimes.Length), day, Ink.Of(0) with { Faint = true });
        }

        report.Add(
            new Figure(
                $"daily-radii-{model.Name}",
                "Daily spectral radii by state, and their median",
                DaysKey(model, MostDaysInPanel)
                    + (model.Inhibits ? PositiveParts : " Above 1, activity grows for as long as the book stays in that state.")
                    + (regimes.Length < all.Length ? " radii.csv has further states." : ""),
                chart.Line("median", Chart.Positions(regimes.Length), Medians(days), Ink.Black)
            )
            {
                PanelHeight = StudyReport.HeightFor(2 * regimes.Length),
            }
        );
    }

    private static void AddRadius(Report report, ModelHistory model)
    {
        var days = new DayFigures(model.Days);
        double At(int day) => model.Radii.At(ModelHistory.WholeWindow, day);
        report.Finding(
            $"The median spectral radius by {model.Name} is {Words.Fixed(model.Radii.Median(ModelHistory.WholeWindow), 2)}."
                + (model.Inhibits ? PositiveParts : "")
        );
        report.Add(
            new Figure(
                $"radius-{model.Name}",
                "The spectral radius of each day as a whole",
                $"{(days.SpansDays ? days.TimeKey + " " : "")}{days.InstrumentKey}",
                [
                    .. days.SpansDays ? [days.OverTime("over time", Radius, At)] : Array.Empty<Chart>(),
                    days.ByInstrument("by instrument", Radius, At),
                ]
            )
        );
    }

    private static IEnumerable<double> Medians(double[][] days) => days[0].Select((_, at) => Daily.Median(days.Select(day => day[at])));

    private static string DaysKey(ModelHistory model, int most) =>
        model.Days.Count <= most
            ? "Each faint line is one day, and the solid one is their median."
            : $"The faint lines are {Words.Count(most)} evenly spaced days, "
                + $"and the solid one is the median of all {Words.Count(model.Days.Count)}.";
}
