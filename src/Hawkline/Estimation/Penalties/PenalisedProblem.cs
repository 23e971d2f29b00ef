using Hawkline.Estimation.Objectives;
using Hawkline.Estimation.Objectives.General;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Solvers;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Models.Parameters;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Penalties;

/// <summary>A joint likelihood of any back end less a penalty, and Newton's method on it. With no penalty it is the likelihood.</summary>
internal sealed class PenalisedProblem<T>
    where T : LogLikelihood
{
    private const int MostPasses = 200;

    private readonly JointProblem<T> _problem;
    private readonly Penalty _penalty;
    private readonly NewtonAscent _solver;

    /// <summary>The likelihood's latest evaluation, with which the run at the next strength usually starts.</summary>
    private readonly Evaluation _latest;

    /// <summary>For each target, a way to evaluate it that costs less than the exact Hessian. Null if none has one.</summary>
    private Action<Evaluation>[]? _approximate;
    private double _strength;

    public PenalisedProblem(JointProblem<T> problem, string? kind, double[] unpenalised)
    {
        (_problem, _penalty, _latest) = (problem, new Penalty(kind ?? Penalty.Lasso, problem.Size), new Evaluation(problem.Size));
        for (int target = 0; kind is not null && target < problem.Targets.Length; target++)
        {
            _penalty.Add(problem.Targets[target].Map, problem.Variables[target], problem.Shares[target], unpenalised);
        }

        _approximate = problem.Targets is GeneralLikelihood[] general ? Array.ConvertAll(general, each => each.QuasiNewton()) : null;
        _solver = new NewtonAscent(problem.Size, Evaluate);
        _latest.X[0] = double.NaN;
    }

    /// <summary>Whether the gradient has jumps, besides the lasso's. At one, a solver that stalls has converged.</summary>
    private bool HasKinks =>
        _problem.Targets[0].Map is var map
        && (
            map.Data.Spec.Structure is { HasLink: true } or { Factor: FactorForm.Linear }
            || map.Factor?.HasKinks == true
            || map.Coordinates.Any(each => each.Smoothness == Smoothness.Kinked)
        );

    /// <summary>Maximises well enough to compare strengths.</summary>
    public double[] Approach(double[] start, double strength)
    {
        const double Tolerance = 1e-3;
        _strength = strength;
        Optimum optimum = _solver.Maximise(start, Tolerance, MostPasses);

        // Making a point symmetric may leave an event with no intensity under a link.
        return !double.IsFinite(optimum.Value) && _problem.Targets is GeneralLikelihood[] general
            ? _solver.Maximise(_problem.Join([.. general.Zip(_problem.Split(start), GeneralSolver.Feasible)]), Tolerance, MostPasses).X
            : optimum.X;
    }

    /// <summary>Goes on to full accuracy, by the exact Hessian.</summary>
    public Optimum Finish(double[] start)
    {
        if (_approximate is not null)
        {
            (_approximate, _latest.X[0]) = (null, double.NaN);
        }

        Optimum optimum = _solver.Maximise(start, 1e-7, MostPasses);
        return optimum with { Converged = optimum.Converged || (HasKinks && optimum.Passes is > 1 and < MostPasses) };
    }

    /// <summary>The penalised likelihood at a maximum, and what the penalty means for standard errors there.</summary>
    public (Evaluation Point, Prior Prior) At(double[] x)
    {
        var point = new Evaluation(x.Length);
        x.CopyTo(point.X, 0);
        Evaluate(point);
        (Penalty penalty, double strength) = (_penalty, _strength);
        return (
            point,
            new([.. x.Select((value, at) => value == 0 && strength * penalty.Slopes[at] > 0)], sum => penalty.AddCurvature(sum, strength))
        );
    }

    /// <summary>
    /// The trace of (A + S)⁻¹ A, where A is the information and S the penalty's Hessian, over the parameters that are in use: not a term
    /// at weight zero, nor a coefficient that the lasso has removed.
    /// </summary>
    public double EffectiveParameters(Evaluation point, Prior prior, CancellationToken cancellation)
    {
        (bool[] used, double[][] points) = (new bool[_problem.Size], _problem.Split(point.X));
        foreach ((int target, ParameterMap map) in _problem.Targets.Select(each => each.Map).Index())
        {
            foreach ((int index, int variable) in _problem.Variables[target].Index().Where(each => each.Item >= 0))
            {
                used[variable] |= !prior.IsRemoved[variable] && IsUsed(map, map.Coordinates[index], points[target]);
            }
        }

        Covariance? inverse =
            _penalty.Rows.Count == 0 ? null : new(point.Information, Inference.Free(_problem, point.X, prior), null, cancellation);
        double Shrinkage((int Variable, double Value)[] row)
        {
            double[] gradient = new double[_problem.Size];
            Array.ForEach(row, entry => gradient[entry.Variable] += entry.Value);
            return inverse!.StandardError(gradient) is >= 0 and double error ? _strength * error * error : 0;
        }

        int redundant = _problem.Targets.Sum(target => target.Map.Events > 0 ? target.Map.Factor?.Redundant ?? 0 : 0);
        return Math.Max(0, used.Count(each => each) - redundant - _penalty.Rows.Sum(Shrinkage));
    }

    private static bool IsUsed(ParameterMap map, Coordinate coordinate, double[] x)
    {
        bool Acts(int part) =>
            map.Forms[part] switch
            {
                KernelTerm => map.Weight(part - 1, x) != 0,
                Impact => Enumerable.Range(0, map.Slots.Length).Any(slot => map.ImpactPart(slot) == part && map.Weight(slot, x) != 0),
                _ => true,
            };
        return map.Events > 0
            && coordinate is { IsReference: false, IsUnreached: false }
            && coordinate.Effects.Any(each => Acts(each.Part));
    }

    private void Evaluate(Evaluation point)
    {
        if (!point.X.SequenceEqual(_latest.X))
        {
            point.X.CopyTo(_latest.X, 0);
            _problem.Evaluate(_latest, (target, own) => (_approximate?[target] ?? _problem.Targets[target].Evaluate)(own));
        }

        _latest.CopyTo(point);
        if (double.IsFinite(point.Value))
        {
            _penalty.Subtract(point, _strength);
        }
    }
}
