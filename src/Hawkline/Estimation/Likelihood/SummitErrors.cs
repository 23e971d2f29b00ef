using Hawkline.Estimation.Uncertainty;
using Hawkline.Intensity;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Likelihood;

/// <summary>The covariance of the estimates at the top of a <see cref="FitProblem"/>.</summary>
internal static class SummitErrors
{
    /// <summary>One for each of the problem's parts, from a point that has been evaluated.</summary>
    public static TypeErrors[] Of(FitData data, FitProblem problem, SmoothPoint point, StandardErrors kind, Execution execution)
    {
        double[] x = point.X;
        bool[] free = new bool[problem.Size];
        foreach (TargetPart part in problem.Parts)
        {
            foreach ((int index, int variable) in part.Variables.Index())
            {
                free[variable] = x[variable] > part.Low[index] && x[variable] < part.High[index];
            }
        }

        var covariance = Covariance.Of(kind, point.Information, free, ScorePairs(data, problem, x, execution), execution.Cancellation);
        return Array.ConvertAll(problem.Parts, part => new TypeErrors(
            covariance,
            problem.Size,
            part.Variables,
            [.. part.Low.Zip(part.High, (low, high) => low == high)]
        ));
    }

    /// <summary>
    /// Each batch ends at a stopping time, so under the true model the batches' gradients are uncorrelated. The pass may wait until
    /// all types are fitted, so it keeps none of the problem's timelines.
    /// </summary>
    private static Func<double[]> ScorePairs(FitData data, FitProblem problem, double[] x, Execution execution)
    {
        int size = problem.Size;
        (int Type, int[] Variables, double[] Parameters, int Steps)[] parts = Array.ConvertAll(problem.Parts, part =>
            (part.Type, part.Variables, part.Parameters(x), data.Changes is null ? part.Events : part.Likelihood.Timeline.Steps)
        );
        return () =>
        {
            double[] pairs = new double[size * size];
            foreach ((int type, int[] variables, double[] parameters, int allSteps) in parts)
            {
                int steps = Math.Max(1, allSteps / Covariance.Batches(data.Counts[type]));
                Timeline batches = TimelineBuilder.Build(data.Episodes, data.Sources, data.GroupsOf(type), type, data.Changes, steps);
                new TargetPart(data, type, batches, execution).Likelihood.SegmentGradients(parameters, gradient =>
                {
                    for (int row = 0; row < gradient.Length; row++)
                    {
                        for (int column = 0; column < gradient.Length; column++)
                        {
                            pairs[(variables[row] * size) + variables[column]] += gradient[row] * gradient[column];
                        }
                    }
                });
            }

            return pairs;
        };
    }
}
