using System.Text.Json;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Models.Impacts;

/// <summary>
/// σ(bias + Σ a × (column − centre)) / σ(bias), where σ is the logistic function. It is 1 where every mark is at its centre, which
/// is zero unless <see cref="Centres"/> says otherwise.
/// </summary>
/// <param name="source">The type whose events it applies to.</param>
/// <param name="bias">From −100 to 100.</param>
/// <param name="coefficients">a for each column of numbers.</param>
public sealed class PerceptronImpact(string source, double bias, IEnumerable<KeyValuePair<string, double>> coefficients) : Impact(source)
{
    /// <summary>The argument of σ where every mark is at its centre.</summary>
    public double Bias { get; } = CheckBias(nameof(bias), bias);

    /// <summary>a, by column.</summary>
    public IReadOnlyDictionary<string, double> Coefficients { get; } = Require.Each("coefficient", coefficients, Require.Finite);

    /// <summary>By column. A fit leaves it empty, unless its marks lie too far from zero for the bias to make up for that.</summary>
    public IReadOnlyDictionary<string, double> Centres { get; internal init; } = ColumnCentres.None;

    /// <inheritdoc/>
    public override string Kind => "perceptron";

    internal override IEnumerable<string> Columns => Coefficients.Keys;

    internal override IReadOnlyList<string> ParameterNames => Beside("bias", Columns);

    internal override IReadOnlyList<double> ParameterValues => [Bias, .. Coefficients.Values];

    internal static Impact Read(JsonValue json)
    {
        (string source, double bias) = (json["source"].Text, json.Parameter("bias", CheckBias));
        KeyValuePair<string, double>[] coefficients = json["coefficients"].Parameters("coefficient", Require.Finite);
        IReadOnlyDictionary<string, double> centres = ColumnCentres.Read(json, coefficients);
        return json.Build(() => new PerceptronImpact(source, bias, coefficients) { Centres = centres });
    }

    internal static double Logistic(double x) => 1 / (1 + Math.Exp(-x));

    /// <summary>The argument of σ at these marks.</summary>
    internal double Argument(Func<string, double> numbers) => Bias + ColumnCentres.Combine(Coefficients, Centres, numbers);

    internal override double At(Func<string, string> labels, Func<string, double> numbers) => Logistic(Argument(numbers)) / Logistic(Bias);

    internal override double[] Of(EventSeries series, ReadOnlySpan<int> rows, double[][]? slopes = null)
    {
        Column[] columns = [.. Columns.Select(series.GetColumn)];
        (double[] coefficients, double[] impacts, double unit) = ([.. Coefficients.Values], new double[rows.Length], Logistic(Bias));
        double[] centres = [.. Columns.Select(column => Centres.GetValueOrDefault(column))];
        double origin = Argument(_ => 0);
        for (int at = 0; at < rows.Length; at++)
        {
            double level = Logistic(origin + RowValues.Combine(columns, coefficients, rows[at]));
            impacts[at] = level / unit;
            slopes?[0][at] = impacts[at] * (unit - level);
            for (int column = 0; slopes is not null && column < columns.Length; column++)
            {
                slopes[1 + column][at] = impacts[at] * (1 - level) * (columns[column].NumberAt(rows[at]) - centres[column]);
            }
        }

        return impacts;
    }

    internal override ModelPart Rebuilt(double[] values) =>
        new PerceptronImpact(Source, values[0], Columns.Zip(values[1..], KeyValuePair.Create)) { Centres = Centres };

    internal override void WriteParameters(Utf8JsonWriter json)
    {
        json.WriteNumber("bias", Bias);
        json.WriteNumbers("coefficients", Coefficients);
        ColumnCentres.Write(json, Centres);
    }

    private static double CheckBias(string name, double value) =>
        Math.Abs(value) <= 100 ? value : throw new InputException($"{name} is {Words.Exact(value)}. Give a number from -100 to 100.");
}
