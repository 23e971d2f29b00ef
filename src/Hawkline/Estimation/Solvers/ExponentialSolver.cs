using Hawkline.Estimation.Objectives.Exponential;
using Hawkline.Intensity.Exponential;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Solvers;

/// <summary>Maximises an <see cref="ExponentialProblem"/> from a point, by Newton's method or by EM.</summary>
internal sealed class ExponentialSolver(ExponentialProblem problem, bool em)
{
    /// <summary>The most passes of a last maximisation.</summary>
    private const int MostPasses = 300;

    private readonly Func<double[], double, int, StopRule?, Optimum> _maximise = em
        ? new ExpectationMaximisation(problem).Maximise
        : new NewtonAscent(problem.Size, problem.Evaluate).Maximise;

    public ExponentialProblem Problem => problem;

    /// <summary>Runs Newton's method on several targets in step, so that one pass serves a step of each.</summary>
    /// <returns>For each problem, its maximum and its evaluation there.</returns>
    public static (Optimum Optimum, Evaluation Last)[] MaximiseTogether(CommonLikelihoods common, double[][] starts, Action<double> report)
    {
        NewtonAscent[] solvers = Array.ConvertAll(common.Problems, each => new NewtonAscent(each.Size, each.Evaluate));
        List<(ExponentialProblem Problem, IEnumerator<Evaluation> Trials)> running =
        [
            .. common.Problems.Select((each, at) => (each, solvers[at].Trials(starts[at], FullAccuracy(each), MostPasses).GetEnumerator())),
        ];
        for (int pass = 0; (running = running.FindAll(each => each.Trials.MoveNext())).Count > 0; pass++)
        {
            common.Evaluate([.. running.Select(each => (each.Problem, each.Trials.Current))], Derivatives.Second);
            report(pass / (pass + 5.0));
        }

        return Array.ConvertAll(solvers, solver => (solver.Optimum, solver.Current));
    }

    /// <summary>The start is first brought within the bounds.</summary>
    public Optimum Maximise(double[] start, double tolerance, int mostPasses, StopRule? stop = null) =>
        _maximise(problem.Join(problem.Split(start)), tolerance, mostPasses, stop);

    /// <summary>Maximises to the accuracy that rounding allows.</summary>
    public Optimum Finish(double[] start) => Maximise(start, FullAccuracy(problem), MostPasses);

    private static double FullAccuracy(ExponentialProblem problem) => 1e-8 + (1e-13 * problem.Events);
}
