using System.Text.Json;
using Hawkline.Events;
using Hawkline.Events.Columns;

namespace Hawkline.Models.Impacts;

/// <summary>An impact of a user's <see cref="ImpactKind"/>.</summary>
internal sealed class FormulaImpact(string source, Formula formula) : Impact(source)
{
    public override string Kind => formula.Kind;

    internal override IEnumerable<string> Columns => formula.Columns;

    internal override IReadOnlyList<string> ParameterNames => formula.Names;

    internal override IReadOnlyList<double> ParameterValues => formula.Values;

    internal override int FileVersion => 2;

    internal override double At(Func<string, string> labels, Func<string, double> numbers) => formula.At(numbers);

    internal override double[] Of(EventSeries series, ReadOnlySpan<int> rows, double[][]? derivatives = null)
    {
        Column[] columns = Array.ConvertAll(formula.Columns, series.GetColumn);
        (double[] marks, double[] gradient, double[] impacts) = (
            new double[columns.Length],
            new double[formula.Values.Length],
            new double[rows.Length]
        );
        for (int at = 0; at < rows.Length; at++)
        {
            impacts[at] = formula.At(formula.Values, RowValues.Read(columns, rows[at], marks));
            if (derivatives is not null)
            {
                Array.Clear(gradient);
                formula.AddGradient(formula.Values, marks, 1, gradient);
                for (int parameter = 0; parameter < gradient.Length; parameter++)
                {
                    derivatives[parameter][at] = gradient[parameter];
                }
            }
        }

        return impacts;
    }

    internal override ModelPart Rebuilt(double[] values) => new FormulaImpact(Source, formula.With(values));

    internal override void WriteParameters(Utf8JsonWriter json) => formula.Write(json);
}
