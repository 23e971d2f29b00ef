using System.Collections.ObjectModel;
using System.Text.Json;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Events.Encodings;
using Hawkline.Models.Parameters;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Models.Factors;

/// <summary>A constant, plus for each column the value of the bin that it is in: the one-hot factor of Mucciante and Sancetta.</summary>
public sealed class BinsFactor : Factor
{
    /// <summary>The least constant of a fit, which keeps the intensity above zero for a book that the window never showed.</summary>
    internal const double LeastConstant = 1e-6;

    private const int MostQuantiles = 99;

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

    internal static FactorKind Definition { get; } =
        new("bins", "bins(COLUMN,...), bins(COLUMN,...,quantiles=SHARE,...)", Parse, FactorForm.Linear, Read, Parameterise);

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

    private static PartSpec? Parse(List<SpecText> arguments)
    {
        int first = arguments.FindIndex(argument => argument.Around('=') is ({ Text: "quantiles" }, _));
        PartSpec? spec = PartKind.ParseColumns("bins", labels: false, takesAll: true)(first < 0 ? arguments : arguments[..first]);
        if (spec is null || first < 0)
        {
            return spec;
        }

        List<decimal> quantiles = [];
        foreach (SpecText given in arguments.Skip(first + 1).Prepend(arguments[first].Around('=')!.Value.Right))
        {
            bool percent = given.Text.EndsWith('%');
            quantiles.Add(
                !Words.TryNumber(percent ? given.Text[..^1] : given.Text, out double number) || number <= 0 || number >= (percent ? 100 : 1)
                    ? throw given.Fault(
                        $"{Words.Quote(given.Text)} is not a quantile. Give a share between 0 and 1, as 0.25 or 25%, after all the columns."
                    )
                    : (decimal)number / (percent ? 100 : 1)
            );
            if (quantiles is [.., decimal before, decimal last] && last <= before)
            {
                throw given.Fault("the quantiles do not rise. Put them in rising order, with none repeated.");
            }
        }

        return quantiles.Count <= MostQuantiles
            ? spec with
            {
                Quantiles = quantiles,
            }
            : throw arguments[first].Fault($"there are too many quantiles. Give at most {Words.Count(MostQuantiles)}.");
    }

    private static Fitted Parameterise(PartSpec spec, PartData data) => new(spec.Columns, spec.Quantiles, data);

    /// <summary>The coordinates are the constant, and then each column's bins.</summary>
    private sealed class Fitted : RowFactorParameters
    {
        private readonly BinsFactor _form;

        /// <summary>For each episode, row by row, the coordinate of each column's bin.</summary>
        private readonly int[][] _places;
        private readonly int _width;

        public Fitted(IReadOnlyList<string> columns, IReadOnlyList<decimal>? quantiles, PartData data)
        {
            Bins[] bins =
            [
                .. columns
                    .Select(column => BinEdges.Learn(data.Episodes, column, quantiles))
                    .Select(edges => new Bins(edges, new double[edges.Length + 1])),
            ];
            int[] firsts = [.. bins.Select((_, column) => 1 + bins.Take(column).Sum(each => each.Values.Count))];
            (_form, _width) = (new BinsFactor(1, columns.Zip(bins, KeyValuePair.Create)), columns.Count);
            _places = data.Table(columns, (column, number) => firsts[column] + bins[column].IndexOf(number));
            Means = data.FixesScale ? null : MeanFeatures(data);
        }

        public override Factor Form => _form;

        public override double[]? Means { get; }

        public override int Redundant => _width + (Means is null ? 0 : 1);

        public override Coordinate[] CoordinatesOf(int type) =>
            [
                .. _form.ParameterValues.Select(
                    (start, at) =>
                        new Coordinate(Smoothness.Smooth, at == 0 ? LeastConstant : 0, double.PositiveInfinity, start, new Effect(at))
                ),
            ];

        /// <summary>Gives each column's lowest bin the value 0.</summary>
        public override void Standardise(Span<double> x)
        {
            int first = 1;
            foreach (int count in _form.ByColumn.Values.Select(bins => bins.Values.Count))
            {
                double least = x.Slice(first, count).ToArray().Min();
                x[0] += least;
                for (int end = first + count; first < end; first++)
                {
                    x[first] -= least;
                }
            }
        }

        public override double StartFrom(Factor saved, int type, Span<double> x)
        {
            _form.ParameterNames.Zip(new double[x.Length], saved.Parameters.GetValueOrDefault).ToArray().CopyTo(x);
            return Normalise(x, Means is null ? 1 : Spans.Dot(Means, x));
        }

        public override double At(int episode, int row, ReadOnlySpan<double> x)
        {
            double sum = x[0];
            foreach (int place in _places[episode].AsSpan(row * _width, _width))
            {
                sum += x[place];
            }

            return Math.Max(sum, LinearFactor.Floor);
        }

        public override void AddGradient(int episode, int row, ReadOnlySpan<double> x, double factor, double scale, Span<double> gradient)
        {
            gradient[0] += scale;
            foreach (int place in _places[episode].AsSpan(row * _width, _width))
            {
                gradient[place] += scale;
            }
        }
    }
}
