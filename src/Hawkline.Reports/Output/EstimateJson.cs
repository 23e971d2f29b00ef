using System.Text.Json;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>Uncertain figures, in the one form that all documents give them.</summary>
internal static class EstimateJson
{
    /// <summary>The value under the key, and its standard error under the key followed by <c>Se</c>.</summary>
    public static void WriteEstimate(this Utf8JsonWriter json, string key, Estimate estimate)
    {
        json.WriteNumberOrNull(key, estimate.Value);
        json.WriteNumberOrNull(key + "Se", estimate.StandardError);
    }

    /// <summary>Quantiles, keyed by their levels, as in <c>"0.5"</c>.</summary>
    public static void WriteByLevel(this Utf8JsonWriter json, string key, IEnumerable<double> levels, Func<double, double> at)
    {
        json.WriteStartObject(key);
        foreach (double level in levels)
        {
            json.WriteNumberOrNull(Words.Exact(level), at(level));
        }

        json.WriteEndObject();
    }
}
