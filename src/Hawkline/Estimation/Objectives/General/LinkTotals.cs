using System.Runtime.CompilerServices;
using Hawkline.Estimation.Parameters;
using Hawkline.Intensity.Exponential;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.General;

/// <summary>
/// The sums of an <see cref="ExponentialLinkPass{T}"/>, and their assembly into a gradient and a Hessian. Its entries are the weights, the
/// log-decays, the rates, the link's scale and the factor's coefficients. Until the end, a log-decay's are those for a weight of 1.
/// </summary>
internal sealed unsafe class LinkTotals<T>
    where T : struct, ILanes<T>
{
    /// <summary>The outer products are added up this many at a time.</summary>
    private const int Block = 128;

    private static readonly double[] One = [1];

    private readonly DenseLayout _layout;
    private readonly DesignMatrix _design;
    private readonly int _events,
        _terms,
        _rates,
        _scale,
        _coefficients,
        _factor,
        _size,
        _side;

    /// <summary>Each entry's coordinate, or −1.</summary>
    private readonly int[] _places;

    /// <summary>A row for each entry before the factor's, with a column for each vector whose outer product is information.</summary>
    private readonly RowTable _rows;
    private readonly AlignedBuffer _products;

    /// <summary>For each coefficient, its information with each weight, and in the next row with each log-decay.</summary>
    private readonly RowTable _mixed;

    /// <summary>The information is in the lower triangle until the end.</summary>
    private readonly double[] _information,
        _gradient,
        _curvatures,
        _lastGradient;
    private double[] _dense = [];
    private int _filled;
    private double _logs,
        _product;

    public LinkTotals(ParameterMap map, int events)
    {
        (_layout, _design, _events, _terms) = (new(map, factorFirst: false), map.Data.Design, events, map.Slots.Length);
        Decays = map.Data.Spec.Structure.FixedShapes ? 0 : _terms;
        (_rates, _scale, _coefficients) = (_terms + Decays, _terms + Decays + _design.Rates, (2 * _terms) + _design.Rates);
        (_factor, _size, _side) = (_scale + 1, _scale + 1 + _design.Coefficients, RowProducts.Padded(_scale + 1));
        int[] dense = _layout.Coordinates;
        _places = [.. dense[_design.Rates.._scale], .. dense[.._design.Rates], map.ScaleCoordinate, .. dense[_coefficients..]];
        (_rows, _products, _mixed) = (new(_side, Block + T.Count), new(_side * _side), new(2 * _design.Coefficients, _terms));
        (_information, _gradient, _curvatures) = (new double[_size * _size], new double[_size], new double[_size]);
        _lastGradient = new double[map.Size];
    }

    /// <summary>How many log-decays have entries: one for each term, or none if all are fixed.</summary>
    public int Decays { get; }

    public double Compensator { get; private set; }

    public void Start(double[] x)
    {
        (_dense, _filled, _logs, _product, Compensator) = (_layout.Expand(x), 0, 0, 1, 0);
        Array.ForEach([_information, _gradient, _lastGradient], Array.Clear);
        _products.Span.Clear();
        new Span<double>(_rows[0], _side * _rows.Pitch).Clear();
        new Span<double>(_mixed[0], 2 * _design.Coefficients * _mixed.Pitch).Clear();
    }

    public double Rate(int label) => _dense[label];

    public double Weight(int term) => _dense[_design.Rates + term];

    public double Decay(int term) => Math.Exp(_dense[_design.Rates + _terms + term]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LogFactor(int episode, int row)
    {
        ReadOnlySpan<double> features = Features(episode, row, out int first);
        double sum = 0;
        for (int at = 0; at < features.Length; at++)
        {
            sum += features[at] * _dense[_coefficients + first + at];
        }

        return sum;
    }

    /// <summary>Adds all of an event but its terms' derivatives and its information.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddEvent((int Episode, int Row, int Label) at, int events, double rate, double inRate)
    {
        // One logarithm serves many events.
        (_logs, _product) =
            events > 1 ? (_logs + (events * Math.Log(rate)), _product)
            : _product is > 1e-100 and < 1e100 ? (_logs, _product * rate)
            : (_logs + Math.Log(_product), rate);
        _gradient[_rates + at.Label] += inRate;
        ReadOnlySpan<double> features = Features(at.Episode, at.Row, out int first);
        for (int index = 0; index < features.Length; index++)
        {
            _logs += events * features[index] * _dense[_coefficients + first + index];
            _gradient[_factor + first + index] += events * features[index];
        }
    }

    /// <summary>
    /// Adds the derivatives of an event's log-likelihood in the link's scale: the first, and minus the second with x and alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddScale((double First, double Mixed, double Own) of, int label, double* decays, double* sums, nint pitch)
    {
        Span<double> row = _information.AsSpan(_scale * _size);
        _gradient[_scale] += of.First;
        row[_scale] += of.Own;
        row[_rates + label] += of.Mixed;
        for (int term = 0; term < _terms; term++)
        {
            row[term] += of.Mixed * decays[term] * sums[term];
        }

        for (int term = 0; term < Decays; term++)
        {
            row[_terms + term] += of.Mixed * decays[term] * (sums[term] - sums[pitch + term]);
        }
    }

    /// <summary>Adds root² ∇x ∇xᵀ to the information, from the terms' sums at one time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRow(double root, int label, double* decays, double* sums, nint pitch)
    {
        double* column = Columns(1);
        nint step = _rows.Pitch;
        for (nint term = 0; term < _terms; term++)
        {
            column[term * step] = root * decays[term] * sums[term];
        }

        for (nint term = 0; term < Decays; term++)
        {
            column[(_terms + term) * step] = root * decays[term] * (sums[term] - sums[pitch + term]);
        }

        column[(_rates + label) * step] = root;
    }

    /// <summary>The same for a vector of nodes, where x is r scales. The caller fills the terms' rows, which are a step apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* AddRows(T root, T r, int label, out nint step)
    {
        double* columns = Columns(T.Count);
        step = _rows.Pitch;
        T.Store(columns + ((_rates + label) * step), root);
        T.Store(columns + (_scale * step), T.Of(0) - (root * r));
        return columns;
    }

    /// <summary>Adds all of a span but its terms' own derivatives.</summary>
    /// <param name="at">The row in force, and the baseline's label.</param>
    /// <param name="factor">The factor.</param>
    /// <param name="mass">∫ link(x).</param>
    /// <param name="of">That integral's derivatives in the baseline and in the scale.</param>
    /// <param name="ofTerms">Those in the weights, and a pitch later in the log-decays.</param>
    /// <param name="pitch">That distance.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSpan(
        (int Episode, int Row, int Label) at,
        double factor,
        double mass,
        (double InRate, double InScale) of,
        double* ofTerms,
        nint pitch
    )
    {
        Compensator += factor * mass;
        _gradient[_rates + at.Label] -= factor * of.InRate;
        _gradient[_scale] -= factor * of.InScale;
        ReadOnlySpan<double> features = Features(at.Episode, at.Row, out int first);
        for (int index = 0; index < features.Length; index++)
        {
            double scale = factor * features[index];
            Span<double> row = _information.AsSpan((_factor + first + index) * _size, _size);
            _gradient[_factor + first + index] -= scale * mass;
            row[_rates + at.Label] += scale * of.InRate;
            row[_scale] += scale * of.InScale;
            for (int other = 0; other <= index; other++)
            {
                row[_factor + first + other] += scale * mass * features[other];
            }

            double* mixed = _mixed[2 * (first + index)];
            for (nint term = 0; term < _terms; term += T.Count)
            {
                LaneMath.AddScaled(mixed + term, T.Of(scale), T.Load(ofTerms + term));
                LaneMath.AddScaled(mixed + _mixed.Pitch + term, T.Of(scale), T.Load(ofTerms + pitch + term));
            }
        }
    }

    /// <summary>The gradient, in the map's coordinates, of what has been added since the last call.</summary>
    public double[] GradientSinceLast(double* ofTerms, nint pitch)
    {
        double[] gradient = Array.ConvertAll(_lastGradient, value => -value);
        Spans.Scatter(Gradient(ofTerms, pitch), _places, gradient);
        Spans.AddScaled(_lastGradient, 1, gradient);
        return gradient;
    }

    /// <param name="ofTerms">The log-likelihood's derivative in each weight, and in the next two rows that one's in the log-decay.</param>
    /// <param name="pitch">The distance between those rows.</param>
    /// <param name="point">Gets the value and the derivatives.</param>
    public void Collect(double* ofTerms, nint pitch, Evaluation point)
    {
        Flush();
        double[] gradient = Gradient(ofTerms, pitch),
            units = [.. _places.Select((_, entry) => entry >= _terms && entry < _rates ? Weight(entry - _terms) : 1)];
        for (int row = 0; row < _size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double added =
                    row < _factor ? _products.Span[(row * _side) + column]
                    : column < _rates ? _mixed[(2 * (row - _factor)) + (column / _terms)][column % _terms]
                    : 0;
                _information[(column * _size) + row] = _information[(row * _size) + column] =
                    units[row] * units[column] * (_information[(row * _size) + column] + added);
            }

            // Where no event depends on an entry, its gradient still takes it to its bound.
            _curvatures[row] = Math.Max(Math.Abs(_information[row * (_size + 1)]), gradient[row] * gradient[row] / Math.Max(1, _events));
        }

        for (int term = 0, decay = _terms; term < Decays; term++, decay++)
        {
            _information[(term * _size) + decay] = _information[(decay * _size) + term] -= ofTerms[pitch + term];
            _information[decay * (_size + 1)] -= Weight(term) * ofTerms[(2 * pitch) + term];
        }

        point.Clear();
        point.Add(_logs + Math.Log(_product) - Compensator, gradient, _information, _curvatures, _places);
    }

    private double[] Gradient(double* ofTerms, nint pitch)
    {
        for (int term = 0; term < _terms; term++)
        {
            _gradient[term] = ofTerms[term];
        }

        for (int term = 0; term < Decays; term++)
        {
            _gradient[_terms + term] = Weight(term) * ofTerms[pitch + term];
        }

        return _gradient;
    }

    /// <summary>A row's features that may not be zero, and the coefficient of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> Features(int episode, int row, out int first)
    {
        first = _design.Labels?[episode][row] ?? 0;
        return _design.Labels is not null ? One
            : _design.Numbers is { } numbers ? numbers[episode].AsSpan(row * _design.Coefficients, _design.Coefficients)
            : [];
    }

    /// <summary>The next free columns, which hold zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Columns(int count)
    {
        if (_filled + count > Block)
        {
            Flush();
        }

        _filled += count;
        return _rows[0] + _filled - count;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Flush()
    {
        RowProducts.Add<T>(_rows, _rows, _side, _filled, _products.Pointer);
        new Span<double>(_rows[0], _side * _rows.Pitch).Clear();
        _filled = 0;
    }
}
