using System.Numerics;
using System.Runtime.CompilerServices;
using Hawkline.Intensity;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Predicting;

/// <summary>
/// The mean counts of a linear model within one horizon, with its factors F held. The mean intensity solves a renewal equation, so the
/// counts have the Laplace transform (I − F K(s))⁻¹ F g(s) / s, where g is the baseline and what the past still adds. That is inverted
/// by Euler summation, the method of Abate and Whitt. For one thread.
/// </summary>
internal sealed class MeanCounts
{
    /// <summary>It gives about eight digits.</summary>
    private const int Order = 12,
        Nodes = (2 * Order) + 1;

    /// <summary>Cells that start after so many horizons have no weight in the transform.</summary>
    private const double Reach = 4;

    private readonly int _types;
    private readonly LagCells _cells;
    private readonly double[] _weights = Weights();
    private readonly double _horizon;

    /// <summary>The nodes, and after them two rates of growth to test: e-fold and twentyfold within the horizon.</summary>
    private readonly Complex[] _points;

    /// <summary>By point: K(s) by target and source, the factorised I − F K(s), and the transform of each cell's unit step.</summary>
    private readonly Complex[][] _kernels,
        _factorised,
        _steps;

    /// <summary>By point and level, the parts of 1 / (s + decay).</summary>
    private readonly double[][] _real,
        _imaginary;

    private readonly Complex[] _vector;
    private readonly double[] _gains,
        _cellMeans;
    private PredictionCaveat? _caveat;

    public MeanCounts(LagCells cells, IntensityState state, double horizon)
    {
        (_types, _cells, _horizon) = (cells.Ranges.Length, cells, horizon);
        _points =
        [
            .. Enumerable.Range(0, Nodes).Select(node => new Complex(Order * Math.Log(10) / 3, Math.PI * node) / horizon),
            1 / horizon,
            3 / horizon,
        ];
        Complex[][] poles = Array.ConvertAll(_points, point => Array.ConvertAll(cells.Decays, decay => 1 / (point + decay)));
        (_real, _imaginary) = (
            Array.ConvertAll(poles, row => Array.ConvertAll(row, pole => pole.Real)),
            Array.ConvertAll(poles, row => Array.ConvertAll(row, pole => pole.Imaginary))
        );
        (_kernels, _factorised) = (
            Array.ConvertAll(poles, row => Exponentials(state, row)),
            Array.ConvertAll(poles, _ => new Complex[_types * _types])
        );
        foreach ((int target, int source, _, KernelTerm term) in cells.Others)
        {
            AddTransform(term, (target * _types) + source);
        }

        int stepped =
            cells.Others.Length > 0 || cells.Moving.Any(moving => moving is not null)
                ? Math.Min(cells.Count, Sorted.CountBelow(cells.Edges, Reach * horizon))
                : 0;
        _steps = Array.ConvertAll(
            _points,
            point => Enumerable.Range(0, stepped).Select(cell => Step(point, cells.Edges[cell], cells.Edges[cell + 1])).ToArray()
        );
        (_vector, _gains, _cellMeans) = (new Complex[_types], new double[_types * _types], new double[stepped * _types]);
    }

    /// <summary>The counts, which are NaN if they grow too fast to mean anything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Estimate[] Counts, PredictionCaveat Caveat) At(FilterSnapshot now)
    {
        var counts = new Estimate[_types];
        PredictionCaveat caveat = Prepare(now, mean: false);
        if (caveat != PredictionCaveat.None)
        {
            // Only a model with factors has mean ones that differ.
            bool differs = !now.Book.Select(book => book.Factor).SequenceEqual(now.MeanFactors);
            caveat =
                differs && Prepare(now, mean: true) != PredictionCaveat.Exploded ? PredictionCaveat.MeanFactors
                : caveat == PredictionCaveat.Exploded || differs ? PredictionCaveat.Exploded
                : PredictionCaveat.None;
        }

        if (caveat == PredictionCaveat.Exploded)
        {
            Array.Fill(counts, new Estimate(double.NaN, double.NaN));
            return (counts, caveat);
        }

        ReadCells(now);
        for (int node = 0; node < Nodes; node++)
        {
            Complex inverse = 1 / _points[node];
            Drive(now, node, inverse);
            Solve(_factorised[node]);
            for (int type = 0; type < _types; type++)
            {
                counts[type] = new Estimate(counts[type].Value + (_weights[node] / _horizon * (_vector[type] * inverse).Real), 0);
            }
        }

        foreach (ref Estimate count in counts.AsSpan())
        {
            count = new Estimate(Math.Max(0, count.Value), 0);
        }

        return (counts, caveat);
    }

    private static double[] Weights()
    {
        double[] weights = [0.5, .. Enumerable.Repeat(1.0, Nodes - 1)];
        (double binomial, double sum) = (Math.Pow(2, -Order), 0);
        for (int back = 0; back < Order; back++)
        {
            weights[^(back + 1)] = sum += binomial;
            binomial *= (double)(Order - back) / (back + 1);
        }

        return [.. weights.Select((weight, node) => (node % 2 == 0 ? 1 : -1) * weight * Math.Pow(10, Order / 3.0))];
    }

