using System.Text.Json;
using Hawkline.Realism;
using Hawkline.Reports.Output;
using Hawkline.Text;

namespace Hawkline.Reports.Realism;

/// <summary>What <c>realism</c> prints, as text and as JSON.</summary>
internal static class RealismOutput
{
    public static Summary Summary(RealismCheck check) =>
        new(json => Write(json, check), () => new Page(Facts(check)).Tables(Tables(check)).Lines("Findings", check.Findings))
        {
            Notes = [.. RealismFindings.Notes(check)],
            Warnings = [.. RealismFindings.Warnings(check)],
            Report = (_, _) => RealismReport.Of(check),
        };

    public static (string, string)[] Facts(RealismCheck check) =>
        [
            ("Window", $"{check.Window}, {TimeText.Duration(check.RealWindow.Seconds)}"),
            ("Real", $"{Events(check.Real)}, in {Words.Count(check.Model.Book!.View.Levels, "level")} of the book"),
            ("Simulated", $"{Events(check.Runs.Sample)} in {Words.Count(check.Paths, "run")}, seed {Words.Exact(check.Seed)}"),
            ("Distance", "Kolmogorov-Smirnov (KS), the difference over the larger (relative), or the difference (absolute)"),
            ("Noise floor", "the mean distance between two halves of the real window"),
        ];

    public static TextTable[] Tables(RealismCheck check) =>
        [
            Table("Events a second", check.Statistics.Where(IsRate)),
            Table("Distributions, by their mean, or for durations their median", check.Statistics.Where(IsDistribution)),
            Table("Prices and trades", check.Statistics.Where(each => !IsRate(each) && !IsDistribution(each))),
            new(
                $"The mid's 90% band, from {Words.Count(check.RealWindow.Bands.Count, "real start")}",
                ["after", "real moves in it>", "simulated moves in it>", "standard deviation, simulated over real>"],
                from band in Bands(check)
                let after = $"{Words.Count(band.Horizon)} s"
                select new[] { after, Words.Percent(band.Real), Words.Percent(band.Simulated), Words.Short(band.Ratio) }
            ),
        ];

    private static string Events(MarketSample sample) => Words.Count(sample.Counts.Sum(), "event");

    private static bool IsRate(RealismStatistic result) => result.Name.StartsWith("rate", StringComparison.Ordinal);

    private static bool IsDistribution(RealismStatistic result) => result.Definition.Distribution is not null;

    private static TextTable Table(string title, IEnumerable<RealismStatistic> results) =>
        new(title, ["statistic", "real>", "simulated>", "fitting window>", "distance>", "noise floor>", "by", ""], results.Select(Row));

    private static string[] Row(RealismStatistic result)
    {
        Statistic statistic = result.Definition;
        bool hasUnit = statistic.Unit is not (Statistic.Seconds or Statistic.Share or "") && !IsRate(result);
        string Text(double value) => statistic.Unit is Statistic.Seconds or Statistic.Share ? statistic.Text(value) : Words.Short(value);
        return
        [
            IsRate(result) ? statistic.Title["rate of ".Length..] : hasUnit ? $"{statistic.Title} ({statistic.Unit})" : statistic.Title,
            Text(result.Real),
            Text(result.Simulated),
            result.Fitted is { } fitted ? Text(fitted) : "",
            Words.Fixed(result.Distance, 3),
            Words.Fixed(result.NoiseFloor, 3),
            statistic.Metric == Metric.KolmogorovSmirnov ? "KS" : KeyOf(statistic.Metric),
            !result.Differs ? "" : result.MarketChanged ? "market changed" : "differs",
        ];
    }

    private static string KeyOf(Metric metric) => JsonNamingPolicy.CamelCase.ConvertName(metric.ToString());

    private static IEnumerable<(int Horizon, double Real, double Simulated, double Ratio)> Bands(RealismCheck check) =>
        MarketSample
            .Horizons.Where(_ => check.RealWindow.Bands.Count >= Statistic.Fewest)
            .Select(
                (horizon, at) =>
                    (
                        horizon,
                        check.Real.Covered[at].Mean,
                        check.Runs.Sample.Covered[at].Mean,
                        Math.Sqrt(check.Runs.Sample.StartSquares[at].Mean / check.Real.StartSquares[at].Mean)
                    )
            );

    private static void Write(Utf8JsonWriter json, RealismCheck check)
    {
        json.WriteTime("from", check.Window.From);
        json.WriteTime("to", check.Window.To);
        json.WriteNumber("paths", check.Paths);
        json.WriteNumber("starts", check.RealWindow.Bands.Count);
        json.WriteNumber("seed", check.Seed);
        json.WriteNumber("ranAway", check.RanAway);
        json.WriteNumber("died", check.Died);
        json.WriteNumber("crossed", check.Crossed);
        json.WriteEstimate("drift", check.Runs.Drift);
        json.WriteObjects("statistics", check.Statistics, result =>
        {
            json.WriteString("name", result.Name);
            json.WriteString("description", result.Definition.Title);
            json.WriteString("unit", result.Definition.Unit);
            json.WriteNumberOrNull("real", result.Real);
            json.WriteNumberOrNull("simulated", result.Simulated);
            json.WriteNumberOrNull("fitted", result.Fitted);
            json.WriteString("metric", KeyOf(result.Definition.Metric));
            json.WriteNumberOrNull("distance", result.Distance);
            json.WriteNumberOrNull("noiseFloor", result.NoiseFloor);
            json.WriteBoolean("differs", result.Differs);
            json.WriteBoolean("marketChanged", result.Differs && result.MarketChanged);
        });
        json.WriteObjects("bands", Bands(check), band =>
        {
            json.WriteNumber("horizon", band.Horizon);
            json.WriteNumberOrNull("coverage", band.Real);
            json.WriteNumberOrNull("simulatedCoverage", band.Simulated);
            json.WriteNumberOrNull("deviationRatio", band.Ratio);
        });
        json.WriteObjects("leftOut", check.LeftOut, each =>
        {
            json.WriteString("name", each.Name);
            json.WriteString("reason", each.Reason);
        });
        json.WriteList("findings", check.Findings);
    }
}
