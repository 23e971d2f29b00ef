using Hawkline.Events;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Forecasting;

/// <summary>What a summary and a report both say about a forecast.</summary>
internal static class ForecastTables
{
    private static IEnumerable<string> LevelHeadings => Forecast.Levels.Select(level => $"{Words.Fixed(100 * level, 0)}%>");

    public static (string, string)[] Facts(this Forecast forecast) =>
        [
            (
                "History",
                $"{Words.Count(forecast.Past.Rows - forecast.Past.Codes.Count(EventSeries.NoType), "event")} "
                    + $"of {Path.GetFileName(forecast.Past.Name)}"
            ),
            ("Window", $"{forecast.Window}, a horizon of {Wait((double)(forecast.Window.To - forecast.Window.From))}"),
            ("Paths", $"{Words.Count(forecast.Paths)} simulated, with seed {Words.Exact(forecast.Seed)}"),
        ];

    public static IEnumerable<TextTable> Tables(this Forecast forecast)
    {
        NextEvent next = forecast.Next;
        yield return new(
            "The next event",
            ["type", "intensity now (1/s)>", "chance>", "and within the horizon>"],
            forecast.Model.Types.Select(
                (type, at) =>
                    new[]
                    {
                        type,
                        Words.Short(next.Intensities[at]),
                        Words.Percent(next.Probabilities[at]),
                        Words.Percent(next.WithinHorizon[at]),
                    }
            )
        );
        yield return new(
            "The wait for it",
            ["mean>", .. LevelHeadings],
            [
                [Wait(next.MeanWait), .. Forecast.Levels.Select(level => Wait(next.WaitQuantile(level)))],
            ]
        );
        yield return new(
            "Events within the horizon (± Monte Carlo error)",
            ["type", "mean>", .. LevelHeadings],
            forecast
                .Model.Types.Zip(forecast.Counts, (type, counts) => Row(type, counts, 0))
                .Concat(forecast.Counts.Count > 1 ? [Row("all", forecast.Total, 0)] : [])
        );
        if (forecast.Price is { } price)
        {
            yield return new(
                forecast.Model.Book is null ? "The price at the horizon, if each move is half a tick" : "The mid at the horizon",
                ["", "mean>", .. LevelHeadings],
                [Row("change in ticks", price, 1), .. forecast.Quote is { } quote ? new[] { Mids(price, quote.Mid, quote.Tick) } : []]
            );
        }
    }

    public static IEnumerable<string> Findings(this Forecast forecast)
    {
        (int type, double chance) = forecast.Next.Probabilities.Index().MaxBy(each => each.Item);
        yield return chance > 0
            ? $"The next event is most likely {forecast.Model.Types[type]} ({Words.Percent(chance)}), with a median wait of "
                + $"{Wait(forecast.Next.WaitQuantile(0.5))}."
            : "The model gives no event any chance.";
        string moved = forecast.Model.Book is null ? "half-tick price" : "mid";
        yield return $"With 90% chance the horizon holds {Interval(forecast.Total, 0)} events"
            + (forecast.Price is { } price ? $", and the {moved} changes by {Interval(price, 1)} ticks." : ".");
    }

    private static string Interval(Draws draws, int decimals) =>
        $"{Words.Fixed(draws.Quantile(0.05).Value, decimals)} to {Words.Fixed(draws.Quantile(0.95).Value, decimals)}";

    private static string[] Row(string name, Draws draws, int decimals) =>
        [
            name,
            draws.Mean.Text(value => Words.Fixed(value, 3)),
            .. Forecast.Levels.Select(level => Words.Fixed(draws.Quantile(level).Value, decimals)),
        ];

    private static string[] Mids(Draws ticks, double mid, double tick)
    {
        string Mid(double change) => Words.Fixed(mid + (tick * change), Math.Clamp(1 - (int)Math.Floor(Math.Log10(tick)), 0, 15));
        return [$"mid, from {Mid(0)}", Mid(ticks.Mean.Value), .. Forecast.Levels.Select(level => Mid(ticks.Quantile(level).Value))];
    }

    private static string Wait(double seconds) => double.IsFinite(seconds) ? TimeText.Duration(seconds) : "unbounded";
}
