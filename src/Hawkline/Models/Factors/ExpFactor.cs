using System.Text.Json;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models.Factors;

/// <summary>exp(Σ θ × (column − centre)), the factor of Sfendourakis and Muni Toke.</summary>
/// <param name="coefficients">θ for each column of numbers.</param>
public sealed class ExpFactor(IEnumerable<KeyValuePair<string, double>> coefficients) : Factor
{
    /// <summary>Past this exponent the squared intensity would overflow.</summary>
    internal const double LargestExponent = 200;

    /// <summary>The largest log of the factor that one coefficient may give in a fit.</summary>
    internal const double LargestEffect = 30;

    /// <summary>θ, by column.</summary>
    public IReadOnlyDictionary<string, double> Coefficients { get; } = Require.Each("coefficient", coefficients, Require.Finite);

    /// <summary>By column; zero if absent. A fit leaves it empty, unless the factor would then overflow on its data.</summary>
    public IReadOnlyDictionary<string, double> Centres { get; internal init; } = ColumnCentres.None;

    /// <inheritdoc/>
    public override string Kind => "exp";

    internal static FactorKind Definition { get; } = new("exp", FactorForm.LogLinear, Read, (spec, data) => new Fitted(spec, data));

    internal override int FileVersion => Centres.Count > 0 ? 2 : base.FileVersion;

    internal override IEnumerable<string> Columns => Coefficients.Keys;

    internal override IReadOnlyList<string> ParameterNames => [.. Coefficients.Keys];

    internal override IReadOnlyList<double> ParameterValues => [.. Coefficients.Values];

    /// <summary>The exponent where every column is zero.</summary>
    internal double Intercept => ColumnCentres.Combine(Coefficients, Centres, _ => 0);

    internal static Factor Read(JsonValue json)
    {
        KeyValuePair<string, double>[] coefficients = json["coefficients"].Parameters("coefficient", Require.Finite);
        IReadOnlyDictionary<string, double> centres = ColumnCentres.Read(json, coefficients);
        return json.Build(() => new ExpFactor(coefficients) { Centres = centres });
    }

    internal override double At(Func<string, string> labels, Func<string, double> numbers) =>
        Math.Exp(Math.Min(LargestExponent, ColumnCentres.Combine(Coefficients, Centres, numbers)));

    internal override RowValues Along(EventSeries series)
    {
        Column[] columns = [.. Coefficients.Keys.Select(name => Episodes.Filled(series, name))];
        (double[] thetas, double intercept) = ([.. Coefficients.Values], Intercept);
        double[] values = new double[series.Rows];
        (int first, int end) = (series.FirstRow - 1, series.RowsBefore(series.To));
        for (int row = 0; row < values.Length; row++)
        {
            double exponent = intercept + RowValues.Combine(columns, thetas, row);
            values[row] =
                exponent <= LargestExponent || row < first || row >= end
                    ? Math.Exp(Math.Min(exponent, LargestExponent))
                    : throw InputException.At(
                        columns[0].Locate(series.Name, row),
                        $"the factor is exp({Words.Short(exponent)}), which is too large. "
                            + $"Check the units of {Words.List(Columns)}, and that the model was fitted on values like these."
                    );
        }

        return RowValues.ByRow(values);
    }

    internal override ModelPart Rebuilt(double[] values) =>
        new ExpFactor(Coefficients.Keys.Zip(values, KeyValuePair.Create)) { Centres = Centres };

    internal override void WriteParameters(Utf8JsonWriter json)
    {
        json.WriteNumbers("coefficients", Coefficients);
        ColumnCentres.Write(json, Centres);
    }

    /// <summary>
    /// The columns are centred, which decouples their coefficients from the scale of the rates and weights, unless a weight is held.
    /// </summary>
    private sealed class Fitted : RowFactorParameters
    {
        /// <summary>Past this log of the factor, a fit warns.</summary>
        private const double LargeEffect = 10;

        private const double SafeExponent = 0.9 * LargestExponent;

        private readonly IReadOnlyList<string> _columns;
        private readonly int[] _counts;
        private readonly double[][] _numbers;
        private readonly double[] _centres;

        /// <summary>For each column, its largest distance from its centre in the window; zero if it never changes there.</summary>
        private readonly double[] _ranges;

        /// <summary>For each type, its coefficients if the spec holds them.</summary>
        private readonly double[][]? _held;

        public Fitted(PartSpec spec, PartData data)
        {
            IReadOnlyList<string> columns = spec.Columns;
            _held = spec.HeldCoefficients is { } held ? Array.ConvertAll(data.Types, type => held[type]) : null;
            (_columns, _counts, _numbers) = (columns, data.Counts, data.Numbers(columns));
            (_centres, _ranges) = (new double[columns.Count], new double[columns.Count]);
            for (int column = 0; column < columns.Count; column++)
            {
                (double mean, double low, double high) = Summarise(data.Episodes, column);
                double centre = _centres[column] = data.FixesScale || _held is not null ? 0 : Math.Clamp(mean, low, high);
                _ranges[column] = low < high ? Math.Max(high - centre, centre - low) : 0;
                foreach (double[] values in _numbers)
                {
                    for (int at = column, width = columns.Count; at < values.Length; at += width)
                    {
                        values[at] -= centre;
                    }
                }
            }
        }

