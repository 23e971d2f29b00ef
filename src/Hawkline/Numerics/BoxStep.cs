using System.Runtime.CompilerServices;

namespace Hawkline.Numerics;

/// <summary>
/// One Newton step inside a box. The information is scaled to a diagonal of about 1 and made positive definite by the
/// modified Cholesky method of Gill and Murray, which leaves a matrix that already is so unchanged. The quadratic
/// is then maximised over the box by exchanging active bounds.
/// </summary>
internal sealed class BoxStep(int size)
{
    private const int MostExchanges = 8;
    private const double SmallestPivot = 1e-10;

    private readonly double[] _matrix = new double[size * size],
        _factor = new double[size * size];
    private readonly double[] _units = new double[size],
        _gradient = new double[size],
        _low = new double[size],
        _high = new double[size];
    private readonly double[] _step = new double[size],
        _best = new double[size],
        _work = new double[size];
    private readonly int[] _variables = new int[size],
        _free = new int[size];
    private readonly bool[] _held = new bool[size];
    private int _count;

    /// <summary>Writes the next point, and returns the gain that the quadratic model predicts there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Find(Evaluation point, double damping, double[] next)
    {
        Load(point, damping);
        Array.Clear(_held);
        Array.Clear(_step);
        Array.Clear(_best);
        double best = 0;
        bool changed = true;
        for (int exchange = 0; changed && exchange < MostExchanges; exchange++)
        {
            SolveFree();
            changed = false;
            for (int i = 0; i < _count; i++)
            {
                bool outside = !(_step[i] >= _low[i] && _step[i] <= _high[i]);
                (_held[i], changed, _step[i]) = (
                    _held[i] || outside,
                    changed || outside,
                    _step[i] > _high[i] ? _high[i]
                    : outside ? _low[i]
                    : _step[i]
                );
            }

            best = Keep(best);
            for (int i = 0, clipped = changed ? 1 : 0; i < _count && clipped == 0; i++)
            {
                if (_held[i] && Derivative(i) * (_step[i] == _low[i] ? 1 : -1) > 0)
                {
                    (_held[i], changed) = (false, true);
                }
            }
        }

        // Exchanges can cycle. Coordinate ascent cannot, and it gains wherever a gain is possible.
        Array.Copy(_best, _step, _count);
        for (int sweep = 0; changed && sweep < 20 * _count; sweep++)
        {
            int i = sweep % _count;
            _step[i] = Math.Clamp(_step[i] + (Derivative(i) / _matrix[(i * size) + i]), _low[i], _high[i]);
        }

        best = Keep(best);
        point.X.CopyTo(next, 0);
        for (int i = 0; i < _count; i++)
        {
            int variable = _variables[i];
            next[variable] =
                _best[i] <= _low[i] ? point.Low[variable]
                : _best[i] >= _high[i] ? point.High[variable]
                : Math.Clamp(point.X[variable] + (_best[i] * _units[i]), point.Low[variable], point.High[variable]);
        }

        return best;
    }

    /// <summary>Takes the variables that can move the way their gradient points, in units of their curvature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(Evaluation point, double damping)
    {
        _count = 0;
        for (int variable = 0; variable < size; variable++)
        {
            double x = point.X[variable],
                derivative = point.Gradient[variable];
            if (point.Scale[variable] > 0 && (derivative > 0 ? x < point.High[variable] : x > point.Low[variable]))
            {
                double unit = 1 / Math.Sqrt(point.Scale[variable]);
                (_variables[_count], _units[_count], _gradient[_count]) = (variable, unit, derivative * unit);
                (_low[_count], _high[_count]) = ((point.Low[variable] - x) / unit, (point.High[variable] - x) / unit);
                _count++;
            }
        }

        for (int i = 0; i < _count; i++)
        {
            for (int j = 0; j < _count; j++)
            {
                _matrix[(i * size) + j] =
                    (point.Information[(_variables[i] * size) + _variables[j]] * _units[i] * _units[j]) + (i == j ? damping : 0);
            }
        }
    }

    /// <summary>The quadratic's derivative in one variable, at the current step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Derivative(int i) => _gradient[i] - Spans.Dot(_matrix.AsSpan(i * size, _count), _step);

    /// <summary>Remembers the current step if it gains more than the best so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Keep(double best)
    {
        double gain = 0;
        for (int i = 0; i < _count; i++)
        {
            gain += _step[i] * (_gradient[i] + Derivative(i)) / 2;
        }

        Array.Copy(_step, _best, gain > best ? _count : 0);
        return gain > best ? gain : best;
    }

    /// <summary>Maximises over the variables that are not held at a bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveFree()
    {
        int count = 0;
        for (int i = 0; i < _count; i++)
        {
            if (!_held[i])
            {
                (_free[count++], _step[i]) = (i, 0);
            }
        }

        Factorise(count);
        for (int i = 0; i < count; i++)
        {
            _work[i] = (Derivative(_free[i]) - Spans.Dot(_factor.AsSpan(i * size, i), _work)) / _factor[(i * size) + i];
        }

        for (int i = count - 1; i >= 0; i--)
        {
            double step = _step[_free[i]] = _work[i] / _factor[(i * size) + i];
            for (int j = 0; j < i; j++)
            {
                _work[j] -= step * _factor[(i * size) + j];
            }
        }
    }

    /// <summary>Raises the matrix's diagonal where a pivot would be negative, or so small that the factor would grow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factorise(int count)
    {
        double bound = 1;
        for (int j = 0; j < count; j++)
        {
            bound = Math.Max(bound, _matrix[_free[j] * (size + 1)]);
        }

        for (int j = 0; j < count; j++)
        {
            double largest = 0;
            for (int i = j; i < count; i++)
            {
                double entry = _factor[(i * size) + j] =
                    _matrix[(_free[i] * size) + _free[j]] - Spans.Dot(_factor.AsSpan(i * size, j), _factor.AsSpan(j * size));
                largest = i > j && entry * entry > largest ? entry * entry : largest;
            }

            double pivot = _factor[j * (size + 1)],
                raised = Math.Max(Math.Max(Math.Abs(pivot), largest / bound), SmallestPivot);
            _matrix[_free[j] * (size + 1)] += raised - pivot;
            _factor[j * (size + 1)] = Math.Sqrt(raised);
            for (int i = j + 1; i < count; i++)
            {
                _factor[(i * size) + j] /= _factor[j * (size + 1)];
            }
        }
    }
}
