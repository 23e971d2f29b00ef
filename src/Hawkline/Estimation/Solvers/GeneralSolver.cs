using Hawkline.Estimation.Objectives;
using Hawkline.Estimation.Objectives.General;
using Hawkline.Estimation.Parameters;
using Hawkline.Models.Parameters;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Solvers;

/// <summary>Newton's method on the likelihood of any spec.</summary>
internal static class GeneralSolver
{
    private const int MostPasses = 60;

    /// <summary>Maximises one target by quasi-Newton steps, in every coordinate that has a gradient.</summary>
    /// <param name="likelihood">The target.</param>
    /// <param name="start">The first point.</param>
    /// <param name="tolerance">In log-likelihood.</param>
    /// <param name="passes">The most evaluations.</param>
    /// <param name="moves">If given, only the coordinates that pass move.</param>
    /// <param name="stop">Can end it early.</param>
    public static Optimum Maximise(
        this GeneralLikelihood likelihood,
        double[] start,
        double tolerance,
        int passes,
        Func<int, bool>? moves = null,
        StopRule? stop = null
    )
    {
        var newton = new NewtonAscent(likelihood.Map.Size, likelihood.QuasiNewton(moves));

        // Under a link, many steps fail early at an event with no intensity, and cost little.
        passes *= likelihood.Map.LinkPart is null ? 1 : 2;
        Optimum optimum = newton.Maximise(start, tolerance, passes, stop);
        return double.IsFinite(optimum.Value) || likelihood.Map.LinkPart is null
            ? optimum
            : newton.Maximise(likelihood.Feasible(start), tolerance, passes, stop);
    }

    /// <summary>
    /// A point near this one at which every event has some intensity. Under a link, the negative weights shrink until it does, and if the
    /// spec holds some, the baseline then rises.
    /// </summary>
    public static double[] Feasible(this GeneralLikelihood likelihood, double[] start)
    {
        (ParameterMap map, double[] x) = (likelihood.Map, [.. start]);
        for (double share = 0.004; map.LinkPart is not null && share < 1e40 && !double.IsFinite(likelihood.Value(x)); share *= 3)
        {
            foreach ((int index, Coordinate each) in map.Coordinates.Index().Where(each => each.Item.IsLinear))
            {
                x[index] =
                    each.Part == 0 ? each.Clamp(share > 100 ? 2 * Math.Max(x[index], each.Start) : x[index])
                    : start[index] < 0 ? start[index] / (1 + share)
                    : x[index];
            }
        }

        return x;
    }

    /// <summary>The same for all the targets together.</summary>
    public static Optimum Maximise(this JointProblem<GeneralLikelihood> problem, double[] start, double tolerance, int passes = MostPasses)
    {
        Action<Evaluation>[] evaluators = Array.ConvertAll(problem.Targets, target => target.QuasiNewton());
        return new NewtonAscent(problem.Size, point => problem.Evaluate(point, (target, own) => evaluators[target](own))).Maximise(
            start,
            tolerance,
            passes
        );
    }

    /// <summary>Takes the last steps by the exact Hessian, and gives the evaluation at their end too.</summary>
    public static (Optimum Optimum, Evaluation Last) Finish(this JointProblem<GeneralLikelihood> problem, double[] start)
    {
        const double Tolerance = 1e-6;
        var exact = new NewtonAscent(problem.Size, problem.Evaluate);
        Optimum optimum = exact.Maximise(start, Tolerance, MostPasses);
        if (!optimum.Converged && optimum.Passes == MostPasses)
        {
            optimum = exact.Maximise(problem.Maximise(optimum.X, Tolerance, 200).X, Tolerance, MostPasses);
        }

        // At a kink the gradient predicts a gain that no step can make, so there a solver that stalls has converged.
        return (
            optimum with
            {
                Converged = optimum.Converged || (problem.Targets[0].HasKinks && optimum.Passes < MostPasses),
            },
            exact.Current
        );
    }
}
