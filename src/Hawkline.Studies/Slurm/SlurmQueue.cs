using Hawkline.Studies.Storage;
using Hawkline.Text;

namespace Hawkline.Studies.Slurm;

/// <summary>Asks Slurm for a folder's jobs. A busy controller often times out, so a failure is not taken for an empty queue.</summary>
internal sealed class SlurmQueue(StudyFolder folder, Action<string>? onWaiting, CancellationToken cancellation)
{
    private static readonly TimeSpan BeforeSubmitting = TimeSpan.FromSeconds(7),
        WhileWaiting = TimeSpan.FromHours(1),
        LongestPause = TimeSpan.FromMinutes(1),
        LongestCall = TimeSpan.FromMinutes(2);

    /// <summary>Runs squeue with these arguments, unless a test stands in for it.</summary>
    public Func<string[], string> Squeue { get; init; } =
        arguments => SlurmTools.Call("squeue", arguments, cancellation, LongestCall);

    /// <summary>Sleeps, unless a test stands in for it.</summary>
    public Action<TimeSpan> Pause { get; init; } = time => cancellation.WaitHandle.WaitOne(time);

    /// <summary>The jobs that have not ended. Without an answer, nothing may be submitted.</summary>
    public QueuedJob[] Jobs() =>
        Ask(BeforeSubmitting, "Nothing was submitted, since earlier jobs may still be there. Run this again later.");

    /// <summary>The same from one attempt. None where there is no Slurm, as where the folder was copied to, and null if it fails.</summary>
    public QueuedJob[]? JobsIfKnown(Action<string> note)
    {
        try
        {
            return Read();
        }
        catch (JobFailedException fault) when (SlurmTools.IsMissing(fault))
        {
            return [];
        }
        catch (JobFailedException fault)
        {
            note($"{fault.Message} Jobs of this study may still wait or run.");
            return null;
        }
    }

    /// <summary>Returns once every job has ended. It tells of held jobs, which would otherwise keep it waiting with no sign.</summary>
    /// <param name="told">The jobs as the user last heard of them.</param>
    public void Wait(QueuedJob[] told)
    {
        const string Mend = "The jobs were left as they are. Run this again to go on waiting.";
        for (TimeSpan pause = TimeSpan.FromSeconds(1); Ask(WhileWaiting, Mend) is [_, ..] jobs; pause = Longer(pause, 1.1))
        {
            foreach (string hold in QueuedJob.Holds(jobs).Except(QueuedJob.Holds(told)))
            {
                onWaiting?.Invoke(hold);
            }

            told = jobs;
            Pause(pause);
        }
    }

    private static TimeSpan Longer(TimeSpan pause, double factor) => factor * pause < LongestPause ? factor * pause : LongestPause;

    /// <summary>Tries again until the pauses add up to the patience.</summary>
    private QueuedJob[] Ask(TimeSpan patience, string mend)
    {
        for (TimeSpan paused = TimeSpan.Zero, pause = TimeSpan.FromSeconds(1); ; paused += pause, pause = Longer(pause, 2))
        {
            try
            {
                return Read();
            }
            catch (JobFailedException fault) when (!SlurmTools.IsMissing(fault))
            {
                if (paused >= patience)
                {
                    throw new JobFailedException($"{fault.Message} {mend}");
                }

                if (paused == TimeSpan.Zero)
                {
                    onWaiting?.Invoke($"{fault.Message} Trying again for {TimeText.Duration(patience.TotalSeconds)}.");
                }

                Pause(pause);
            }
        }
    }

    /// <summary>Asks each cluster that has had a submission, and so none for a folder without one.</summary>
    private QueuedJob[] Read()
    {
        // No states are named. A list would have to match each job's flags too, while the default has every job that has not ended.
        string[] arguments = ["--noheader", "--all", "--array", $"--user={Environment.UserName}", $"--format={QueuedJob.Format}"];
        return
        [
            .. (Directory.Exists(folder.Jobs) ? Directory.GetDirectories(folder.Jobs) : [])
                .GroupBy(SlurmExecutor.ClustersOf, home => Path.GetFileName(home))
                .SelectMany(submissions =>
                    Squeue([.. arguments, .. SlurmTools.ClusterOption(submissions.Key)])
                        .Split('\n', StringSplitOptions.TrimEntries)
                        .Select(QueuedJob.Parse)
                        .OfType<QueuedJob>()
                        .Where(job => submissions.Contains(job.Submission))
                ),
        ];
    }
}
