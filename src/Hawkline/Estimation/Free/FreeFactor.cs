using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Events.Encodings;
using Hawkline.Models;
using Hawkline.Models.Factors;

namespace Hawkline.Estimation.Free;

/// <summary>
/// A spec's factor as a function of η = Σ coordinate × feature, where each row has a few features. It is exp(η) or η. Columns that are
/// read as numbers are centred unless the factor is positive, so that the factor's scale stays apart from its slopes.
/// </summary>
internal sealed class FreeFactor
{
    private readonly FitData _data;
    private readonly string _kind;
    private readonly IReadOnlyList<string> _columns;

    /// <summary>For each episode, row by row: each feature's coordinate, or else its value.</summary>
    private readonly int[][]? _indexes;
    private readonly double[][]? _numbers;
    private readonly double[] _centres,
        _reaches;

    public FreeFactor(FitData data)
    {
        (_data, _kind, _columns) = (data, data.Spec.Factor!.Kind, data.Spec.Factor.Columns);
        (_centres, _reaches, Features) = (data.Book.Centres, data.Book.Reaches, _columns.Count + (_kind is "bins" or "linear" ? 1 : 0));
        IEnumerable<KeyValuePair<string, double>> Zeros() => _columns.Select(column => KeyValuePair.Create(column, 0.0));
        switch (_kind)
        {
            case "exp":
                (Form, _numbers) = (new ExpFactor(Zeros()), data.Book.Design.Numbers);
                break;
            case "table":
                Form = new TableFactor(_columns[0], data.Book.Table!.Names.Select(name => KeyValuePair.Create(name, 1.0)));
                _indexes = Array.ConvertAll(data.Book.Table.Codes, codes => Array.ConvertAll(codes, code => (int)code));
                break;
            case "bins":
                Bins[] bins =
                [
                    .. _columns
                        .Select(column => BinEdges.Learn(data.Episodes, column))
                        .Select(edges => new Bins(edges, new double[edges.Length + 1])),
                ];
                int[] firsts = [.. bins.Select((_, column) => 1 + bins.Take(column).Sum(each => each.Values.Count))];
                Form = new BinsFactor(1, _columns.Zip(bins, KeyValuePair.Create));
                _indexes = Table(0, (column, number) => firsts[column] + bins[column].IndexOf(number));
                break;
            default:
                (Form, _centres, _reaches) = (new LinearFactor(0, Zeros()), new double[_columns.Count], new double[_columns.Count]);
                for (int column = 0; column < _columns.Count; column++)
                {
                    double[] values =
                    [
                        .. data.Episodes.SelectMany(episode =>
                            InWindow(episode).Select(Episodes.Filled(episode, _columns[column]).NumberAt)
                        ),
                    ];
                    _centres[column] = _kind == "linear" ? Math.Clamp(values.Average(), values.Min(), values.Max()) : 0;
                    _reaches[column] = Math.Max(values.Max() - _centres[column], _centres[column] - values.Min());
                }

                _numbers = Table(1.0, (column, number) => number - _centres[column]);
                break;
        }

        Means = _kind is "bins" or "positive" && !data.Spec.FixesScale ? MeanFeatures() : null;
    }

    public Factor Form { get; }

    /// <summary>How many features a row has.</summary>
    public int Features { get; }

    public bool IsExponential => _kind == "exp";

    /// <summary>Where no single coordinate sets the scale, each one's mean feature over the rows: the mean factor is to be 1.</summary>
    public double[]? Means { get; }

    /// <summary>How many coordinates are flat directions, beside those marked as gauges.</summary>
    public int Redundant => (_kind == "bins" ? _columns.Count : 0) + (Means is null ? 0 : 1);

    private int Size => Form.ParameterNames.Count - (_kind == "positive" ? 1 : 0);

    /// <summary>One of a row's features, with its coordinate among the factor's.</summary>
    public (int Index, double Value) Feature(int episode, int row, int feature) =>
        _indexes is null ? (feature, _numbers![episode][(row * Features) + feature]) : (_indexes[episode][(row * Features) + feature], 1);

    public double At(int episode, int row, ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int feature = 0; feature < Features; feature++)
        {
            (int index, double value) = Feature(episode, row, feature);
            sum += x[index] * value;
        }

