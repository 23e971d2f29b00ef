using Hawkline.Estimation.Objectives;
using Hawkline.Estimation.Objectives.Squares;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Solvers;

/// <summary>
/// Newton's method on least squares. A point holds all of each target's coordinates in turn, the rates and weights among them. Values are
/// minus the least squares, in a unit that makes a gain about that in log-likelihood, for which the tolerances are made.
/// </summary>
internal sealed class SquaresSolver(JointProblem<SquaresObjective> problem)
{
    private const int MostPasses = 200;

    /// <summary>Past this many events the unit stays, since rounding would pass the tolerance.</summary>
    private const double MostEvents = 1e5;

    private double _unit;

    public double LeastSquares(Optimum optimum) => -optimum.Value / _unit;

    /// <summary>Each target's coordinates.</summary>
    public double[][] Split(double[] x)
    {
        int end = 0;
        return Array.ConvertAll(problem.Targets, target => x[end..(end += target.Map.Size)]);
    }

    /// <summary>Goes to the nearest minimum of the least squares.</summary>
    public Optimum Maximise(double[] start)
    {
        var best = new Optimum(start, double.NegativeInfinity, Converged: false, Passes: 0);
        Optimum last = new NewtonAscent(problem.Size, Evaluate).Maximise(problem.Join(Split(start)), 1e-7, MostPasses);
        return best with { Converged = best.Converged && last.Converged, Passes = last.Passes };

        void Evaluate(Evaluation point)
        {
            // The quadratic programmes start from the best rates and weights so far.
            foreach ((double[] x, Evaluation own) in Split(best.X).Zip(problem.Points))
            {
                x.CopyTo(own.X, 0);
            }

            problem.Evaluate(point);
            _unit =
                _unit > 0
                    ? _unit
                    : Math.Clamp(problem.Targets.Sum(target => target.Map.Events), 1, MostEvents)
                        / (2 * Math.Max(Math.Abs(point.Value), 1e-200));
            point.MultiplyBy(_unit);
            if (point.Value > best.Value)
            {
                best = new([.. problem.Points.SelectMany(own => own.X)], point.Value, problem.Targets.All(target => target.Solved), 0);
            }
        }
    }
}
