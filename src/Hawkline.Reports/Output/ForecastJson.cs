using System.Text.Json;
using Hawkline.Forecasting;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>What <c>forecast --json</c> prints.</summary>
internal static class ForecastJson
{
    public static void Write(Utf8JsonWriter json, Forecast forecast)
    {
        (NextEvent next, IReadOnlyList<string> types) = (forecast.Next, forecast.Model.Types);
        ModelWriter.WriteWindow(json, forecast.Window);
        json.WriteTime("horizon", forecast.Window.To - forecast.Window.From);
        json.WriteNumber("paths", forecast.Paths);
        json.WriteNumber("seed", forecast.Seed);
        json.WriteNumbers("intensities", types.Zip(next.Intensities, KeyValuePair.Create));
        json.WriteObject("next", () =>
        {
            json.WriteNumbers("probabilities", types.Zip(next.Probabilities, KeyValuePair.Create));
            json.WriteNumbers("withinHorizon", types.Zip(next.WithinHorizon, KeyValuePair.Create));
            json.WriteObject("waitingTime", () =>
            {
                json.WriteNumberOrNull("mean", next.MeanWait);
                json.WriteByLevel("quantiles", Forecast.Levels, next.WaitQuantile);
            });
        });
        json.WriteObject("counts", () =>
        {
            foreach ((string type, Draws counts) in types.Zip(forecast.Counts))
            {
                json.WriteObject(type, () => Write(json, counts));
            }
        });
        json.WriteObject("total", () => Write(json, forecast.Total));
        if (forecast.Price is { } price)
        {
            json.WriteObject("price", () =>
            {
                Write(json, price);
                json.WriteEstimate("upProbability", price.Share(ticks => ticks > 0));
                json.WriteEstimate("downProbability", price.Share(ticks => ticks < 0));
                json.WriteNumberOrNull("mid", forecast.Quote?.Mid);
                json.WriteNumberOrNull("tick", forecast.Quote?.Tick);
            });
        }

        json.WriteNumber("explodedShare", forecast.ExplodedShare);
        json.WriteList("assumptions", forecast.Assumptions);
    }

    private static void Write(Utf8JsonWriter json, Draws draws)
    {
        json.WriteEstimate("mean", draws.Mean);
        json.WriteNumberOrNull("standardDeviation", draws.StandardDeviation);
        json.WriteByLevel("quantiles", Forecast.Levels, level => draws.Quantile(level).Value);
    }
}
