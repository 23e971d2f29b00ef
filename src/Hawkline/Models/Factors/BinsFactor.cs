using System.Collections.ObjectModel;
using System.Text.Json;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Models.Factors;

/// <summary>A constant, plus for each column the value of the bin that it is in: the one-hot factor of Mucciante and Sancetta.</summary>
public sealed class BinsFactor : Factor
{
    private readonly KeyValuePair<string, Bins>[] _bins;

    /// <summary>Makes the factor.</summary>
    /// <param name="constant">Zero or more.</param>
    /// <param name="columns">The bins of each column of numbers.</param>
    public BinsFactor(double constant, IEnumerable<KeyValuePair<string, Bins>> columns)
    {
        (Constant, _bins) = (Require.NotNegative(nameof(constant), constant), [.. columns]);
        ByColumn = new ReadOnlyDictionary<string, Bins>(new OrderedDictionary<string, Bins>(_bins));
    }

    /// <summary>What is added to the bins' values.</summary>
    public double Constant { get; }

    /// <summary>The bins of each column.</summary>
    public IReadOnlyDictionary<string, Bins> ByColumn { get; }

    /// <inheritdoc/>
    public override string Kind => "bins";

    internal override IEnumerable<string> Columns => ByColumn.Keys;

    internal override IReadOnlyList<string> ParameterNames => ["constant", .. _bins.SelectMany(column => column.Value.Names(column.Key))];

    internal override IReadOnlyList<double> ParameterValues => [Constant, .. _bins.SelectMany(column => column.Value.Values)];

    internal static Factor Read(JsonValue json) =>
        new BinsFactor(
            json.Optional("constant")?.Checked("constant", Require.NotNegative) ?? 0,
            json["columns"]
                .Members.Select(column =>
                {
                    (double[] edges, double[] values) = (column.Value["edges"].Numbers(), column.Value["values"].Numbers());
                    column.Value.RefuseUnreadKeys();
                    return KeyValuePair.Create(column.Key, column.Value.Build(() => new Bins(edges, values)));
                })
        );

    internal override double At(Func<string, string> labels, Func<string, double> numbers)
    {
        double sum = Constant;
        foreach ((string column, Bins bins) in _bins)
        {
            sum += bins.At(numbers(column));
        }

        return sum;
    }

    internal override RowValues Along(EventSeries series)
    {
        double[] values = new double[Math.Max(1, series.Rows)];
        Array.Fill(values, Constant);
        foreach ((string name, Bins bins) in _bins)
        {
            Column column = Episodes.Filled(series, name);
            for (int row = 0; row < values.Length; row++)
            {
                values[row] += bins.At(column.NumberAt(row));
            }
        }

        return RowValues.ByRow(values);
    }

    internal override ModelPart Rebuilt(double[] values)
    {
        int next = 1;
        return new BinsFactor(
            values[0],
            _bins.Select(old => KeyValuePair.Create(old.Key, new Bins(old.Value.Edges, values[next..(next += old.Value.Values.Count)])))
        );
    }

    internal override void WriteParameters(Utf8JsonWriter json)
    {
        json.WriteNumber("constant", Constant);
        json.WriteStartObject("columns");
        foreach ((string column, Bins bins) in _bins)
        {
            json.WriteStartObject(column);
            json.WriteList("edges", bins.Edges);
            json.WriteList("values", bins.Values);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
