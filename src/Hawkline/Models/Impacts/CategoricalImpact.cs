using System.Text.Json;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models.Impacts;

/// <summary>A value for each label of a column.</summary>
/// <param name="source">The type whose events it applies to.</param>
/// <param name="column">A column of labels.</param>
/// <param name="values">Each label's value, zero or more.</param>
public sealed class CategoricalImpact(string source, string column, IEnumerable<KeyValuePair<string, double>> values) : Impact(source)
{
    /// <summary>The column whose label picks the value.</summary>
    public string Column { get; } = Require.Names("column", [column])[0];

    /// <summary>The impact, by label.</summary>
    public IReadOnlyDictionary<string, double> Values { get; } = Require.Each("value", values, Require.NotNegative);

    /// <inheritdoc/>
    public override string Kind => "categorical";

    internal static ImpactKind Definition { get; } = new("categorical", Read, Parameterise, readsLabels: true);

    internal override IEnumerable<string> Columns => [Column];

    internal override bool ReadsLabels => true;

    internal override IReadOnlyList<string> ParameterNames => [.. Values.Keys];

    internal override IReadOnlyList<double> ParameterValues => [.. Values.Values];

    internal static Impact Read(JsonValue json)
    {
        (string source, string column) = (json["source"].Text, json["column"].Text);
        KeyValuePair<string, double>[] values = json["values"].Parameters("value", Require.NotNegative);
        return json.Build(() => new CategoricalImpact(source, column, values));
    }

    internal override double At(Func<string, string> labels, Func<string, double> numbers) =>
        Values.TryGetValue(labels(Column), out double value) ? value : throw Unknown("An event", labels(Column));

    internal override double[] Of(EventSeries series, ReadOnlySpan<int> rows, double[][]? derivatives = null)
    {
        Column marks = series.GetColumn(Column);
        (List<string> names, double[] values, double[] impacts) = ([.. Values.Keys], [.. ParameterValues], new double[rows.Length]);
        int[] places = [-1, .. marks.Labels.Names.Select(name => names.IndexOf(name))];
        short[] codes = marks.Labels.Codes;
        for (int at = 0; at < rows.Length; at++)
        {
            int place = places[codes[rows[at]] + 1];
            impacts[at] = place >= 0 ? values[place] : throw Unknown(marks.Locate(series.Name, rows[at]), marks.TextAt(rows[at]));
            derivatives?[place][at] = 1;
        }

        return impacts;
    }

    internal override ModelPart Rebuilt(double[] values) =>
        new CategoricalImpact(Source, Column, Values.Keys.Zip(values, KeyValuePair.Create));

    internal override void WriteParameters(Utf8JsonWriter json)
    {
        json.WriteString("column", Column);
        json.WriteNumbers("values", Values);
    }

    /// <summary>The commonest mark has impact 1, unless a held weight fixes the scale. So has a mark that the source never has.</summary>
    private static ImpactParameters Parameterise(PartSpec spec, PartData data, int source)
    {
        string column = spec.Columns[0];
        string[] names = Episodes.LabelNames(data.Episodes, column);
        if (names.Length == 0)
        {
            throw InputException.At(data.Episodes[0].Name, $"column {Words.Quote(column)} is empty. Give every event a mark.");
        }

        var counts = data.Marks(source, column).CountBy(mark => mark.Column.TextAt(mark.Row)).ToDictionary();
        string? reference = data.FixesScale ? null : names.MaxBy(counts.GetValueOrDefault);
        return new(
            new CategoricalImpact(data.Types[source], column, names.Select(name => KeyValuePair.Create(name, 1.0))),
            [
                .. names.Select(
                    (name, label) =>
                        name != reference && counts.ContainsKey(name)
                            ? new Coordinate(Smoothness.Smooth, 0, 1e6, 1, new Effect(label))
                            : Coordinate.Held(1, new Effect(label)) with
                            {
                                IsReference = name == reference,
                                IsUnreached = name != reference,
                            }
                ),
            ]
        )
        {
            Rescale = (_, values) =>
            {
                double scale = reference is not null && values[Array.IndexOf(names, reference)] is > 0 and double value ? value : 1;
                Array.ConvertAll(values, each => each / scale).CopyTo(values, 0);
                return scale;
            },
        };
    }

    private InputException Unknown(InputPlace place, string label) =>
        InputException.At(
            place,
            label.Length == 0
                ? $"column {Words.Quote(Column)} is empty. Give every event a mark."
                : $"column {Words.Quote(Column)} has the mark {Words.Quote(label)}, which the model lacks. "
                    + $"It has {Words.List(Values.Keys)}; fit it on data that holds every mark."
        );
}
