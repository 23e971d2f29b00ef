using Hawkline.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Hawkline.Estimation.Branching.Adm4;

/// <summary>
/// Minimises the log-likelihood's quadratic model plus the penalties. On G ≥ 0 the lasso is linear, so each target is a programme in a
/// box, and zeros are exact. The nuclear norm ties the targets together: ADMM alternates those programmes with shrinking the singular
/// values of a copy Z of G, and U adds up their differences.
/// </summary>
internal sealed class PenalisedStep(double[][] low, double[][] high, double lasso, double nuclear, CancellationToken cancellation)
{
    private const int MostRounds = 3000;

    /// <summary>ADMM ends when G and its copy agree to this, and the copy moves by less.</summary>
    private const double Agreement = 1e-8;

    private Matrix<double>? _copy,
        _differences;
    private double _stiffness;

    public double Penalty(double[][] rows) =>
        (lasso * rows.Sum(row => row.Skip(1).Sum())) + (nuclear > 0 ? nuclear * Weights(rows).Svd(computeVectors: false).S.Sum() : 0);

    /// <summary>The model's minimum, how far it lies below the point, and whether it was reached.</summary>
    public (double[][] Rows, double Promised, bool Solved) Find(Adm4Point point)
    {
        (double[][] rows, bool solved) = nuclear > 0 ? Alternate(point) : (Solve(point, point.Rows, pull: null), true);
        double gain = 0;
        for (int type = 0; type < rows.Length; type++)
        {
            double[] step = [.. rows[type].Zip(point.Rows[type], (to, from) => to - from)];
            gain += Spans.Dot(step, point.Gradients[type]) - (Spans.Dot(step, Spans.Times(point.Informations[type], step)) / 2);
        }

        return (rows, gain + Penalty(point.Rows) - Penalty(rows), solved);
    }

    private static Matrix<double> Weights(double[][] rows) =>
        Matrix<double>.Build.Dense(rows.Length, rows.Length, (i, j) => rows[i][1 + j]);

    private (double[][], bool) Alternate(Adm4Point point)
    {
        double[][] rows = point.Rows;
        if (_copy is null || _differences is null)
        {
            (_copy, _differences) = (Weights(rows), Matrix<double>.Build.Dense(rows.Length, rows.Length));
            _stiffness = Math.Max(1, point.Exposures.Average(row => row.Skip(1).Average()));
        }

        for (int round = 1; round <= MostRounds; round++)
        {
            rows = Solve(point, rows, _copy - _differences);
            Matrix<double> weights = Weights(rows),
                before = _copy;
            Svd<double> parts = (weights + _differences).Svd();
            _copy = parts.U * parts.W.Map(value => Math.Max(0, value - (nuclear / _stiffness))) * parts.VT;
            _differences += weights - _copy;
            (double apart, double moved) = ((weights - _copy).FrobeniusNorm(), (_copy - before).FrobeniusNorm());
            if (Math.Max(apart, moved) < Agreement)
            {
                return (rows, true);
            }

            // A stiffer tie closes the gap faster, and a looser one lets the copy move faster.
            if (round % 10 == 0 && (apart > 10 * moved || moved > 10 * apart))
            {
                double change = apart > moved ? 2 : 0.5;
                (_stiffness, _differences) = (_stiffness * change, _differences / change);
            }
        }

        return (rows, false);
    }

    /// <summary>Each target's programme, with its weights pulled towards a matrix if one is given.</summary>
    private double[][] Solve(Adm4Point point, double[][] start, Matrix<double>? pull) =>
        [
            .. start.Select(
                (row, type) =>
                {
                    cancellation.ThrowIfCancellationRequested();
                    double[] matrix = [.. point.Informations[type]],
                        linear = Spans.Times(matrix, point.Rows[type]);
                    Spans.AddScaled(linear, 1, point.Gradients[type]);
                    for (int at = 1; at < row.Length; at++)
                    {
                        matrix[at * (row.Length + 1)] += _stiffness;
                        linear[at] += (_stiffness * (pull?[type, at - 1] ?? 0)) - lasso;
                    }

                    return QuadraticProgramme.Minimise(matrix, linear, low[type], high[type], row, cancellation).X;
                }
            ),
        ];
}
