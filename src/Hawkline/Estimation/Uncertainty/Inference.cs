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
    public static ParameterErrors?[] At<T>(
        JointProblem<T> problem,
        double[][] points,
        StandardErrors kind,
        Evaluation? last,
        CancellationToken cancellation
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

        bool[] free = new bool[problem.Size];
        foreach ((T target, int[] variables) in problem.Targets.Zip(problem.Variables))
        {
            foreach ((int index, int variable) in variables.Index())
            {
                free[variable] = target.HasGradient(index) && target.Map.Coordinates[index].IsInterior(x[variable]);
            }
        }

        Func<double[]>[] products =
            kind == StandardErrors.Observed ? [] : [.. problem.Targets.Zip(points, (target, own) => target.GradientProducts(own))];
        var covariance = Covariance.Of(kind, last.Information, free, Sum(products, problem.Variables, problem.Size), cancellation);
        return
        [
            .. points.Select((own, target) => new ParameterErrors(problem.Targets[target].Map, own, problem.Variables[target], covariance)),
        ];
    }

    /// <summary>It does not hold the problem, whose arrays are as long as the data.</summary>
    private static Func<double[]> Sum(Func<double[]>[] products, int[][] variables, int size) =>
        () =>
        {
            double[] sum = new double[size * size];
            foreach ((Func<double[]> ofTarget, int[] own) in products.Zip(variables))
            {
                Spans.ScatterMatrix(ofTarget(), own, sum, size);
            }

            return sum;
        };
}
