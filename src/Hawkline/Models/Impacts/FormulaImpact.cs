using System.Text.Json;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Models.Impacts;

/// <summary>An impact of a user's <see cref="ImpactKind"/>.</summary>
internal sealed class FormulaImpact(string source, Formula formula, IEnumerable<double> values) : Impact(source)
{
    private readonly double[] _values = formula.Checked(values);

    public override string Kind => formula.Kind;

    internal override IEnumerable<string> Columns => formula.Columns;

    internal override IReadOnlyList<string> ParameterNames => [.. formula.Names];

    internal override IReadOnlyList<double> ParameterValues => _values;

    internal override int FileVersion => 2;

    public static Impact Read(Formula kind, JsonValue json)
    {
        string[] columns = json["columns"].Texts();
        Formula formula = json["columns"].Build(() => kind.On(columns));
        return new FormulaImpact(json["source"].Text, formula, formula.Read(json));
    }

    public static ImpactParameters Parameterise(Formula formula, string source) =>
        new(new FormulaImpact(source, formula, formula.Start), formula.Coordinates());

    internal override double At(Func<string, string> labels, Func<string, double> numbers) => formula.At(_values, numbers);

    internal override double[] Of(EventSeries series, ReadOnlySpan<int> rows, double[][]? derivatives = null)
    {
        Column[] columns = Array.ConvertAll(formula.Columns, series.GetColumn);
        (double[] marks, double[] gradient, double[] impacts) = (
            new double[columns.Length],
            new double[_values.Length],
            new double[rows.Length]
        );
        for (int at = 0; at < rows.Length; at++)
        {
            impacts[at] = formula.At(_values, RowValues.Read(columns, rows[at], marks));
            if (derivatives is not null)
            {
                Array.Clear(gradient);
                formula.AddGradient(_values, marks, 1, gradient);
                for (int parameter = 0; parameter < gradient.Length; parameter++)
                {
                    derivatives[parameter][at] = gradient[parameter];
                }
            }
        }

        return impacts;
    }

    internal override ModelPart Rebuilt(double[] values) => new FormulaImpact(Source, formula, values);

    internal override void WriteParameters(Utf8JsonWriter json) => formula.Write(json, _values);
}
