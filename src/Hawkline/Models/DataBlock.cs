using System.Globalization;
using System.Text.Json;
using Hawkline.Events;
using Hawkline.Events.Encodings;
using Hawkline.Text;

namespace Hawkline.Models;

/// <summary>The <c>data</c> block of a model file: how the input was read, and the encodings learnt from it.</summary>
internal static class DataBlock
{
    private static readonly string[] ChoiceKeys =
    [
        "symbol",
        "exchange",
        "map",
        "timeZone",
        "columns",
        "timeColumn",
        "typeColumn",
        "episodeColumn",
        "timeUnit",
        "dateOrder",
        "decimal",
        "encoding",
    ];

    public static DataSettings Read(JsonValue json)
    {
        var settings = new DataSettings
        {
            Scheme = json.Optional("scheme")?.Text,
            Hidden = json.Optional("hidden")?.Boolean ?? false,
            Tick = json.Optional("tick")?.Time,
            Ties = json.Optional("ties") is { } ties
                ? TiedEvents.Parse(ties.Text) ?? throw ties.Fault("this rule is not known. Use keep, last or jitter.")
                : Ties.Keep,
            Seed =
                json.Optional("seed") is not { } seed ? 1
                : long.TryParse(seed.Text, CultureInfo.InvariantCulture, out long value) ? value
                : throw seed.Fault("this is not a seed. Write a whole number."),
            Encodings = [.. (json.Optional("encodings")?.Members ?? []).Select(member => ReadEncoding(member.Key, member.Value))],
            OwnColumns = json.Optional("ownColumns")?.Texts() ?? [],
            Choices = ChoiceKeys.Where(key => json.Optional(key) is not null).ToDictionary(key => key, key => json[key].Text),
        };
        json.RefuseUnreadKeys();
        return settings;
    }

    public static void Write(Utf8JsonWriter json, DataSettings data)
    {
        json.WriteString("scheme", data.Scheme);
        json.WriteString("ties", TiedEvents.Name(data.Ties));
        json.WriteBoolean("hidden", data.Hidden);
        if (data.Ties == Ties.Jitter)
        {
            json.WriteNumber("seed", data.Seed);
        }

        if (data.Tick is { } tick)
        {
            json.WriteNumber("tick", tick);
        }

        foreach (string key in ChoiceKeys.Where(data.Choices.ContainsKey))
        {
            json.WriteString(key, data.Choices[key]);
        }

        if (data.OwnColumns.Count > 0)
        {
            json.WriteList("ownColumns", data.OwnColumns);
        }

        json.WriteStartObject("encodings");
        foreach (LearntEncoding encoding in data.Encodings)
        {
            json.WriteObject(encoding.Name, () => WriteEncoding(json, encoding));
        }

        json.WriteEndObject();
    }

    private static void WriteEncoding(Utf8JsonWriter json, LearntEncoding encoding)
    {
        switch (encoding)
        {
            case ThresholdEncoding threshold:
                json.WriteString("kind", "threshold");
                json.WriteString("column", encoding.Sources[0]);
                json.WriteNumber("threshold", threshold.Threshold);
                break;
            case FrequencyEncoding frequency:
                json.WriteString("kind", "frequency");
                json.WriteString("column", encoding.Sources[0]);
                json.WriteList("values", frequency.Values);
                json.WriteList("codes", frequency.Codes);
                break;
            case QuantileEncoding quantiles:
                json.WriteString("kind", "quantiles");
                json.WriteList("columns", encoding.Sources);
                json.WriteRows("edges", quantiles.Edges);
                break;
        }
    }

    private static LearntEncoding ReadEncoding(string name, JsonValue json)
    {
        json.Build(() => Require.Names("column", [name]));
        switch (json["kind"].Text)
        {
            case "threshold":
                return new ThresholdEncoding(name, json["column"].Text, json["threshold"].Number);
            case "frequency":
                (double[] values, double[] codes) = (Rising(json["values"]), json["codes"].Numbers());
                return values.Length == codes.Length
                    ? new FrequencyEncoding(name, json["column"].Text, values, codes)
                    : throw json.Fault("the lists differ in length. Give one code for each value.");
            case "quantiles":
                (string[] columns, double[][] edges) = (json["columns"].Texts(), [.. json["edges"].Items.Select(Rising)]);
                json["columns"].Build(() => Require.Names("column", columns));
                return
                    columns.Length == edges.Length
                    && edges.Aggregate(1.0, (bins, cuts) => bins * (cuts.Length + 1)) <= Events.Columns.Labels.Most
                    ? new QuantileEncoding(name, columns, edges)
                    : throw json.Fault("the edges do not fit. Give one list for each column, which make at most 1,000 bins in all.");
            default:
                throw json["kind"].Fault("this kind of encoding is not known. Use threshold, frequency or quantiles.");
        }
    }

    private static double[] Rising(JsonValue json)
    {
        double[] values = json.Numbers();
        return values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second)
            ? values
            : throw json.Fault("the numbers are out of order. List them in rising order.");
    }
}
