using Hawkline.Models;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>A fit's penalty, and how its strength was chosen. A fit with none shows nothing.</summary>
internal static class PenaltyOutput
{
    private const string Title = "Penalty: log-likelihood for each event of the held-out blocks, by strength";

    /// <summary>The figure leaves out strengths that lose more than so many times the largest gain, which would flatten the rest.</summary>
    private const double WorstShown = 5;

    public static (string Name, string Value)[] Facts(FitSummary fit) =>
        fit.Penalty is not { } penalty ? []
        : penalty.Path.Count == 0 ? [("Penalty", $"{Name(penalty)}, as given")]
        : penalty.Strength == 0 ? [("Penalty", $"{Name(penalty)}: no strength above 0 did better on held-out blocks of the window")]
        :
        [
            (
                "Penalty",
                $"{Name(penalty)}, chosen on held-out blocks of the window, where it gains "
                    + $"{Gain(penalty, penalty.Path.MaxBy(trial => trial.HeldOut)!)} for each event"
            ),
        ];

    public static void AddPenalty(this Page page, FitSummary fit) =>
        page.Tables(fit.Penalty is { Path.Count: > 0 } own ? [Table(own)] : []);

    public static void AddTo(Report report, FitSummary? fit)
    {
        if (fit?.Penalty is not { Path: [var none, ..] path } penalty)
        {
            return;
        }

        double lowest = none.HeldOut - (WorstShown * (path.Max(trial => trial.HeldOut) - none.HeldOut));
        int good = path.ToList().FindLastIndex(trial => trial.HeldOut >= lowest);
        PenaltyTrial[] shown = [.. path.Take(good + 2).Skip(1)];
        IEnumerable<double> Gains(double errors) => shown.Select(trial => trial.HeldOut - none.HeldOut + (errors * trial.GainError));
        Chart chart = new Chart("", Axis.Log("strength"), Axis.Linear("gain in log-likelihood for each event"))
            .ErrorBars("", shown.Select(trial => trial.Strength), Gains(0), Gains(-1), Gains(1), Ink.Of(0))
            .Level(0);
        report.Section("The strength of the penalty");
        report.Add(
            new Figure(
                "penalty",
                $"What penalty={penalty.Kind} gains on held-out blocks",
                "Against no penalty, with one standard error from the spread of the folds. "
                    + (penalty.Strength > 0 ? "The upright line is the chosen strength, whose gain the choice flatters. " : "")
                    + (shown.Length + 1 < path.Count ? "Stronger penalties lose more, and are in the table." : ""),
                penalty.Strength > 0 ? chart.Upright(penalty.Strength) : chart
            )
        );
        report.Tables(Table(penalty));
    }

    private static string Name(PenaltySummary penalty) => $"{penalty.Kind}({Words.Exact(penalty.Strength)})";

    private static string Gain(PenaltySummary penalty, PenaltyTrial trial) =>
        $"{Words.Fixed(Math.Round(trial.HeldOut - penalty.Path[0].HeldOut, 5) + 0.0, 5)} ({Words.Fixed(trial.GainError, 5)})";

    private static TextTable Table(PenaltySummary penalty) =>
        new(
            Title,
            ["strength>", "held out>", "gain (standard error)>", "forbidden events, each scored as next to impossible>", ""],
            [
                .. penalty.Path.Select(trial =>
                    (string[])
                        [
                            Words.Exact(trial.Strength),
                            Words.Fixed(trial.HeldOut, 5),
                            trial.Strength > 0 ? Gain(penalty, trial) : "",
                            trial.Forbidden > 0 ? Words.Count(trial.Forbidden) : "",
                            trial.Strength == penalty.Strength ? "chosen" : "",
                        ]
                ),
            ]
        );
}
