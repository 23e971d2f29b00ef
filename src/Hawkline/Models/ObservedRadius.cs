using System.Text.Json;
using Hawkline.Text;

namespace Hawkline.Models;

/// <summary>The spectral radius along some data, with the state and all columns as each row has them.</summary>
/// <param name="UnstableShare">The share of the observed time for which it is 1 or more.</param>
/// <param name="Largest">The largest that holds for any time.</param>
internal sealed record ObservedRadius(double UnstableShare, double Largest)
{
    public const string Key = "observedRadius";

    public string Finding =>
        "Along the observed rows the spectral radius "
        + (
            UnstableShare > 0
                ? $"is 1 or more for {(UnstableShare < 0.001 ? "under 0.1%" : Words.Percent(UnstableShare))} of the time, and reaches "
                : "stays below 1, and reaches "
        )
        + $"{Words.Fixed(Largest, 3)}.";

    public static ObservedRadius Read(JsonValue json) =>
        new(json["unstableShare"].Number, json.Optional("largest")?.Number ?? double.PositiveInfinity);

    public void Write(Utf8JsonWriter json) => json.WriteObject(Key, () =>
        {
            json.WriteNumber("unstableShare", UnstableShare);
            json.WriteNumberOrNull("largest", Largest);
        });
}
