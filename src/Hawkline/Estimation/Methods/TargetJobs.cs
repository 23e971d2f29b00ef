using Hawkline.Estimation.Objectives;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Penalties;
using Hawkline.Estimation.Results;
using Hawkline.Estimation.Symmetry;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Events;
using Hawkline.Models;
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
    /// <returns>In the order of the types. A mirrored fit leaves out the second type of each pair.</returns>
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
        if (data.Spec.Images is { } mirror)
        {
            jobs = [.. jobs.Select(job => Array.FindAll(job, type => mirror.IsFitted(data.Types[type]))).Where(job => job.Length > 0)];
            Array.ForEach(types, type => SharedCoordinates.Check(new ParameterMap(data, type)));
        }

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
        return [.. estimates.OfType<TargetEstimate>()];
    }

    /// <summary>The estimates at a maximum of a likelihood, with their errors. A penalty or a symmetry moves them on from there.</summary>
    public static IEnumerable<TargetEstimate> AtMaximum<T>(
        JointProblem<T> problem,
        double[][] points,
        bool converged,
        FitOptions options,
        Execution execution,
        Evaluation? last = null
    )
        where T : LogLikelihood
    {
        PenaltyPlan? plan = options.Penalty?.Structure == problem.Targets[0].Map.Data.Spec.Structure ? options.Penalty : null;
        int[]?[] ties = Array.ConvertAll(problem.Targets, target => SharedCoordinates.Of(target.Map));
        return plan is null && Array.TrueForAll(ties, each => each is null)
            ? Inference
                .At(problem, points, options.Errors, last, execution.Cancellation)
                .Select((errors, target) => new TargetEstimate(problem.Targets[target].Map, points[target], converged, errors))
            : Constrained(new JointProblem<T>(problem.Targets, execution with { Threads = 1 }, ties), points, plan, options, execution);
    }

    /// <summary>Each strength starts from the maximum at the one before. A path of several is only scored, and needs no errors.</summary>
    private static IEnumerable<TargetEstimate> Constrained<T>(
        JointProblem<T> problem,
        double[][] points,
        PenaltyPlan? plan,
        FitOptions options,
        Execution execution
    )
        where T : LogLikelihood
    {
        ParameterMap[] maps = Array.ConvertAll(problem.Targets, target => target.Map);
        double[][] Normalised(double[] joint)
        {
            double[][] own = problem.Split(joint);
            Array.ForEach([.. maps.Zip(own)], each => each.First.Normalise(each.Second));
            return own;
        }

        double[] x = problem.Join(points);
        var penalised = new PenalisedProblem<T>(problem, plan?.Kind, x);
        double[][][] path = [.. (plan?.Strengths ?? [0]).Select(strength => Normalised(x = penalised.Approach(x, strength)))];
        if (path.Length > 1)
        {
            return maps.Select((map, at) => new TargetEstimate(map, path[^1][at], true) { Path = Array.ConvertAll(path, all => all[at]) });
        }

        Optimum optimum = penalised.Finish(x);
        points = Normalised(optimum.X);
        (Evaluation last, Prior prior) = penalised.At(problem.Join(points));
        PenaltySummary? summary =
            plan is null ? null : new(plan.Kind, plan.Strengths[0], penalised.EffectiveParameters(last, prior, execution.Cancellation));
        return Inference
            .At(problem, points, options.Errors, last, execution.Cancellation, prior)
            .Select(
                (errors, at) => new TargetEstimate(maps[at], points[at], optimum.Converged, errors) { Penalty = at == 0 ? summary : null }
            );
    }
}
