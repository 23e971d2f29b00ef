using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Models.History;

/// <summary>The model file's <c>history</c> block, which holds the network that the types' factors share.</summary>
internal static class HistoryFile
{
    public const string Key = "history";

    private static readonly ConditionalWeakTable<JsonValue, HistoryNetwork> Shared = [];

    /// <summary>The network of the file that a value belongs to. It is read once.</summary>
    public static HistoryNetwork Of(JsonValue inFile) => Shared.GetValue(inFile.Root, root => Read(root[Key], root["types"].Texts()));

    public static void Write(Utf8JsonWriter json, HistoryNetwork network)
    {
        HistoryInputs inputs = network.Inputs;
        json.WriteString("kindColumn", inputs.KindColumn);
        json.WriteList("kinds", inputs.Kinds);
        json.WriteBoolean("otherRows", inputs.HasOtherRows);
        json.WriteList("timeScales", inputs.TimeScales);
        json.WriteObjects("columns", inputs.Columns, column =>
        {
            json.WriteString("name", column.Name);
            if (column.Labels is null)
            {
                json.WriteNumber("commonest", column.Commonest);
                json.WriteNumber("unit", column.Unit);
            }
            else
            {
                json.WriteList("labels", column.Labels);
            }
        });
        json.WriteObjects("outputs", network.Outputs, output =>
        {
            json.WriteString("kind", inputs.Kinds[output.Kind]);
            json.WriteString("type", network.Types[output.Type]);
        });
        json.WriteList("edges", network.Edges);
        if (network.Renewal is { } renewal)
        {
            json.WriteObjects("renewal", renewal.Edges.Zip(renewal.Multipliers), type =>
            {
                json.WriteList("edges", type.First);
                json.WriteList("multipliers", type.Second);
            });
        }

        json.WriteString("scaling", Encode(network.Scaling));
        json.WriteString("offsets", Encode(network.Offsets));
        json.WriteObjects("members", network.Members, layers => json.WriteList("layers", layers.Select(Encode)));
    }

    private static HistoryNetwork Read(JsonValue json, string[] types)
    {
        HistoryInputs inputs = ReadInputs(json, types);
        (int Kind, int Type)[] outputs =
        [
            .. json["outputs"].Items.Select(output => (IndexOf(output, "kind", inputs.Kinds), IndexOf(output, "type", types))),
        ];
        if (!outputs.Select(output => output.Type).Distinct().Order().SequenceEqual(Enumerable.Range(0, types.Length)))
        {
            throw json["outputs"].Fault("a type has no output. Fit the model again.");
        }

        double[] edges = Rising(json["edges"]);
        var network = new HistoryNetwork(
            inputs,
            Decode(json["scaling"], 2, inputs.Count),
            outputs,
            types,
            edges,
            Decode(json["offsets"], edges.Length + 1, outputs.Length),
            []
        )
        {
            Renewal = json.Optional("renewal") is { } renewal ? ReadRenewal(renewal, types.Length) : null,
        };
        FloatMatrix[][] members = [.. json["members"].Items.Select(member => ReadLayers(member["layers"], network))];
        json.RefuseUnreadKeys();
        return members.Length > 0 ? network with { Members = members } : throw json["members"].Fault("there is none. Fit the model again.");
    }

    private static HistoryInputs ReadInputs(JsonValue json, string[] types)
    {
        (string? kindColumn, string[] kinds) = (json.Optional("kindColumn")?.Text, json["kinds"].Texts());
        json["kinds"].Build(() => Require.Names("kind", kinds));
        if (kindColumn is null && !kinds.SequenceEqual(types))
        {
            throw json["kinds"].Fault($"with no kindColumn, the kinds are the types. Write {Words.List(types)}.");
        }

        return new HistoryInputs(
            kindColumn,
            kinds,
            json["otherRows"].Boolean,
            Rising(json["timeScales"]) is { Length: HistoryInputs.Scales } scales
                ? scales
                : throw json["timeScales"].Fault($"give {Words.Count(HistoryInputs.Scales, "time scale")}."),
            [
                .. json["columns"]
                    .Items.Select(column => new HistoryColumn(
                        column["name"].Text,
                        column.Optional("labels")?.Texts(),
                        column.Optional("commonest")?.Checked("commonest", Require.Finite) ?? 0,
                        column.Optional("unit")?.Checked("unit", Require.Positive) ?? 1
                    )),
            ]
        );
    }

    private static RenewalCorrection ReadRenewal(JsonValue json, int types)
    {
        double[][] edges = [.. json.Items.Select(type => Rising(type["edges"]))],
            multipliers =

            [
                .. json.Items.Select(type =>
                    type["multipliers"].Items.Select(each => each.Checked("multiplier", Require.Positive)).ToArray()
                ),
            ];
        return edges.Length == types && edges.Zip(multipliers).All(type => type.Second.Length == type.First.Length + 1)
            ? new(edges, multipliers)
            : throw json.Fault("each type needs one more multiplier than edges. Fit the model again.");
    }

    private static int IndexOf(JsonValue output, string key, IReadOnlyList<string> names)
    {
        string name = output[key].Text;
        return names.ToList().IndexOf(output[key].Build(() => Require.OneOf(key, name, names)));
    }

    private static double[] Rising(JsonValue json) =>
        json.Numbers() is var times && times.Prepend(1e-30).Zip(times.Append(1e30)).All(pair => pair.First < pair.Second)
            ? times
            : throw json.Fault("these numbers are not rising and above zero. Fit the model again.");

    private static FloatMatrix[] ReadLayers(JsonValue json, HistoryNetwork network)
    {
        var layers = new FloatMatrix[json.Items.Count];
        for (int at = 0; at < layers.Length; at++)
        {
            int rows = 1 + (at == 0 ? network.Inputs.Count : layers[at - 1].Columns);
            layers[at] = Decode(json.Items[at], rows, at == layers.Length - 1 ? network.Knots * network.Outputs.Length : null);
        }

        return layers.Length > 0 ? layers : throw json.Fault("there is no layer. Fit the model again.");
    }

    /// <summary>Base 64 of the entries, row by row, in single precision with the low byte first.</summary>
    private static string Encode(FloatMatrix matrix)
    {
        byte[] bytes = new byte[sizeof(float) * matrix.Rows * matrix.Columns];
        for (int at = 0; at < matrix.Rows * matrix.Columns; at++)
        {
            BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(sizeof(float) * at), matrix[at / matrix.Columns][at % matrix.Columns]);
        }

        return Convert.ToBase64String(bytes);
    }

    /// <summary>Without a number of columns, any that fills the rows will do.</summary>
    private static FloatMatrix Decode(JsonValue json, int rows, int? columns)
    {
        byte[] bytes = new byte[json.Text.Length];
        bool decoded = Convert.TryFromBase64String(json.Text, bytes, out int length);
        int width = columns ?? Math.Max(1, length / sizeof(float) / rows);
        if (!decoded || length != (long)sizeof(float) * rows * width)
        {
            throw json.Fault($"this is not base 64 of {Words.Count(rows, "row")} of {Words.Count(width, "number")}. Fit the model again.");
        }

        var matrix = new FloatMatrix(rows, width);
        for (int at = 0; at < rows * width; at++)
        {
            float value = BinaryPrimitives.ReadSingleLittleEndian(bytes.AsSpan(sizeof(float) * at));
            matrix[at / width][at % width] = float.IsFinite(value)
                ? value
                : throw json.Fault("a number is not finite. Fit the model again.");
        }

        return matrix;
    }
}
