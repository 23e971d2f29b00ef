using Hawkline.Studies.Definition;
using Hawkline.Studies.Running;
using Hawkline.Studies.Storage;
using Hawkline.Text;

namespace Hawkline.Studies.Slurm;

/// <summary>Packs consecutive tasks into jobs, so that a scheduler is not flooded with ones that end in seconds.</summary>
internal static class JobPacking
{
    private const double UsualLength = 600;

    /// <summary>The estimate is rough, so a job is planned to use only this share of its time limit.</summary>
    private const double ShareOfLimit = 0.25;

    public static TaskState[][] Pack(IReadOnlyList<TaskState> tasks, CostModel costs, SlurmSettings settings)
    {
        double[] seconds = [.. tasks.Select(costs.Seconds)];
        double limit = SlurmSettings.SecondsIn(settings.Time) is > 0 and double set ? set : double.PositiveInfinity,
            length = settings.Cpus * (settings.JobLength ?? Math.Min(UsualLength, ShareOfLimit * limit));
        for (length = Math.Max(length, seconds.Sum() / settings.MostJobs); ; length *= 1.05)
        {
            List<List<TaskState>> jobs = [];
            double filled = double.PositiveInfinity;
            foreach ((TaskState task, double cost) in tasks.Zip(seconds))
            {
                if (filled + cost > length)
                {
                    jobs.Add([]);
                    filled = 0;
                }

                jobs[^1].Add(task);
                filled += cost;
            }

            if (jobs.Count <= settings.MostJobs)
            {
                return [.. jobs.Select(job => job.ToArray())];
            }
        }
    }

    /// <summary>What the estimates say against the limits.</summary>
    public static IEnumerable<string> Warnings(TaskState[][] jobs, CostModel costs, SlurmSettings settings)
    {
        double longest = jobs.Select(job => job.Sum(costs.Seconds) / settings.Cpus).DefaultIfEmpty().Max();
        if (SlurmSettings.SecondsIn(settings.Time) is > 0 and double limit && longest > limit)
        {
            yield return $"a job may need {TimeText.Duration(longest)}, which is over its time limit. "
                + "Raise the limit, or run the study again afterwards: finished fits are kept.";
        }

        long largest = jobs.SelectMany(job => job).Select(state => costs.Bytes(state.Task)).DefaultIfEmpty().Max();
        if (settings.Memory is { } memory && SlurmSettings.BytesIn(memory) is > 0 and long bytes && largest > bytes)
        {
            yield return $"a task may need {Words.Count(largest >> 20)} MB, which is over a job's memory of {memory}. Raise that.";
        }
    }
}
