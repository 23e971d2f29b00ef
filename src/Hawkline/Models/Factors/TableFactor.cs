using System.Text.Json;
using Hawkline.Events;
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

    internal override IEnumerable<string> Columns => [Column];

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
}
