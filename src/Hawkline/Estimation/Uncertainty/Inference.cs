using Hawkline.Estimation.Objectives;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Uncertainty;

/// <summary>The one route from a maximum of the likelihood to standard errors, whichever back end evaluates it.</summary>
internal static class Inference
{
    /// <summary>
    /// Each target's errors, or nulls if none are asked for. A coordinate that is held, or at a bound, is taken as known.
    /// </summary>
    /// <param name="problem">The likelihood.</param>
    /// <param name="points">Each target's coordinates at the maximum.</param>
    /// <param name="kind">Which errors.</param>
    /// <param name="last">The solver's last evaluation with the exact Hessian, which saves a pass if it is at those points.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="prior">A penalty, which <paramref name="last"/> then includes.</param>
    public static ParameterErrors?[] At<T>(
        JointProblem<T> problem,
        double[][] points,
        StandardErrors kind,
        Evaluation? last,
        CancellationToken cancellation,
        Prior? prior = null
    )
        where T : LogLikelihood
    {
        if (kind == StandardErrors.None)
        {
            return new ParameterErrors?[points.Length];
        }

        double[] x = problem.Join(points);
        if (last is null || !last.X.SequenceEqual(x))
        {
            x.CopyTo((last = new Evaluation(problem.Size)).X, 0);
            problem.Evaluate(last);
        }

        Func<double[]>[] products =
            kind == StandardErrors.Observed ? [] : [.. problem.Targets.Zip(points, (target, own) => target.GradientProducts(own))];
        Func<double[]> sum = Sum(products, problem.Variables, problem.Shares, problem.Size, prior);
        var covariance = Covariance.Of(kind, last.Information, Free(problem, x, prior), sum, cancellation);
        return
        [
            .. points.Select(
                (own, at) => new ParameterErrors(problem.Targets[at].Map, own, problem.Variables[at], covariance, prior?.IsRemoved)
            ),
        ];
    }

    /// <summary>The variables that are not taken as known.</summary>
    public static bool[] Free<T>(JointProblem<T> problem, double[] x, Prior? prior)
        where T : LogLikelihood
    {
        bool[] free = new bool[problem.Size];
        foreach ((T target, int[] variables) in problem.Targets.Zip(problem.Variables))
        {
            foreach ((int index, int variable) in variables.Index().Where(each => each.Item >= 0 && prior?.IsRemoved[each.Item] != true))
            {
                free[variable] = target.HasGradient(index) && target.Map.Coordinates[index].IsInterior(x[variable]);
            }
        }

        return free;
    }

    /// <summary>It does not hold the problem, whose arrays are as long as the data.</summary>
    private static Func<double[]> Sum(Func<double[]>[] products, int[][] variables, double[] shares, int size, Prior? prior) =>
        () =>
        {
            double[] sum = new double[size * size];
            foreach ((Func<double[]> ofTarget, int[] own, double share) in products.Zip(variables, shares))
            {
                Spans.ScatterMatrix(share == 1 ? ofTarget() : Array.ConvertAll(ofTarget(), each => share * each), own, sum, size);
            }

            prior?.AddCurvature(sum);
            return sum;
        };
}

/// <summary>What a penalty means for standard errors.</summary>
/// <param name="IsRemoved">The variables that the lasso has set to zero.</param>
/// <param name="AddCurvature">
/// Adds its Hessian S to a matrix. The sandwich is then (A + S)⁻¹ (B + S) (A + S)⁻¹, or under a true model the posterior's (A + S)⁻¹.
/// </param>
internal sealed record Prior(bool[] IsRemoved, Action<double[]> AddCurvature);