        public override Factor Form =>
            new ExpFactor(_columns.Select(column => KeyValuePair.Create(column, 0.0))) { Centres = ColumnCentres.Of(_columns, _centres) };

        public override double[][] Numbers => _numbers;

        public override Coordinate[] CoordinatesOf(int type) =>
            [
                .. _ranges.Select(
                    (range, column) =>
                        _held is not null ? Coordinate.Held(_held[type][column], new Effect(column)) with { IsReference = true }
                        : _counts[type] == 0 || range == 0 ? Coordinate.Held(0, new Effect(column)).Unreached()
                        : new Coordinate(Smoothness.Smooth, -Bound(column), Bound(column), 0, new Effect(column))
                        {
                            LongestStep = Coordinate.LogStep / range,
                        }
                ),
            ];

        /// <summary>The centres are folded into the rates and weights, unless the factor would then overflow.</summary>
        public override FileForm ForFile(Factor fitted)
        {
            var centred = (ExpFactor)fitted;
            return
                centred.ParameterValues.Select((theta, column) => Math.Abs(theta) * (Math.Abs(_centres[column]) + _ranges[column])).Sum()
                > SafeExponent
                ? new(centred)
                : new(new ExpFactor(centred.Coefficients), Math.Exp(centred.Intercept))
                {
                    LogScaleGradient = Array.ConvertAll(_centres, centre => -centre),
                };
        }

        public override double StartFrom(Factor saved, int type, Span<double> x)
        {
            if (_held is not null)
            {
                return 1;
            }

            var factor = (ExpFactor)saved;
            double[] thetas = [.. _columns.Select(column => factor.Coefficients.GetValueOrDefault(column))];
            thetas.CopyTo(x);
            double scale = Math.Exp(
                _columns.Select((name, column) => thetas[column] * (_centres[column] - factor.Centres.GetValueOrDefault(name))).Sum()
            );
            return double.IsFinite(scale) ? scale : 1;
        }

        public override double At(int episode, int row, ReadOnlySpan<double> x)
        {
            double exponent = 0;
            ReadOnlySpan<double> features = _numbers[episode].AsSpan(row * _ranges.Length, _ranges.Length);
            for (int column = 0; column < features.Length; column++)
            {
                exponent += x[column] * features[column];
            }

            return Math.Exp(Math.Min(exponent, LargestExponent));
        }

        public override void AddGradient(int episode, int row, ReadOnlySpan<double> x, double factor, double scale, Span<double> gradient)
        {
            ReadOnlySpan<double> features = _numbers[episode].AsSpan(row * _ranges.Length, _ranges.Length);
            for (int column = 0; column < features.Length; column++)
            {
                gradient[column] += factor * scale * features[column];
            }
        }

        public override IEnumerable<string> Warnings(IReadOnlyList<double[]> fitted)
        {
            if (_held is not null)
            {
                return [];
            }

            double Largest(int column) => fitted.Max(x => Math.Abs(x[column]));
            return Sentences.Given([
                Sentences.About(_columns.Where((_, column) => _ranges[column] == 0), columns =>
                    $"The value of {columns} never changes in the window, so its coefficient is 0."
                ),
                Sentences.About(
                    _columns.Where(
                        (_, column) => Largest(column) * _ranges[column] is > 0 and <= LargeEffect && Largest(column) >= Bound(column)
                    ),
                    columns =>
                        $"The coefficient of {columns} is held at a bound, "
                        + "since the factor could overflow with so many columns. Use fewer, or factor=bins."
                ),
                Sentences.About(_columns.Where((_, column) => Largest(column) * _ranges[column] > LargeEffect), columns =>
                    $"The factor of {columns} changes the intensity more than 20,000-fold. "
                    + "Its extreme values may decide the fit, or some type never occurs there."
                ),
            ]);
        }

        /// <summary>The largest size of a coefficient. The factor must stay finite with all columns at their extremes.</summary>
        private double Bound(int column) => Math.Min(LargestEffect, SafeExponent / _ranges.Length) / _ranges[column];

        /// <summary>Over the rows that hold in the windows.</summary>
        private (double Mean, double Low, double High) Summarise(EventSeries[] episodes, int column)
        {
            (double sum, long rows, double low, double high) = (0, 0, double.PositiveInfinity, double.NegativeInfinity);
            foreach ((EventSeries episode, double[] values) in episodes.Zip(_numbers))
            {
                foreach (Interval interval in episode.Intervals)
                {
                    for (int row = Math.Max(0, interval.FirstRow - 1); row < Math.Max(1, interval.EndRow); row++, rows++)
                    {
                        // A row that starts at the window's end holds for no time.
                        double value = values[
                            ((episode.Times[row] < interval.To ? row : episode.RowSeenBy(row)) * _ranges.Length) + column
                        ];
                        (sum, low, high) = (sum + value, Math.Min(low, value), Math.Max(high, value));
                    }
                }
            }

            return (sum / rows, low, high);
        }
    }
}
