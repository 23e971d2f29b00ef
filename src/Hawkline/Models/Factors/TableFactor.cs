using System.Text.Json;
using Hawkline.Events;
using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models.Factors;

/// <summary>A value for each label of a column: the queue-reactive factor.</summary>
/// <param name="column">A column of labels.</param>
/// <param name="values">Each label's value, zero or more.</param>
public sealed class TableFactor(string column, IEnumerable<KeyValuePair<string, double>> values) : Factor
{
    /// <summary>The column whose label picks the value.</summary>
    public string Column { get; } = Require.Names("column", [column])[0];

    /// <summary>The factor, by label.</summary>
    public IReadOnlyDictionary<string, double> Values { get; } = Require.Each("value", values, Require.NotNegative);

    /// <inheritdoc/>
    public override string Kind => "table";

    internal static FactorKind Definition { get; } =
        new(
            "table",
            FactorForm.LogLinear,
            Read,
            (spec, data) => new Fitted(new LabelCounts(data, spec.Columns[0]), data),
            readsLabels: true
        );

    internal override IEnumerable<string> Columns => [Column];

    internal override bool ReadsLabels => true;

    internal override IReadOnlyList<string> ParameterNames => [.. Values.Keys];

    internal override IReadOnlyList<double> ParameterValues => [.. Values.Values];

    internal static Factor Read(JsonValue json)
    {
        (string column, KeyValuePair<string, double>[] values) = (
            json["column"].Text,
            json["values"].Parameters("value", Require.NotNegative)
        );
        return json.Build(() => new TableFactor(column, values));
    }

    internal override double At(Func<string, string> labels, Func<string, double> numbers) => Values.GetValueOrDefault(labels(Column));

    internal override RowValues Along(EventSeries series) => RowValues.ByLabel(series, Column, Values);

    internal override ModelPart Rebuilt(double[] values) => new TableFactor(Column, Values.Keys.Zip(values, KeyValuePair.Create));

    internal override void WriteParameters(Utf8JsonWriter json)
    {
        json.WriteString("column", Column);
        json.WriteNumbers("values", Values);
    }

    /// <summary>
    /// The coordinates are the logarithms of the values. One label's value is held at 1, unless a held weight fixes the scale.
    /// </summary>
    private sealed class Fitted(LabelCounts labels, PartData data) : RowFactorParameters
    {
        private readonly short[][] _codes = labels.Codes;

        public override Factor Form => new TableFactor(labels.Column, labels.Names.Select(name => KeyValuePair.Create(name, 1.0)));

        public override short[][] Labels => _codes;

        public override Coordinate[] CoordinatesOf(int type)
        {
            (int reference, double least) = (
                data.FixesScale ? -1 : labels.Reference(type),
                Math.Log(PartData.FewestEvents / data.Counts[type])
            );
            return
            [
                .. labels.Times.Select(
                    (time, label) =>
                        (
                            label == reference || time == 0 || data.Counts[type] == 0 ? Coordinate.Held(0, new Effect(label))
                            : labels.Events[type][label] == 0 ? Coordinate.Held(least, new Effect(label))
                            : new Coordinate(Smoothness.Smooth, least, ExpFactor.LargestEffect, 0, new Effect(label))
                        ) with
                        {
                            IsLog = true,
                            IsReference = label == reference,
                            IsUnreached = time == 0,
                            LongestStep = Coordinate.LogStep,
                        }
                ),
            ];
        }

        public override double StartFrom(Factor saved, int type, Span<double> x)
        {
            if (saved is not TableFactor table || table.Column != labels.Column)
            {
                return 1;
            }

            double scale =
                !data.FixesScale && table.Values.GetValueOrDefault(labels.Names[labels.Reference(type)]) is > 0 and double value
                    ? value
                    : 1;
            labels.Names.Select(label => Math.Log(table.Values.GetValueOrDefault(label, scale) / scale)).ToArray().CopyTo(x);
            return scale;
        }

        public override double At(int episode, int row, ReadOnlySpan<double> x) => Math.Exp(x[_codes[episode][row]]);

        public override void AddGradient(
            int episode,
            int row,
            ReadOnlySpan<double> x,
            double factor,
            double scale,
            Span<double> gradient
        ) => gradient[_codes[episode][row]] += factor * scale;

        public override IEnumerable<string> Warnings(IReadOnlyList<double[]> fitted) => labels.Warnings("the factor there is 1");
    }
}
