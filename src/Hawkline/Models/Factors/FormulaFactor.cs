using System.Text.Json;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models.Parameters;

namespace Hawkline.Models.Factors;

/// <summary>A factor of a user's <see cref="FactorKind"/>.</summary>
internal sealed class FormulaFactor(Formula formula) : Factor
{
    public override string Kind => formula.Kind;

    internal override IEnumerable<string> Columns => formula.Columns;

    internal override IReadOnlyList<string> ParameterNames => formula.Names;

    internal override IReadOnlyList<double> ParameterValues => formula.Values;

    internal override int FileVersion => 2;

    public static RowFactorParameters Parameterise(Formula formula, PartData data) => new Fitted(formula, data.Numbers(formula.Columns));

    internal override double At(Func<string, string> labels, Func<string, double> numbers) => formula.At(numbers);

    internal override RowValues Along(EventSeries series)
    {
        Column[] columns = Array.ConvertAll(formula.Columns, name => Episodes.Filled(series, name));
        (double[] numbers, double[] factors) = (new double[columns.Length], new double[series.Rows]);
        for (int row = 0; row < factors.Length; row++)
        {
            factors[row] = formula.At(formula.Values, RowValues.Read(columns, row, numbers));
        }

        return RowValues.ByRow(factors);
    }

    internal override ModelPart Rebuilt(double[] values) => new FormulaFactor(formula.With(values));

    internal override void WriteParameters(Utf8JsonWriter json) => formula.Write(json);

    private sealed class Fitted(Formula formula, double[][] numbers) : RowFactorParameters
    {
        public override Factor Form { get; } = new FormulaFactor(formula);

        public override Coordinate[] CoordinatesOf(int type) => formula.Coordinates();

        public override double StartFrom(Factor saved, int type, Span<double> x)
        {
            formula.Names.Zip(formula.Values, saved.Parameters.GetValueOrDefault).ToArray().CopyTo(x);
            return 1;
        }

        public override double At(int episode, int row, ReadOnlySpan<double> x) => formula.At(x, Row(episode, row));

        public override void AddGradient(
            int episode,
            int row,
            ReadOnlySpan<double> x,
            double factor,
            double scale,
            Span<double> gradient
        ) => formula.AddGradient(x, Row(episode, row), scale, gradient);

        private ReadOnlySpan<double> Row(int episode, int row) =>
            numbers[episode].AsSpan(row * formula.Columns.Length, formula.Columns.Length);
    }
}
