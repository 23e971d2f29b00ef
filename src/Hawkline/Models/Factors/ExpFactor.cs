using System.Text.Json;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Models.Factors;

/// <summary>exp(Σ θ × (column − centre)), the factor of Sfendourakis and Muni Toke.</summary>
/// <param name="coefficients">θ for each column of numbers.</param>
public sealed class ExpFactor(IEnumerable<KeyValuePair<string, double>> coefficients) : Factor
{
    /// <summary>Past this exponent the squared intensity would overflow.</summary>
    internal const double LargestExponent = 200;

    /// <summary>θ, by column.</summary>
    public IReadOnlyDictionary<string, double> Coefficients { get; } = Require.Each("coefficient", coefficients, Require.Finite);

    /// <summary>By column; zero if absent. A fit leaves it empty, unless the factor would then overflow on its data.</summary>
    public IReadOnlyDictionary<string, double> Centres { get; internal init; } = ColumnCentres.None;

    /// <inheritdoc/>
    public override string Kind => "exp";

    internal override IEnumerable<string> Columns => Coefficients.Keys;

    internal override IReadOnlyList<string> ParameterNames => [.. Coefficients.Keys];

    internal override IReadOnlyList<double> ParameterValues => [.. Coefficients.Values];

    /// <summary>The exponent where every column is zero.</summary>
    internal double Intercept => ColumnCentres.Combine(Coefficients, Centres, _ => 0);

    internal static Factor Read(JsonValue json)
    {
        KeyValuePair<string, double>[] coefficients = json["coefficients"].Parameters("coefficient", Require.Finite);
        IReadOnlyDictionary<string, double> centres = ColumnCentres.Read(json, coefficients);
        return json.Build(() => new ExpFactor(coefficients) { Centres = centres });
    }

    internal override double At(Func<string, string> labels, Func<string, double> numbers) =>
        Math.Exp(Math.Min(LargestExponent, ColumnCentres.Combine(Coefficients, Centres, numbers)));

    internal override RowValues Along(EventSeries series)
    {
        Column[] columns = [.. Coefficients.Keys.Select(name => Episodes.Filled(series, name))];
        (double[] thetas, double intercept) = ([.. Coefficients.Values], Intercept);
        double[] values = new double[series.Rows];
        (int first, int end) = (series.FirstRow - 1, series.RowsBefore(series.To));
        for (int row = 0; row < values.Length; row++)
        {
            double exponent = intercept + RowValues.Combine(columns, thetas, row);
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

    internal override ModelPart Rebuilt(double[] values) =>
        new ExpFactor(Coefficients.Keys.Zip(values, KeyValuePair.Create)) { Centres = Centres };

    internal override void WriteParameters(Utf8JsonWriter json)
    {
        json.WriteNumbers("coefficients", Coefficients);
        ColumnCentres.Write(json, Centres);
    }
}
