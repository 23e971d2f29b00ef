using Hawkline.Estimation.Uncertainty;
using Hawkline.Intensity;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Likelihood;

/// <summary>The covariance of the estimates at the top of a <see cref="FitProblem"/>.</summary>
internal static class SummitErrors
{
    /// <summary>One for each of the problem's parts, from a point that has been evaluated.</summary>
    public static TypeErrors[] Of(FitData data, FitProblem problem, SmoothPoint point, StandardErrors kind, Machine machine)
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

        double[]? pairs = kind == StandardErrors.Sandwich ? ScorePairs(data, problem, x, machine) : null;
        var covariance = new Covariance(point.Information, free, pairs, machine.Cancellation);
        return Array.ConvertAll(problem.Parts, part => new TypeErrors(
            covariance,
            problem.Size,
            part.Variables,
            [.. part.Low.Zip(part.High, (low, high) => low == high)]
        ));
    }

    /// <summary>Each batch ends at a stopping time, so under the true model the batches' gradients are uncorrelated.</summary>
    private static double[] ScorePairs(FitData data, FitProblem problem, double[] x, Machine machine)
    {
        double[] pairs = new double[problem.Size * problem.Size];
        foreach (TargetPart part in problem.Parts)
        {
            int steps = Math.Max(1, part.Likelihood.Timeline.Steps / Covariance.Batches(part.Events));
            Timeline batches = TimelineBuilder.Build(data.Episodes, data.Sources, part.Groups, part.Type, data.Changes, steps);
            new TargetPart(data, part.Type, batches, machine).Likelihood.SegmentGradients(part.Parameters(x), gradient =>
            {
                for (int row = 0; row < gradient.Length; row++)
                {
                    for (int column = 0; column < gradient.Length; column++)
                    {
                        pairs[(part.Variables[row] * problem.Size) + part.Variables[column]] += gradient[row] * gradient[column];
                    }
                }
            });
        }

        return pairs;
    }
}
