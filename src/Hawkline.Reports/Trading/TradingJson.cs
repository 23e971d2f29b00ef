using System.Text.Json;
using Hawkline.Forecasting;
using Hawkline.Numerics;
using Hawkline.Reports.Output;
using Hawkline.Text;
using Hawkline.Trading;

namespace Hawkline.Reports.Trading;

/// <summary>What <c>execute --json</c> prints.</summary>
internal static class TradingJson
{
    private static readonly Estimate Unknown = new(double.NaN, double.NaN);

    public static void Write(Utf8JsonWriter json, TradingCost cost)
    {
        TradingOptions options = cost.Order.Options;
        json.WriteTime("from", cost.Start.Time);
        json.WriteString("side", cost.Order.Buys ? "buy" : "sell");
        json.WriteNumber("quantity", cost.Order.Quantity);
        json.WriteTime("duration", options.Duration);
        json.WriteString("schedule", options.Schedule.Kind switch
        {
            ScheduleKind.Twap => "twap",
            ScheduleKind.Pov => "pov",
            ScheduleKind.Limit => "limit",
            _ => "list",
        });
        json.WriteTime("latency", options.Latency);
        json.WriteNumber("paths", cost.Paths);
        json.WriteNumber("seed", options.Seed);
        json.WriteNumber("mid", (double)cost.Start.Mid);
        json.WriteNumber("tick", (double)cost.Start.Tick);
        Write(json, "shortfall", cost.Shortfall);
        Write(json, "filledShortfall", cost.FilledShortfall);
        json.WriteEstimate("filledShare", cost.FilledShare);
        json.WriteEstimate("fillProbability", cost.FillProbability);
        json.WriteEstimate("anyFillProbability", cost.AnyFillProbability);
        Write(json, "fillTime", cost.FillTime);
        Write(json, "firstFillTime", cost.FirstFillTime);
        json.WriteObjects("impact", cost.Impact, point =>
        {
            json.WriteTime("lag", point.Lag);
            json.WriteEstimate("mean", point.Mean);
            json.WriteEstimate("drift", point.Drift);
        });
        json.WriteEstimate("impactLeft", cost.ImpactLeft ?? Unknown);
        json.WriteEstimate("impactExponent", cost.ImpactExponent ?? Unknown);
        json.WriteObjects("bySize", cost.BySize, point => Write(json, point));
        json.WriteObjects("byDuration", cost.ByDuration, point => Write(json, point));
        json.WriteList("assumptions", cost.Assumptions);
    }

    private static void Write(Utf8JsonWriter json, CostPoint point)
    {
        json.WriteNumber("quantity", point.Quantity);
        json.WriteTime("duration", point.Duration);
        json.WriteNumber("paths", point.Shortfall.Count);
        json.WriteEstimate("shortfall", point.Shortfall.Mean);
        json.WriteEstimate("filledShare", point.FilledShare);
        json.WriteEstimate("impact", point.Impact);
        json.WriteNumberOrNull("squareRootLaw", point.SquareRootLaw);
    }

    private static void Write(Utf8JsonWriter json, string key, Draws? draws)
    {
        if (draws is null)
        {
            json.WriteNull(key);
            return;
        }

        json.WriteObject(key, () =>
        {
            json.WriteEstimate("mean", draws.Mean);
            json.WriteNumberOrNull("standardDeviation", draws.StandardDeviation);
            json.WriteByLevel("quantiles", Forecast.Levels, level => draws.Quantile(level).Value);
            json.WriteByLevel("quantilesSe", Forecast.Levels, level => draws.Quantile(level).StandardError);
        });
    }
}
