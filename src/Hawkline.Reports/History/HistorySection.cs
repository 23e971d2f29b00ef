using Hawkline.Diagnostics;
using Hawkline.Estimation.History;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Text;

namespace Hawkline.Reports.History;

/// <summary>What a history factor has learnt: the effect of each kind of event by lag, and the worth of each group of inputs.</summary>
internal static class HistorySection
{
    private const int MostPanels = 12,
        MostLines = 6,
        MostRows = 24;

    /// <summary>The strongest effects, at round lags.</summary>
    public static TextTable Table(HawkesModel model, IReadOnlyList<EventSeries> episodes)
    {
        double[] lags = HistoryResponse.RoundLags(model.History!);
        (string Kind, string Type, double[] Logs)[] all =
        [
            .. from response in HistoryResponse.Of(model.History!, episodes, lags, sample: 6000, CancellationToken.None)
            from type in model.Types.Index()
            select (response.Kind, type.Item, response.LogRatios[type.Index]),
        ];
        var shown = new Shown<(string Kind, string Type, double[] Logs)>(all, each => Strength(each.Logs), MostRows, "strongest");
        return new TextTable(
            $"History factor: what one event multiplies each intensity by, at each lag, in a sample. Below 1 is inhibition.{shown.Note}",
            ["event", "intensity", .. lags.Select(lag => TimeText.Duration(lag) + ">")],
            [.. shown.Items.Select(each => (string[])[each.Kind, each.Type, .. each.Logs.Select(Ratio)])]
        );
    }

    /// <summary>Adds nothing for a model with no history factor.</summary>
    /// <param name="report">The page.</param>
    /// <param name="model">The model.</param>
    /// <param name="episodes">Episodes from <see cref="HawkesModel.Prepare"/>.</param>
    /// <param name="isFit">Whether they are the fit's own, on which it is trained again without each group of inputs.</param>
    /// <param name="execution">The threads, and how to stop.</param>
    /// <param name="progress">Told as the work goes on.</param>
    public static void AddTo(
        Report report,
        HawkesModel model,
        IReadOnlyList<EventSeries> episodes,
        bool isFit,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        if (model.History is not { } network)
        {
            return;
        }

        report.Section("What the history factor has learnt");
        AddResponses(
            report,
            model,
            HistoryResponse.Of(network, episodes, HistoryResponse.EvenLags(network, 36), sample: 3000, execution.Cancellation)
        );
        report.Tables(Table(model, episodes));
        if (isFit && InputGains.Of(model, episodes, execution, progress) is [var all, .. var groups])
        {
            AddGains(report, all.Gain, groups);
        }
    }

    private static double Strength(double[] logs) => logs.Where(double.IsFinite).Sum(Math.Abs);

    private static string Ratio(double log) =>
        !double.IsFinite(log) ? ""
        : log < Math.Log(0.005) ? "<0.01"
        : Words.Fixed(
            Math.Exp(log),
            log < 0.7 ? 2
                : log < 2.3 ? 1
                : 0
        );

    private static void AddResponses(Report report, HawkesModel model, HistoryResponse[] responses)
    {
        var kinds = new Shown<HistoryResponse>(responses, response => response.Rows, MostPanels, "commonest kinds");
        var types = new Shown<int>(
            [.. model.Types.Select((_, type) => type)],
            type => responses.Sum(each => Strength(each.LogRatios[type])),
            MostLines,
            "most affected types"
        );
        Chart Panel(HistoryResponse response) =>
            types.Items.Aggregate(new Chart($"after {response.Kind}", Axis.Lag("lag"), Axis.Log("multiplied by")).Level(1), (chart, type) =>
                chart.Line(model.Types[type], response.Lags, response.LogRatios[type].Select(Math.Exp))
            );
        string others = model.Intensities.Any(each => each.Kernels.Count > 0) ? " The kernels' own effect comes on top." : "";
        if (responses.Length > 0)
        {
            report.Add(
                new Figure(
                    "history-responses",
                    "What one event does to each intensity",
                    "The factor at each lag, over the same with that event taken out and all later rows kept: a geometric mean "
                        + $"over a sample of the window's events. Below 1 is inhibition.{others}{kinds.Note}{types.Note}",
                    [.. kinds.Items.Select(Panel)]
                )
                {
                    LegendTitle = "intensity of",
                    SharedY = true,
                }
            );
        }
    }

    private static void AddGains(Report report, Estimate all, (string Group, Estimate Gain)[] groups)
    {
        double[] gains = [.. groups.Select(each => each.Gain.Value)],
            widths = [.. groups.Select(each => 2 * each.Gain.StandardError)];
        Chart chart = new Chart(
            "",
            Axis.Categories("input", groups.Select(each => each.Group)),
            Axis.Linear("log-likelihood for each held-out event")
        )
        {
            Sideways = true,
        }
            .Level(0)
            .ErrorBars(
                "gain",
                Chart.Positions(gains.Length),
                gains,
                gains.Zip(widths, (gain, width) => gain - width),
                gains.Zip(widths, (gain, width) => gain + width)
            );
        report.Add(
            new Figure(
                "history-inputs",
                "What each group of inputs adds out of sample",
                $"The loss when the factor is trained again without the group, on one block in {Words.Count(InputGains.Folds)} that "
                    + "neither saw. Bars are two standard errors. Groups that carry the same information each add little. All together add "
                    + $"{all.Text(value => Words.Fixed(value, 3))} to a factor of the time since the latest row alone.",
                chart
            )
            {
                PanelHeight = 120 + (24 * groups.Length),
            }
        );
    }
}
