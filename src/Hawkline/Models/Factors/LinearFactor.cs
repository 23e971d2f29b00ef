using System.Text.Json;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Models.Factors;

/// <summary>constant + Σ b × column, and never below 2⁻⁵².</summary>
/// <param name="constant">Of either sign.</param>
/// <param name="coefficients">b for each column of numbers.</param>
public sealed class LinearFactor(double constant, IEnumerable<KeyValuePair<string, double>> coefficients) : Factor
{
    internal const double Floor = 1.0 / (1L << 52);

    /// <summary>The factor where every column is zero.</summary>
    public double Constant { get; } = Require.Finite(nameof(constant), constant);

    /// <summary>b, by column.</summary>
    public IReadOnlyDictionary<string, double> Coefficients { get; } = Require.Each("coefficient", coefficients, Require.Finite);

    /// <inheritdoc/>
    public override string Kind => "linear";

    internal override IEnumerable<string> Columns => Coefficients.Keys;

    internal override IReadOnlyList<string> ParameterNames => Beside("constant", Columns);

    internal override IReadOnlyList<double> ParameterValues => [Constant, .. Coefficients.Values];

    internal static Factor Read(JsonValue json)
    {
        double constant = json.Optional("constant")?.Checked("constant", Require.Finite) ?? 0;
        KeyValuePair<string, double>[] coefficients = json["coefficients"].Parameters("coefficient", Require.Finite);
        return json.Build(() => new LinearFactor(constant, coefficients));
    }

    internal override double At(Func<string, string> labels, Func<string, double> numbers) =>
        Math.Max(Floor, Constant + Coefficients.Sum(coefficient => coefficient.Value * numbers(coefficient.Key)));

    internal override RowValues Along(EventSeries series)
    {
        Column[] columns = [.. Columns.Select(name => Episodes.Filled(series, name))];
        (double[] slopes, double[] values) = ([.. Coefficients.Values], new double[series.Rows]);
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = Math.Max(Floor, Constant + RowValues.Combine(columns, slopes, row));
        }

        return RowValues.ByRow(values);
    }

    internal override ModelPart Rebuilt(double[] values) => new LinearFactor(values[0], Columns.Zip(values[1..], KeyValuePair.Create));

    internal override void WriteParameters(Utf8JsonWriter json)
    {
        json.WriteNumber("constant", Constant);
        json.WriteNumbers("coefficients", Coefficients);
    }
}
