namespace Hawkline.Numerics;

/// <summary>
/// Minimises x′Mx / 2 − b′x in a box, to rounding, by an active-set method. The matrix is scaled to a unit diagonal, so units do not
/// matter. A tiny ridge damps each step but not the objective, so a singular matrix gives one of its minima.
/// </summary>
internal sealed class QuadraticProgramme
{
    private const double Ridge = 1e-11,
        Tolerance = 1e-11;

    private readonly double[] _matrix,
        _linear,
        _low,
        _high,
        _x,
        _units,
        _gradient;
    private readonly bool[] _isFree;
    private readonly List<int> _free = [];
    private readonly GrowingCholesky _factor = new();
    private readonly int _size;

    private QuadraticProgramme(double[] matrix, double[] linear, double[]? low, double[]? high, double[]? start)
    {
        (_matrix, _linear, _size) = (matrix, linear, linear.Length);
        _low = low ?? new double[_size];
        _high = high ?? [.. Enumerable.Repeat(double.PositiveInfinity, _size)];
        (_x, _units, _gradient, _isFree) = (new double[_size], new double[_size], new double[_size], new bool[_size]);
        for (int i = 0; i < _size; i++)
        {
            double curvature = matrix[i * (_size + 1)],
                end = linear[i] > 0 ? _high[i] : _low[i];
            _units[i] = curvature > 1e-280 ? 1 / Math.Sqrt(curvature) : 0;

            // Without curvature the objective is linear in this variable, so its minimum is at a bound.
            _x[i] = _units[i] == 0 && linear[i] != 0 && double.IsFinite(end) ? end : Math.Clamp(start?[i] ?? 0, _low[i], _high[i]);
        }
    }

    /// <summary>
    /// Returns its best point even where it does not converge. A variable with no curvature and no finite bound is not moved.
    /// </summary>
    /// <param name="matrix">M, whole, row by row: symmetric and positive semidefinite. It is not changed.</param>
    /// <param name="linear">b.</param>
    /// <param name="low">Null for zeros. May be minus infinity.</param>
    /// <param name="high">Null for no upper bounds.</param>
    /// <param name="start">A point near the answer, such as that of a similar programme.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static QuadraticSolution Minimise(
        double[] matrix,
        double[] linear,
        double[]? low = null,
        double[]? high = null,
        double[]? start = null,
        CancellationToken cancellation = default
    ) => new QuadraticProgramme(matrix, linear, low, high, start).Run(cancellation);

    private QuadraticSolution Run(CancellationToken cancellation)
    {
        int[] movable = [.. Enumerable.Range(0, _size).Where(i => _units[i] > 0)];
        Release(movable.Where(i => _x[i] > _low[i] && _x[i] < _high[i]), cancellation);
        for (int round = 0; ; round++)
        {
            double tolerance = Tolerance * UpdateGradient();
            int[] violators = [.. movable.Where(i => !_isFree[i] && Violation(i) > tolerance).OrderByDescending(Violation)];
            bool converged = violators.Length == 0 && _free.TrueForAll(i => Math.Abs(_gradient[i]) * _units[i] <= tolerance);
            if (converged || round > 100 + (4 * _size) || !double.IsFinite(tolerance))
            {
                double value = (Spans.Dot(_x, _gradient) - Spans.Dot(_x, _linear)) / 2;
                return new QuadraticSolution(_x, value, converged && double.IsFinite(value));
            }

            Release(violators.Take(1 + (_free.Count / 4)), cancellation);
            Descend(cancellation);
        }
    }

    /// <summary>The violation of the optimality conditions: the scaled gradient, if moving the variable off its bound would gain.</summary>
    private double Violation(int i) => (_gradient[i] < 0 ? _x[i] < _high[i] : _x[i] > _low[i]) ? Math.Abs(_gradient[i]) * _units[i] : 0;

    /// <summary>Works out the gradient, and returns the size of its largest scaled term, which sets its rounding error.</summary>
    private double UpdateGradient()
    {
        double largest = 0;
        for (int i = 0; i < _size; i++)
        {
            _gradient[i] = -_linear[i];
        }

        for (int i = 0; i < _size; i++)
        {
            if (_x[i] != 0)
            {
                Spans.AddScaled(_gradient, _x[i], _matrix.AsSpan(i * _size, _size));
            }

            largest = _units[i] > 0 ? Math.Max(largest, Math.Max(Math.Abs(_linear[i]) * _units[i], Math.Abs(_x[i]) / _units[i])) : largest;
        }

        return largest;
    }

    private void Release(IEnumerable<int> variables, CancellationToken cancellation)
    {
        foreach (int variable in variables)
        {
            cancellation.ThrowIfCancellationRequested();
            _free.Add(variable);
            _isFree[variable] = true;
            double[] row = new double[_free.Count];
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = _matrix[(variable * _size) + _free[j]] * _units[variable] * _units[_free[j]];
            }

            row[^1] += Ridge;
            _factor.Add(row, Ridge);
        }
    }

    /// <summary>Goes to the minimum over the free variables, holding each one that meets a bound on the way.</summary>
    private void Descend(CancellationToken cancellation)
    {
        for (double length = 0; length < 1 && _free.Count > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] step = [.. _free.Select(i => -_gradient[i] * _units[i])];
            _factor.Solve(step);
            double[] room = new double[step.Length];
            length = 1;
            for (int j = 0; j < step.Length; j++)
            {
                int i = _free[j];
                step[j] *= _units[i];
                room[j] = step[j] == 0 ? double.PositiveInfinity : ((step[j] > 0 ? _high[i] : _low[i]) - _x[i]) / step[j];
                length = Math.Min(length, room[j]);
            }

            for (int j = step.Length - 1; j >= 0; j--)
            {
                int i = _free[j];
                _gradient[i] *= 1 - length;
                _x[i] = Math.Clamp(_x[i] + (length * step[j]), _low[i], _high[i]);
                if (room[j] <= length)
                {
                    (_x[i], _isFree[i]) = (step[j] > 0 ? _high[i] : _low[i], false);
                    _free.RemoveAt(j);
                    _factor.RemoveAt(j);
                }
            }
        }
    }
}

/// <summary>The best point of a quadratic programme, the objective there, and whether it meets the conditions for a minimum.</summary>
internal sealed record QuadraticSolution(double[] X, double Value, bool Converged);
