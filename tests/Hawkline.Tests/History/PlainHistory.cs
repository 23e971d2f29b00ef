using System.Text.Json.Nodes;
using Hawkline.Events;
using Hawkline.Models;

namespace Hawkline.Tests.History;

/// <summary>A history factor as docs/history.md defines it, from the text of the model file, by direct sums in double precision.</summary>
internal sealed class PlainHistory
{
    private readonly JsonNode _block;
    private readonly EventSeries _series;
    private readonly List<string> _kinds;
    private readonly List<(int Row, int Kind)> _rows = [];
    private readonly Dictionary<int, double[]> _knots = [];

    public PlainHistory(HawkesModel model, EventSeries series)
    {
        (_block, _series) = (JsonNode.Parse(model.ToJson())["history"], series);
        _kinds = [.. _block["kinds"].AsArray().Select(kind => (string)kind)];
        Edges = [.. _block["edges"].AsArray().Select(edge => (double)edge)];
        for (int row = 0; row < series.Times.Length; row++)
        {
            int kind = _kinds.IndexOf(
                (string)_block["kindColumn"] is { } column ? series.GetColumn(column).TextAt(row) : series.TypeAt(row)
            );
            bool changes = Columns.Any(column => _rows.Count == 0 || Text(column, row) != Text(column, _rows[^1].Row));
            if (kind >= 0 || ((bool)_block["otherRows"] && changes))
            {
                _rows.Add((row, kind >= 0 ? kind : _kinds.Count));
            }
        }
    }

    public double[] Edges { get; }

    /// <summary>Every time at which a factor can change.</summary>
    public IEnumerable<double> Changes =>
        _rows.SelectMany(
            (each, at) => Edges.Prepend(0).Select(edge => TimeOf(at) + edge).Where(time => at + 1 == _rows.Count || time <= TimeOf(at + 1))
        );

    private JsonArray Columns => _block["columns"].AsArray();

    /// <summary>A type's factor just before a time.</summary>
    public double At(string type, double time)
    {
        int count = _rows.Count(each => _series.Times[each.Row] < time),
            bin = count == 0 ? Edges.Length : Edges.Count(edge => edge < time - TimeOf(count - 1));
        if (_block["renewal"]?[_series.Types.ToList().IndexOf(type)] is not { } renewal)
        {
            return Uncorrected(type, count, bin);
        }

        double[] starts = [0, .. Edges, double.PositiveInfinity];
        double Integral(int rows, double lag) =>
            starts[..^1]
                .Select((start, each) => lag > start ? Uncorrected(type, rows, each) * (Math.Min(lag, starts[each + 1]) - start) : 0)
                .Sum();
        int latest = _rows.Take(count).ToList().FindLastIndex(each => _series.TypeAt(each.Row) == type);
        double integral =
            latest < 0
                ? double.PositiveInfinity
                : Enumerable.Range(latest + 1, count - latest - 1).Sum(rows => Integral(rows, TimeOf(rows) - TimeOf(rows - 1)))
                    + Integral(count, (starts[bin] + starts[bin + 1]) / 2);
        return Uncorrected(type, count, bin)
            * (double)renewal["multipliers"][renewal["edges"].AsArray().Count(edge => (double)edge < integral)];
    }

    private double Uncorrected(string type, int count, int bin)
    {
        JsonArray outputs = _block["outputs"].AsArray();
        double[] knots = _knots.TryGetValue(count, out double[] known) ? known : _knots[count] = Knots(count),
            offsets = Decode(_block["offsets"]);
        double Rate(int output) =>
            Math.Exp(
                offsets[(bin * outputs.Count) + output]
                    + double.Lerp(
                        knots[(bin / 4 * outputs.Count) + output],
                        knots[(((bin / 4) + 1) * outputs.Count) + output],
                        bin % 4 / 4.0
                    )
            );
        return outputs.Index().Where(each => (string)each.Item["type"] == type).Sum(each => Rate(each.Index));
    }

    private static double[] Decode(JsonNode text) =>
        [.. Convert.FromBase64String((string)text).Chunk(4).Select(bytes => (double)BitConverter.ToSingle(bytes))];

    private double TimeOf(int at) => _series.Times[_rows[at].Row];

    private string Text(JsonNode column, int row) => _series.GetColumn((string)column["name"]).TextAt(row);

    private double[] Knots(int count)
    {
        (double[] raw, double[] scaling) = ([.. Inputs(count)], Decode(_block["scaling"]));
        double[] inputs = [.. raw.Select((x, at) => double.IsNaN(x) ? 0 : Math.Clamp((x - scaling[at]) * scaling[raw.Length + at], -5, 5))];
        double[] Member(JsonNode member) =>
            member["layers"]
                .AsArray()
                .Index()
                .Aggregate(inputs, (values, layer) =>
                {
                    double[] weights = Decode(layer.Item),
                        x = [.. values.Select(value => layer.Index == 0 ? value : Math.Max(0, value)), 1];
                    int width = weights.Length / x.Length;
                    return
                    [
                        .. Enumerable
                            .Range(0, width)
                            .Select(column => x.Select((value, row) => value * weights[(row * width) + column]).Sum()),
                    ];
                });
        return _block["members"].AsArray().Select(Member).Aggregate((sum, each) => [.. sum.Zip(each, (left, right) => left + right)]);
    }

    private IEnumerable<double> Inputs(int count)
    {
        double[] scales = [.. _block["timeScales"].AsArray().Select(scale => (double)scale)];
        int kinds = _kinds.Count + ((bool)_block["otherRows"] ? 1 : 0);
        IEnumerable<double> counts =
            from kind in Enumerable.Range(0, kinds + 1)
            from scale in scales
            let rows = Enumerable.Range(0, count).Where(at => kind == kinds || _rows[at].Kind == kind)
            select Math.Log(0.1 + rows.Sum(at => Math.Exp((TimeOf(at) - TimeOf(count - 1)) / scale)));
        int[] latest = [count - 1, count - 2, count - 3];
        return counts
            .Concat(latest.SelectMany(at => Enumerable.Range(0, kinds).Select(kind => at >= 0 && _rows[at].Kind == kind ? 1.0 : 0)))
            .Concat(latest.Select(at => at > 0 ? Math.Log(TimeOf(at) - TimeOf(at - 1) + (scales[0] / 1000)) : double.NaN))
            .Concat(Columns.SelectMany(column => OfColumn(column, latest)));
    }

    private IEnumerable<double> OfColumn(JsonNode column, int[] latest)
    {
        if (column["labels"] is { } labels)
        {
            return labels.AsArray().Select(label => latest[0] >= 0 && Text(column, _rows[latest[0]].Row) == (string)label ? 1.0 : 0);
        }

        double[] x = [.. latest.Select(at => at < 0 ? double.NaN : _series.GetColumn((string)column["name"]).NumberAt(_rows[at].Row))];
        (double commonest, double unit) = ((double)column["commonest"], (double)column["unit"]);
        return
        [
            (x[0] - commonest) / unit,
            Math.Asinh(x[0] / unit),
            Math.Asinh(x[1] / unit),
            x[0] == x[1] ? 1 : 0,
            x[0] == x[2] ? 1 : 0,
            x[0] == commonest ? 1 : 0,
        ];
    }
}
