using Hawkline.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Estimation.Branching.Nphc;

/// <summary>
/// Minimises a <see cref="CumulantLoss"/> by Newton steps within a trust region, each found by Steihaug's conjugate gradients.
/// Gauss-Newton steps are taken while they cut the loss fast, as they do near an exact match, and the whole Hessian is used otherwise.
/// </summary>
internal sealed class TrustRegion
{
    /// <summary>A loss this small is rounding.</summary>
    public const double Exact = 1e-28;

    /// <summary>
    /// Far from an exact match, a descent that needs more products with the Hessian is crawling towards a singular matrix.
    /// </summary>
    private const int MostProducts = 10_000;

    private const int MostSteps = 2000,
        StepsBetweenScalings = 10;

    private readonly CumulantLoss _loss;
    private readonly CancellationToken _cancellation;
    private readonly SquareMatrix _point,
        _trial,
        _gradient,
        _scales,
        _step,
        _rest,
        _scaled,
        _direction,
        _curved;
    private int _products;

    public TrustRegion(int types, Execution execution)
    {
        (_loss, _cancellation) = (new CumulantLoss(types, execution.Width), execution.Cancellation);
        (_point, _trial, _gradient, _scales, _step) = (_loss.New(), _loss.New(), _loss.New(), _loss.New(), _loss.New());
        (_rest, _scaled, _direction, _curved) = (_loss.New(), _loss.New(), _loss.New(), _loss.New());
    }

    /// <summary>Descends until a Newton step promises less than the given share of the loss.</summary>
    public CumulantMatch Descend(Cumulants cumulants, Matrix<double> start, double tolerance)
    {
        _loss.Match(cumulants);
        _products = 0;
        double value = _loss.At(_point.Fill((i, j) => start[i, j])),
            radius = Math.Sqrt(value),
            share = 1;
        bool converged = value < Exact;
        for (
            int steps = 0;
            steps < MostSteps && (_products < MostProducts || value < 1e-6) && !converged && double.IsFinite(value);
            steps++
        )
        {
            if (steps % StepsBetweenScalings == 0)
            {
                _loss.InverseDiagonal(_scales);
            }

            _loss.Gradient(_gradient);
            bool careful = share < 1e-2;
            (double predicted, double length, bool inside) = Step(radius, whole: share < 0.1 && value > 1e-10, careful ? 1e-3 : 0.05);
            double next = _loss.At(_trial.Set(_point).Add(1, _step)),
                gain = value - next;
            converged = (inside && careful && predicted < tolerance * value) || predicted < 1e-15 * value || next < Exact;
            radius =
                !(gain > 0.25 * predicted) ? length / 3
                : gain > 0.75 * predicted ? Math.Max(radius, 2 * length)
                : radius;
            if (gain > 0)
            {
                (share, value) = (gain / value, next);
                _point.Set(_trial);
            }
            else
            {
                _loss.At(_point);
            }
        }

        return new CumulantMatch(_point.ToMatrix(), 2 * value, converged);
    }

    /// <summary>Sets the step. Its length is in the norm of the scales, and it ends on the radius unless it is inside.</summary>
    private (double Promised, double Length, bool Inside) Step(double radius, bool whole, double accuracy)
    {
        _step.Clear();
        _direction.Set(_scaled.Clear().AddEach(1, _scales, _rest.Clear().Add(-1, _gradient)));
        double size = _rest.Dot(_scaled),
            enough = accuracy * accuracy * size,
            predicted = 0;

        // Products of the step and the direction in the norm, which conjugacy keeps up to date.
        (double stepStep, double stepDirection, double directionDirection) = (0, 0, size);
        for (int round = 0; round < 20 + (8 * _loss.Types * _loss.Types) && size > enough; round++)
        {
            _cancellation.ThrowIfCancellationRequested();
            _products++;
            _loss.Curve(_direction, whole, _curved);
            double curvature = _direction.Dot(_curved),
                room = Math.Sqrt((stepDirection * stepDirection) + (directionDirection * ((radius * radius) - stepStep))),
                toEdge = (room - stepDirection) / directionDirection,
                move = curvature > 0 ? Math.Min(toEdge, size / curvature) : toEdge;
            _step.Add(move, _direction);
            predicted += move * (size - (move * curvature / 2));
            if (!(move < toEdge))
            {
                return (predicted, radius, false);
            }

            stepStep += move * ((2 * stepDirection) + (move * directionDirection));
            double next = _rest.Add(-move, _curved).Dot(_scaled.Clear().AddEach(1, _scales, _rest)),
                turn = next / size;
            _direction.Set(_scaled.Add(turn, _direction));
            (stepDirection, directionDirection) = (
                turn * (stepDirection + (move * directionDirection)),
                next + (turn * turn * directionDirection)
            );
            size = next;
        }

        return (predicted, Math.Sqrt(stepStep), true);
    }
}
