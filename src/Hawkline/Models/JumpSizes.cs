using System.Text.Json;
using Hawkline.Text;

namespace Hawkline.Models;

/// <summary>How far the mid-price really jumped at the events of one type. A fit keeps it as <c>fit.priceJumps</c>.</summary>
/// <param name="Type">The type.</param>
/// <param name="Events">The events that were measured.</param>
/// <param name="Mean">The mean jump in ticks, with a rise positive.</param>
/// <param name="RootMeanSquare">In ticks.</param>
/// <param name="HalfTickShare">The share of the jumps that are half a tick, up or down.</param>
internal sealed record JumpSizes(string Type, int Events, double Mean, double RootMeanSquare, double HalfTickShare)
{
    public const string Key = "priceJumps";

    public static JumpSizes[] Read(JsonValue fit) =>
        [
            .. (fit.Optional(Key)?.Items ?? []).Select(json => new JumpSizes(
                json["type"].Text,
                json["events"].Integer,
                json["mean"].Number,
                json.Parameter("rootMeanSquare", Require.NotNegative),
                json.Parameter("halfTickShare", Require.NotNegative)
            )),
        ];

    /// <summary>Writes nothing if nothing was measured.</summary>
    public static void Write(Utf8JsonWriter json, IReadOnlyList<JumpSizes> types)
    {
        if (types.Count > 0)
        {
            json.WriteObjects(Key, types, jumps =>
            {
                json.WriteString("type", jumps.Type);
                json.WriteNumber("events", jumps.Events);
                json.WriteNumber("mean", jumps.Mean);
                json.WriteNumber("rootMeanSquare", jumps.RootMeanSquare);
                json.WriteNumber("halfTickShare", jumps.HalfTickShare);
            });
        }
    }
}
