using System.Text.Json;
using Hawkline.Data;
using Hawkline.Empirical;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>What <c>describe --json</c> prints.</summary>
internal static class DescriptionJson
{
    public static void Write(Utf8JsonWriter json, Description description, EventData data)
    {
        string[] types = description.Types;
        DataFacts.Write(json, data, data.Episodes);
        json.WriteList("types", types);
        json.WriteObject("intradayRate", () => WriteRate(json, description.Rate, types));
        json.WriteObject("waitingTimes", () =>
        {
            WriteWaits(json, description.Waits);
            json.WriteObjects("types", description.TypeWaits, waits =>
            {
                json.WriteString("type", waits.Name);
                WriteWaits(json, waits);
            });
        });
        json.WriteObjects("states", description.States, table =>
        {
            json.WriteString("column", table.Column);
            json.WriteList("names", table.Names);
            WriteLists(json, "joint", types, type => table.Tally.Joint()[type]);
            WriteTally(json, table.Tally, types);
        });
        json.WriteObjects("covariates", description.Curves, curve =>
        {
            json.WriteString("column", curve.Column);
            json.WriteList("edges", curve.Edges);
            json.WriteList("values", curve.Values);
            WriteTally(json, curve.Tally, types);
        });
        if (description.Covariance is { } covariance)
        {
            json.WriteObject("covariance", () => WriteCovariance(json, covariance));
        }

        if (description.Prices is { } prices)
        {
            json.WriteObject("prices", () => WritePrices(json, prices));
        }
    }

    /// <summary>A list for each name, on one line, with null where there is no value.</summary>
    private static void WriteLists(Utf8JsonWriter json, string key, string[] names, Func<int, double[]> values) =>
        json.WriteObject(key, () =>
        {
            foreach ((int at, string name) in names.Index())
            {
                json.WriteList(name, values(at));
            }
        });

    private static void WriteRate(Utf8JsonWriter json, RateProfile rate, string[] names)
    {
        json.WriteList("edges", rate.Edges);
        json.WriteList("observedTimes", rate.Times);
        WriteLists(json, "rates", names, rate.Rates);
    }

    private static void WriteWaits(Utf8JsonWriter json, WaitingTimes waits)
    {
        json.WriteNumber("waits", waits.Count);
        json.WriteNumber("zeros", waits.Count - waits.Counts.Sum());
        json.WriteNumberOrNull("mean", waits.Mean);
        json.WriteNumberOrNull("median", waits.Median);
        json.WriteNumberOrNull("shortest", waits.Shortest);
        json.WriteNumberOrNull("longest", waits.Count > 0 ? waits.Longest : null);
        json.WriteList("edges", waits.Edges);
        json.WriteList("counts", waits.Counts);
    }

    private static void WriteTally(Utf8JsonWriter json, BookTally tally, string[] types)
    {
        json.WriteList("timeShares", tally.TimeShares());
        WriteLists(json, "counts", types, type => tally.Before[type]);
        WriteLists(json, "rates", types, tally.Rates);
    }

    private static void WriteCovariance(Utf8JsonWriter json, EmpiricalCovariance covariance)
    {
        json.WriteList("edges", covariance.Edges);
        json.WriteObject("density", () =>
        {
            foreach ((int target, string name) in covariance.Types.Index())
            {
                WriteLists(json, name, covariance.Types, source => covariance.Densities(target, source));
            }
        });
    }

    private static void WritePrices(Utf8JsonWriter json, PriceMoves prices)
    {
        json.WriteNumber("updates", prices.Updates.Sum());
        json.WriteNumber("moves", prices.Moves.Sum());
        json.WriteNumber("up", prices.Ups);
        json.WriteNumber("down", prices.Downs);
        json.WriteNumber("leaps", prices.Leaps.Sum());
        json.WriteNumberOrNull("leapShare", prices.LeapShare);
        json.WriteNumberOrNull("meanJump", prices.MeanJump);
        json.WriteObjects("mechanisms", prices.Mechanisms.Index(), each =>
        {
            json.WriteString("mechanism", each.Item);
            json.WriteNumber("updates", prices.Updates[each.Index]);
            json.WriteNumber("moves", prices.Moves[each.Index]);
            json.WriteNumber("leaps", prices.Leaps[each.Index]);
        });
        json.WriteObject("jumps", () =>
        {
            json.WriteList("ticks", prices.Jumps.Select(jump => jump.Ticks));
            json.WriteList("counts", prices.Jumps.Select(jump => (double)jump.Count));
        });
        json.WriteObject("intradayRate", () => WriteRate(json, prices.Rate, prices.Mechanisms));
        json.WriteObject("waitingTimes", () => WriteWaits(json, prices.Waits));
        json.WriteList("microsecondCounts", prices.Microseconds);
        json.WriteNumberOrNull("commonestWait", prices.CommonestWait);
    }
}
