using System.Diagnostics;
using Hawkline.Cli.Studies.Definition;
using Hawkline.Cli.Studies.Storage;
using Hawkline.Numerics;

namespace Hawkline.Cli.Studies.Running;

/// <summary>Runs tasks on this machine's cores. A job on a cluster runs its own tasks in the same way.</summary>
internal static class LocalExecutor
{
    private const int LongestStreak = 32;

    /// <summary>Runs the tasks that have work, and leaves their cost in the folder.</summary>
    public static void Run(
        StudyFolder folder,
        Study study,
        IEnumerable<TaskState> states,
        MemoryBudget budget,
        Execution execution,
        IProgress<WorkProgress> progress
    )
    {
        TaskState[] tasks = [.. states.Where(state => state.HasWork)];
        if (tasks.Length == 0)
        {
            return;
        }

        var costs = new CostModel(study, []);
        List<TaskState[]> streaks = Streaks(tasks, execution.Threads);
        double total = tasks.Sum(costs.Formula),
            done = 0;
        (Timing timing, Lock gate) = (new Timing(0, 0), new Lock());
        void RunStreak(TaskState[] streak, Execution share)
        {
            var runner = new TaskRunner(folder, study, share);
            foreach (TaskState task in streak)
            {
                long start = Stopwatch.GetTimestamp();
                bool sound = runner.Run(task.Task);
                double seconds = share.Threads * Stopwatch.GetElapsedTime(start).TotalSeconds;
                lock (gate)
                {
                    timing = sound ? new Timing(timing.Estimated + costs.Formula(task), timing.Measured + seconds) : timing;
                    done += costs.Formula(task);
                    progress.Report(new WorkProgress("running tasks", total > 0 ? Math.Min(1, done / total) : 1));
                }
            }
        }

        execution.For(streaks.Count, (at, _) =>
        {
            // A task takes the cores that too few tasks, or too little memory, would leave idle.
            long need = streaks[at].Max(task => costs.Bytes(task.Task));
            int atOnce = (int)Math.Clamp(budget.Bytes / need, 1, Math.Min(streaks.Count, execution.Threads));
            budget.Run(need, () => RunStreak(streaks[at], execution with { Threads = execution.Threads / atOnce }), execution.Cancellation);
        });
        StoredJson.Write(Path.Combine(folder.Timings, $"{Guid.NewGuid():N}.json"), timing);
    }

    /// <summary>
    /// Consecutive days go to one thread, so that a day that was read to score the previous one's models need not be read again.
    /// Streaks shorten towards the end, so that the threads finish together.
    /// </summary>
    private static List<TaskState[]> Streaks(TaskState[] tasks, int threads)
    {
        List<TaskState[]> streaks = [];
        for (int at = 0; at < tasks.Length; at += streaks[^1].Length)
        {
            int left = tasks.Length - at;
            streaks.Add(tasks[at..(at + (threads == 1 ? left : Math.Clamp(left / (3 * threads), 1, LongestStreak)))]);
        }

        return streaks;
    }
}