    /// <summary>The transform of 1 between two times.</summary>
    private static Complex Step(Complex point, double from, double to) =>
        point.Magnitude * (to - from) < 1e-5
            ? (to - from) * Complex.Exp(-point * (from + to) / 2)
            : (Complex.Exp(-point * from) - Complex.Exp(-point * to)) / point;

    private Complex[] Exponentials(IntensityState state, Complex[] poles)
    {
        var matrix = new Complex[_types * _types];
        for (int source = 0; source < _types; source++)
        {
            int target = 0;
            foreach ((int level, double jump) in state.JumpsOf(source, state: 0))
            {
                for (; level >= _cells.Ranges[target].End.Value; target++) { }

                matrix[(target * _types) + source] += jump * poles[level];
            }
        }

        return matrix;
    }

    /// <summary>A term's mass is spread evenly over each of many narrow cells.</summary>
    private void AddTransform(KernelTerm term, int at)
    {
        for (double from = 0, to = _horizon * 1e-5; from < Reach * _horizon; (from, to) = (to, to * 1.03))
        {
            double height = (term.NormUpTo(to) - term.NormUpTo(from)) / (to - from);
            for (int point = 0; point < _points.Length && height > 0; point++)
            {
                _kernels[point][at] += height * Step(_points[point], from, to);
            }
        }
    }

    /// <summary>Factorises the systems unless they are those of the last moment, and says how fast the counts grow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PredictionCaveat Prepare(FilterSnapshot now, bool mean)
    {
        for (int target = 0, at = 0; target < _types; target++)
        {
            for (int source = 0; source < _types; source++, at++)
            {
                double gain = (mean ? now.MeanFactors[target] : now.Book[target].Factor) * now.Impact(source, target);
                (_caveat, _gains[at]) = (gain == _gains[at] ? _caveat : null, gain);
            }
        }

        if (_caveat is null)
        {
            _caveat =
                Factorise(Nodes) ? PredictionCaveat.None
                : Factorise(Nodes + 1) ? PredictionCaveat.MeanFactors
                : PredictionCaveat.Exploded;
            for (int node = 0; node < Nodes && _caveat != PredictionCaveat.Exploded; node++)
            {
                Factorise(node);
            }
        }

        return _caveat.Value;
    }

    /// <summary>
    /// Gaussian elimination, with the pivots' inverses on the diagonal. At a real point all pivots are positive exactly if the spectral
    /// radius of F K(s) is below 1, and to the right of such a point no rows need exchanging.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Factorise(int point)
    {
        (Complex[] matrix, Complex[] kernels, int size, bool positive) = (_factorised[point], _kernels[point], _types, true);
        for (int at = 0; at < matrix.Length; at++)
        {
            matrix[at] = kernels[at] * -_gains[at];
        }

        for (int pivot = 0; pivot < size; pivot++)
        {
            Complex value = 1 + matrix[(pivot * size) + pivot];
            Complex inverse = matrix[(pivot * size) + pivot] =
                Complex.Conjugate(value) * (1 / ((value.Real * value.Real) + (value.Imaginary * value.Imaginary)));
            positive &= value.Real > 0;
            for (int row = pivot + 1; row < size; row++)
            {
                Complex multiple = matrix[(row * size) + pivot] *= inverse;
                for (int column = pivot + 1; column < size; column++)
                {
                    matrix[(row * size) + column] -= multiple * matrix[(pivot * size) + column];
                }
            }
        }

        return positive;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(Complex[] matrix)
    {
        for (int row = 1; row < _types; row++)
        {
            for (int column = 0; column < row; column++)
            {
                _vector[row] -= matrix[(row * _types) + column] * _vector[column];
            }
        }

        for (int row = _types - 1; row >= 0; row--)
        {
            for (int column = row + 1; column < _types; column++)
            {
                _vector[row] -= matrix[(row * _types) + column] * _vector[column];
            }

            _vector[row] *= matrix[(row * _types) + row];
        }
    }

    /// <summary>The parts of g that are known by cell: the moving baselines, and the terms that have no level.</summary>
    private void ReadCells(FilterSnapshot now)
    {
        double clock = _cellMeans.Length == 0 ? 0 : (double)now.Clock;
        for (int at = 0; at < _cellMeans.Length; at++)
        {
            (double from, double to) = (_cells.Edges[at / _types], _cells.Edges[(at / _types) + 1]);
            _cellMeans[at] =
                (now.Others.Length > 0 ? now.Others[at] : 0)
                + (Math.Max(0, _cells.Moving[at % _types]?.Integral(clock + from, to - from) ?? 0) / (to - from));
        }
    }

    /// <summary>Writes F g(s).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Drive(FilterSnapshot now, int node, Complex inverse)
    {
        for (int type = 0; type < _types; type++)
        {
            Range own = _cells.Ranges[type];
            ReadOnlySpan<double> levels = now.Levels.AsSpan(own);
            Complex sum =
                (inverse * now.Book[type].Baseline)
                + new Complex(Spans.Dot(levels, _real[node].AsSpan(own)), Spans.Dot(levels, _imaginary[node].AsSpan(own)));
            for (int cell = 0; cell < _steps[node].Length; cell++)
            {
                sum += _steps[node][cell] * _cellMeans[(cell * _types) + type];
            }

            _vector[type] = sum * now.Book[type].Factor;
        }
    }
}
