using System.Text.Json;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models.Parameters;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Models.Factors;

/// <summary>constant + Σ b × column, and never below 2⁻⁵².</summary>
/// <param name="constant">Of either sign.</param>
/// <param name="coefficients">b for each column of numbers.</param>
public sealed class LinearFactor(double constant, IEnumerable<KeyValuePair<string, double>> coefficients) : Factor
{
    internal const double Floor = 1.0 / (1L << 52);

    /// <summary>The factor where every column is zero.</summary>
    public double Constant { get; } = Require.Finite(nameof(constant), constant);

    /// <summary>b, by column.</summary>
    public IReadOnlyDictionary<string, double> Coefficients { get; } = Require.Each("coefficient", coefficients, Require.Finite);

    /// <inheritdoc/>
    public override string Kind => "linear";

    internal static FactorKind Definition { get; } =
        new("linear", FactorForm.Linear, Read, (spec, data) => new Fitted(spec.Columns, data, positive: false));

    /// <summary>The same factor with no constant and no negative coefficient. A model file has it as <c>linear</c>.</summary>
    internal static FactorKind PositiveDefinition { get; } =
        new("positive", FactorForm.Linear, Read, (spec, data) => new Fitted(spec.Columns, data, positive: true));

    internal override IEnumerable<string> Columns => Coefficients.Keys;

    internal override IReadOnlyList<string> ParameterNames => Beside("constant", Columns);

    internal override IReadOnlyList<double> ParameterValues => [Constant, .. Coefficients.Values];

    internal static Factor Read(JsonValue json)
    {
        double constant = json.Optional("constant")?.Checked("constant", Require.Finite) ?? 0;
        KeyValuePair<string, double>[] coefficients = json["coefficients"].Parameters("coefficient", Require.Finite);
        return json.Build(() => new LinearFactor(constant, coefficients));
    }

    internal override double At(Func<string, string> labels, Func<string, double> numbers) =>
        Math.Max(Floor, Constant + Coefficients.Sum(coefficient => coefficient.Value * numbers(coefficient.Key)));

    internal override RowValues Along(EventSeries series)
    {
        Column[] columns = [.. Columns.Select(name => Episodes.Filled(series, name))];
        (double[] slopes, double[] values) = ([.. Coefficients.Values], new double[series.Rows]);
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = Math.Max(Floor, Constant + RowValues.Combine(columns, slopes, row));
        }

        return RowValues.ByRow(values);
    }

    internal override ModelPart Rebuilt(double[] values) => new LinearFactor(values[0], Columns.Zip(values[1..], KeyValuePair.Create));

    internal override void WriteParameters(Utf8JsonWriter json)
    {
        json.WriteNumber("constant", Constant);
        json.WriteNumbers("coefficients", Coefficients);
    }

    /// <summary>
    /// The coordinates are the factor at the columns' means, which is held at 1 unless a held weight fixes the scale, and then the
    /// coefficients. A positive factor has only the coefficients, of columns that are not centred.
    /// </summary>
    private sealed class Fitted : RowFactorParameters
    {
        private readonly IReadOnlyList<string> _columns;
        private readonly bool _fixesScale;
        private readonly double[][] _numbers;

        /// <summary>The coordinate of the first coefficient.</summary>
        private readonly int _first;

        /// <summary>For each column, what is taken off it, and its largest distance from that in the window.</summary>
        private readonly double[] _centres,
            _ranges;

        public Fitted(IReadOnlyList<string> columns, PartData data, bool positive)
        {
            (_columns, _fixesScale, _first) = (columns, data.FixesScale, positive ? 0 : 1);
            (_centres, _ranges) = (new double[columns.Count], new double[columns.Count]);
            foreach ((int column, string name) in columns.Index())
            {
                double[] values =
                [
                    .. data.Episodes.SelectMany(each => PartData.RowsInWindow(each).Select(Episodes.Filled(each, name).NumberAt)),
                ];
                _centres[column] = positive ? 0 : Math.Clamp(values.Average(), values.Min(), values.Max());
                _ranges[column] = Math.Max(values.Max() - _centres[column], _centres[column] - values.Min());
            }

            _numbers = data.Table(columns, (column, number) => number - _centres[column]);
            Means = positive && !data.FixesScale ? MeanFeatures(data) : null;
        }

        public override Factor Form => new LinearFactor(0, _columns.Select(column => KeyValuePair.Create(column, 0.0)));

        public override double[]? Means { get; }

        public override int Redundant => Means is null ? 0 : 1;

        public override bool HasKinks => true;

        public override Coordinate[] CoordinatesOf(int type) =>
            _first == 0
                ?
                [
                    .. _ranges.Select(
                        (range, column) => Coefficient(0, double.PositiveInfinity, range > 0 ? 1 / (_ranges.Length * range) : 0, column)
                    ),
                ]
                :
                [
                    _fixesScale
                        ? new(Smoothness.Smooth, BinsFactor.LeastConstant, double.PositiveInfinity, 1, new Effect(0))
                        : Coordinate.Held(1, new Effect(0)) with
                        {
                            IsReference = true,
                        },
                    .. _ranges.Select(
                        (range, column) => range > 0 ? Coefficient(-1e6 / range, 1e6 / range, 0, column) : Coefficient(0, 0, 0, column)
                    ),
                ];

        public override double StartFrom(Factor saved, int type, Span<double> x)
        {
            var linear = (LinearFactor)saved;
            _columns.Select(column => linear.Coefficients.GetValueOrDefault(column)).ToArray().CopyTo(x[_first..]);
            if (_first > 0)
            {
                x[0] = linear.Constant + Spans.Dot(_centres, x[1..]);
            }

            return Normalise(
                x,
                _fixesScale ? 1
                    : Means is null ? x[0]
                    : Spans.Dot(Means, x)
            );
        }

        public override double At(int episode, int row, ReadOnlySpan<double> x)
        {
            double sum = _first > 0 ? x[0] : 0;
            ReadOnlySpan<double> features = _numbers[episode].AsSpan(row * _ranges.Length, _ranges.Length);
            for (int column = 0; column < features.Length; column++)
            {
                sum += x[_first + column] * features[column];
            }

            return Math.Max(sum, Floor);
        }

        /// <summary>At its floor the factor has no gradient.</summary>
        public override void AddGradient(int episode, int row, ReadOnlySpan<double> x, double factor, double scale, Span<double> gradient)
        {
            if (factor > Floor)
            {
                gradient[0] += _first * scale;
                Spans.AddScaled(
                    gradient.Slice(_first, _ranges.Length),
                    scale,
                    _numbers[episode].AsSpan(row * _ranges.Length, _ranges.Length)
                );
            }
        }

        private Coordinate Coefficient(double low, double high, double start, int column) =>
            new(Smoothness.Smooth, low, high, start, _first == 0 ? [new(1 + column)] : [new(1 + column), new(0, -_centres[column])])
            {
                IsUnreached = _ranges[column] == 0,
            };
    }
}
