using System.Collections.ObjectModel;
using System.Text.Json;
using Hawkline.Text;

namespace Hawkline.Models;

/// <summary>What a part subtracts from its columns before it applies their coefficients. A column that is not listed has zero.</summary>
internal static class ColumnCentres
{
    private const string Key = "centres";

    public static IReadOnlyDictionary<string, double> None => ReadOnlyDictionary<string, double>.Empty;

    public static IReadOnlyDictionary<string, double> Of(IEnumerable<string> columns, IEnumerable<double> centres) =>
        Require.Each("centre", columns.Zip(centres, KeyValuePair.Create), Require.Finite);

    /// <summary>Σ coefficient × (number − centre).</summary>
    public static double Combine(
        IReadOnlyDictionary<string, double> coefficients,
        IReadOnlyDictionary<string, double> centres,
        Func<string, double> numbers
    ) => coefficients.Sum(each => each.Value * (numbers(each.Key) - centres.GetValueOrDefault(each.Key)));

    public static IReadOnlyDictionary<string, double> Read(JsonValue part, KeyValuePair<string, double>[] coefficients)
    {
        if (part.Optional(Key) is not { } json)
        {
            return None;
        }

        KeyValuePair<string, double>[] centres = json.Parameters("centre", Require.Finite);
        return centres.Select(each => each.Key).Except(coefficients.Select(each => each.Key)).FirstOrDefault() is { } stray
            ? throw json.Fault($"the column {Words.Quote(stray)} has a centre and no coefficient. Add one, or remove the centre.")
            : json.Build(() => Require.Each("centre", centres, Require.Finite));
    }

    public static void Write(Utf8JsonWriter json, IReadOnlyDictionary<string, double> centres)
    {
        if (centres.Count > 0)
        {
            json.WriteNumbers(Key, centres);
        }
    }
}