        return IsExponential ? Math.Exp(Math.Min(sum, ExpFactor.LargestExponent)) : Math.Max(sum, LinearFactor.Floor);
    }

    /// <summary>
    /// What the rates and weights of the model file are, over those of the fit: an exponential factor seldom has centres there.
    /// </summary>
    public double Scale(ReadOnlySpan<double> x) => IsExponential ? Math.Exp(-Numerics.Spans.Dot(ScaleCentres(x), x)) : 1;

    /// <summary>That scale's logarithm has minus these as its slopes.</summary>
    public double[] ScaleCentres(ReadOnlySpan<double> x) => IsExponential ? _data.Book.FoldedCentres(x) : [];

    /// <summary>A factor of this form, with the centres that the model file keeps.</summary>
    public Factor InFile(Factor built) => IsExponential ? _data.Book.FactorOf(_columns, [.. built.ParameterValues]) : built;

    public IEnumerable<Coordinate> Coordinates(int target, int part) =>
        Enumerable
            .Range(0, Size)
            .Select(index =>
                _kind switch
                {
                    "exp" when _data.Book.LargestCoefficient(index) is var most => new(
                        Motion.Smooth,
                        -most,
                        most,
                        0,
                        new Effect(part, index)
                    )
                    {
                        Stride = 3 / _reaches[index],
                    },
                    "table" when !_data.Spec.FixesScale && index == _data.Book.Table!.Reference(target) => Held(
                        1,
                        part,
                        index,
                        gauge: true
                    ),
                    "table" when _data.Book.Table!.Times[index] == 0 => Held(1, part, index, gauge: false),
                    "linear" when index == 0 && !_data.Spec.FixesScale => Held(1, part, 0, gauge: true),
                    "linear" when index > 0 && (_reaches[index - 1] > 0 ? 1e6 / _reaches[index - 1] : 0) is var most => new(
                        Motion.Smooth,
                        -most,
                        most,
                        0,
                        new(part, index),
                        new(part, 0, -_centres[index - 1])
                    ),
                    "positive" => new(
                        Motion.Smooth,
                        0,
                        double.PositiveInfinity,
                        _reaches[index] > 0 ? 1 / (Size * _reaches[index]) : 0,
                        new Effect(part, 1 + index)
                    ),
                    "bins" when index > 0 => new(Motion.Smooth, 0, double.PositiveInfinity, 0, new Effect(part, index)),
                    _ => new Coordinate(Motion.Smooth, 1e-6, double.PositiveInfinity, 1, new Effect(part, index)),
                }
            );

    /// <summary>Gives each column's lowest bin the value 0, which leaves the factor as it is.</summary>
    public void Settle(Span<double> x)
    {
        int first = 1;
        foreach (int count in (Form as BinsFactor)?.ByColumn.Values.Select(bins => bins.Values.Count) ?? [])
        {
            double least = x.Slice(first, count).ToArray().Min();
            x[0] += least;
            for (int end = first + count; first < end; first++)
            {
                x[first] -= least;
            }
        }
    }

    /// <summary>
    /// Sets the coordinates to a saved factor over a constant, and returns that constant. Another kind leaves them as they are.
    /// </summary>
    public double Take(Factor saved, int target, Span<double> x)
    {
        var values = saved.ParameterNames.Zip(saved.ParameterValues).ToDictionary();
        if (saved.Kind != Form.Kind)
        {
            return 1;
        }

        for (int index = 0, skipped = _kind == "positive" ? 1 : 0; index < Size; index++)
        {
            x[index] = values.GetValueOrDefault(Form.ParameterNames[skipped + index], _kind == "table" ? 1 : 0);
        }

        x[0] += _kind == "linear" ? Numerics.Spans.Dot(_centres, x[1..]) : 0;
        double constant = _data.Spec.FixesScale
            ? 1
            : _kind switch
            {
                "table" => x[_data.Book.Table!.Reference(target)],
                "linear" => x[0],
                _ => Means is null ? 1 : Numerics.Spans.Dot(Means, x),
            };
        for (int index = 0; index < Size && constant > 0; index++)
        {
            x[index] /= constant;
        }

        double shift = saved is ExpFactor exp
            ? _columns
                .Zip(_centres, (column, centre) => values.GetValueOrDefault(column) * (centre - exp.Centres.GetValueOrDefault(column)))
                .Sum()
            : 0;
        return (constant > 0 ? constant : 1) * Math.Exp(shift);
    }

    private static Coordinate Held(double value, int part, int parameter, bool gauge) =>
        new(Motion.Smooth, value, value, value, new Effect(part, parameter)) { IsGauge = gauge };

    private static IEnumerable<int> InWindow(EventSeries episode) =>
        Enumerable.Range(Math.Min(episode.FirstRow, episode.Rows - 1), Math.Max(1, episode.EndRow - episode.FirstRow));

    /// <summary>Each row's features: the constant's first if there is one, and then each column's.</summary>
    private T[][] Table<T>(T constant, Func<int, double, T> feature) => Array.ConvertAll(_data.Episodes, episode =>
        {
            var table = new T[checked(episode.Rows * Features)];
            Array.Fill(table, constant);
            for (int index = 0, place = Features - _columns.Count; index < _columns.Count; index++, place++)
            {
                Column column = Episodes.Filled(episode, _columns[index]);
                for (int row = 0; row < episode.Rows; row++)
                {
                    table[(row * Features) + place] = feature(index, column.NumberAt(row));
                }
            }

            return table;
        });

    private double[] MeanFeatures()
    {
        (double[] means, double rows) = (new double[Size], _data.Episodes.Sum(episode => (double)InWindow(episode).Count()));
        foreach ((int episode, int row) in _data.Episodes.SelectMany((series, episode) => InWindow(series).Select(row => (episode, row))))
        {
            for (int feature = 0; feature < Features; feature++)
            {
                (int index, double value) = Feature(episode, row, feature);
                means[index] += value / rows;
            }
        }

        return means;
    }
}
