using Hawkline.Estimation.Objectives;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Results;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Events;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Methods;

/// <summary>Fits the targets side by side. Each is a job of its own, unless they share a decay.</summary>
internal static class TargetJobs
{
    /// <summary>Fits one job's targets with the threads that it is given, and reports the share that is done.</summary>
    public delegate IEnumerable<TargetEstimate> Fit(ParameterMap[] maps, Execution execution, Action<double> report);

    /// <param name="data">The spec and its data.</param>
    /// <param name="fit">The method.</param>
    /// <param name="execution">The threads of all jobs.</param>
    /// <param name="progress">Told the mean of the jobs' shares.</param>
    /// <param name="jobs">The types of each job, if the method groups them itself.</param>
    /// <param name="holdsRows">Whether each job makes arrays as long as the data, so that on long data they must take turns.</param>
    /// <returns>In the order of the types.</returns>
    public static TargetEstimate[] Run(
        FitData data,
        Fit fit,
        Execution execution,
        IProgress<WorkProgress>? progress,
        int[][]? jobs = null,
        bool holdsRows = true
    )
    {
        int[] types = [.. Enumerable.Range(0, data.Types.Length)];
        jobs ??= data.Spec.SharesAcrossTargets ? [types] : [.. types.OrderByDescending(type => data.Counts[type]).Chunk(1)];
        (Execution across, Execution within) = execution.SharedAmongTypes(jobs.Length, holdsRows ? Episodes.Rows(data.Episodes) : 0);
        (var estimates, double[] done) = (new TargetEstimate[types.Length], new double[jobs.Length]);
        execution.Cancellation.ThrowIfCancellationRequested();
        progress?.Report(new WorkProgress("fitting", 0));
        across.For(jobs.Length, (job, _) =>
        {
            void Report(double share)
            {
                done[job] = share;
                progress?.Report(new WorkProgress("fitting", done.Average()));
            }

            foreach (TargetEstimate estimate in fit(Array.ConvertAll(jobs[job], type => new ParameterMap(data, type)), within, Report))
            {
                estimates[estimate.Map.Target] = estimate;
            }

            Report(1);
        });
        return estimates;
    }

    /// <summary>The estimates at a maximum of a likelihood, with their errors.</summary>
    public static IEnumerable<TargetEstimate> AtMaximum<T>(
        JointProblem<T> problem,
        double[][] points,
        bool converged,
        FitOptions options,
        Execution execution,
        Evaluation? last = null
    )
        where T : LogLikelihood =>
        Inference
            .At(problem, points, options.Errors, last, execution.Cancellation)
            .Select((errors, target) => new TargetEstimate(problem.Targets[target].Map, points[target], converged, errors));
}
