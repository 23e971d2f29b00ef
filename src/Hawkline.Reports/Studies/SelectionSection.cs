using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Summaries;
using Hawkline.Text;

namespace Hawkline.Reports.Studies;

/// <summary>How often AIC picks each model: figures 5 and 6 of Sfendourakis and Muni Toke.</summary>
internal static class SelectionSection
{
    private const int MostInstruments = 60,
        MostPicked = 12;

    public static void AddTo(Report report, ModelTally[] models)
    {
        ModelTally[] ranked = ModelTally.Ranked(models);
        int days = models.Sum(model => model.Picked);
        report.Section("Choice of model");
        report.Table(
            "Models, from the one that AIC picks most often",
            ["model", "days fitted>", "picked>", "median AIC above the lowest>", "not converged>"],
            ranked.Select(model =>
                new[]
                {
                    model.Name,
                    Words.Count(model.Days),
                    Words.Percent((double)model.Picked / days),
                    Words.Fixed(Daily.Median(model.AicBehind), 1),
                    model.NotConverged > 0 ? Words.Count(model.NotConverged) : "",
                }
            )
        );
        if (models.Length < 2 || days == 0)
        {
            return;
        }

        report.Finding($"AIC picks {ranked[0].Name} on {Words.Count(ranked[0].Picked)} of {Words.Count(days, "day")}.");
        report.Add(
            new Figure(
                "aic-picks",
                "How often AIC picks each model",
                "The share of instrument-days on which a model has the lowest AIC of those that were fitted.",
                new Chart("", Axis.Categories("model", models.Select(model => model.Name)), Axis.Share("share of days"))
                {
                    Sideways = true,
                }.Bars("", models.Select(model => (double)model.Picked / days))
            )
            {
                PanelHeight = StudyReport.HeightFor(models.Length),
            }
        );
        AddByInstrument(report, ranked);
    }

    private static void AddByInstrument(Report report, ModelTally[] ranked)
    {
        string[] all = [.. ranked.SelectMany(model => model.Picks.Keys).Distinct().Order(StringComparer.Ordinal)],
            shown = [.. all.Take(MostInstruments)];
        ModelTally[] picked = [.. ranked.Where(model => model.Picked > 0).Take(MostPicked)];
        double Share(int instrument, int model) =>
            (double)picked[model].Picks.GetValueOrDefault(shown[instrument])
            / ranked.Sum(each => each.Picks.GetValueOrDefault(shown[instrument]));
        if (all.Length > 1 && picked.Length > 1)
        {
            report.Add(
                new Figure(
                    "aic-picks-by-instrument",
                    "AIC's picks by instrument",
                    "The share of each instrument's days, for the models that are picked most."
                        + (all.Length > shown.Length ? $" These are the first {Words.Count(shown.Length)} instruments." : ""),
                    new HeatMap(
                        "",
                        Axis.Categories("instrument", shown),
                        Axis.Categories("model", picked.Select(model => model.Name)),
                        "share of days",
                        Share
                    )
                    {
                        Limit = 1,
                        Text = (instrument, model) => Words.Percent(Share(instrument, model), 0),
                    }
                )
            );
        }
    }
}
