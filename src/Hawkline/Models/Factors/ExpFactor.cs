using System.Text.Json;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Models.Factors;

/// <summary>exp(Σ θ × column), the factor of Sfendourakis and Muni Toke.</summary>
/// <param name="coefficients">θ for each column of numbers.</param>
public sealed class ExpFactor(IEnumerable<KeyValuePair<string, double>> coefficients) : Factor
{
    /// <summary>Past this exponent the squared intensity would overflow.</summary>
    internal const double LargestExponent = 200;

    /// <summary>θ, by column.</summary>
    public IReadOnlyDictionary<string, double> Coefficients { get; } = Require.Each("coefficient", coefficients, Require.Finite);

    /// <inheritdoc/>
    public override string Kind => "exp";

    internal override IEnumerable<string> Columns => Coefficients.Keys;

    internal override IReadOnlyList<string> ParameterNames => [.. Coefficients.Keys];

    internal override IReadOnlyList<double> ParameterValues => [.. Coefficients.Values];

    internal static Factor Read(JsonValue json)
    {
        KeyValuePair<string, double>[] coefficients = json["coefficients"].Parameters("coefficient", Require.Finite);
        return json.Build(() => new ExpFactor(coefficients));
    }

    internal override double At(Func<string, string> labels, Func<string, double> numbers) =>
        Math.Exp(Math.Min(LargestExponent, Coefficients.Sum(coefficient => coefficient.Value * numbers(coefficient.Key))));

    internal override RowValues Along(EventSeries series)
    {
        Column[] columns = [.. Coefficients.Keys.Select(name => Episodes.Filled(series, name))];
        double[] thetas = [.. Coefficients.Values];
        double[] values = new double[series.Rows];
        (int first, int end) = (series.FirstRow - 1, series.RowsBefore(series.To));
        for (int row = 0; row < values.Length; row++)
        {
            double exponent = RowValues.Combine(columns, thetas, row);
            values[row] =
                exponent <= LargestExponent || row < first || row >= end
                    ? Math.Exp(Math.Min(exponent, LargestExponent))
                    : throw new InputException(
                        $"{columns[0].Place(series.Name, row)}: the factor is exp({Words.Short(exponent)}), which is too large. "
                            + $"Check the units of {Words.List(Columns)}, and that the model was fitted on values like these."
                    );
        }

        return RowValues.ByRow(values);
    }

    internal override ModelPart Rebuilt(double[] values) => new ExpFactor(Coefficients.Keys.Zip(values, KeyValuePair.Create));

    internal override void WriteParameters(Utf8JsonWriter json) => json.WriteNumbers("coefficients", Coefficients);
}
