using System.Diagnostics;
using Hawkline.Numerics;
using Hawkline.Studies.Definition;
using Hawkline.Studies.Storage;

namespace Hawkline.Studies.Running;

/// <summary>Runs tasks on this machine's cores. A job on a cluster runs its own tasks in the same way.</summary>
internal static class LocalExecutor
{
    private const int LongestBatch = 32;

    /// <summary>Runs the tasks that have work, and leaves their cost in the folder.</summary>
    public static void Run(
        StudyFolder folder,
        StudyDefinition study,
        IEnumerable<TaskState> states,
        MemoryBudget budget,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        TaskState[] tasks = [.. states.Where(state => state.HasWork)];
        if (tasks.Length == 0)
        {
            return;
        }

        var costs = new CostModel(study, []);
        List<TaskState[]> batches = Batches(tasks, execution.Threads);
        double total = tasks.Sum(costs.Formula),
            done = 0;
        (Timing timing, Lock gate) = (new Timing(0, 0), new Lock());
        void RunBatch(TaskState[] batch, Execution share)
        {
            var runner = new TaskRunner(folder, study, share);
            foreach (TaskState task in batch)
            {
                long start = Stopwatch.GetTimestamp();
                bool succeeded = runner.Run(task.Task);
                double seconds = share.Threads * Stopwatch.GetElapsedTime(start).TotalSeconds;
                lock (gate)
                {
                    timing = succeeded ? new Timing(timing.Estimated + costs.Formula(task), timing.Measured + seconds) : timing;
                    done += costs.Formula(task);
                    progress?.Report(new WorkProgress("running tasks", total > 0 ? Math.Min(1, done / total) : 1));
                }
            }
        }

        execution.For(batches.Count, (at, _) =>
        {
            // A task takes the cores that too few tasks, or too little memory, would leave idle.
            long need = batches[at].Max(task => costs.Bytes(task.Task));
            int atOnce = (int)Math.Clamp(budget.Bytes / need, 1, Math.Min(batches.Count, execution.Threads));
            budget.Run(need, () => RunBatch(batches[at], execution with { Threads = execution.Threads / atOnce }), execution.Cancellation);
        });
        StoredJson.Write(Path.Combine(folder.Timings, $"{Guid.NewGuid():N}.json"), timing);
    }

    /// <summary>
    /// Consecutive days go to one thread, so that a day that was read to score the previous one's models need not be read again.
    /// Batches shorten towards the end, so that the threads finish together.
    /// </summary>
    private static List<TaskState[]> Batches(TaskState[] tasks, int threads)
    {
        List<TaskState[]> batches = [];
        for (int at = 0; at < tasks.Length; at += batches[^1].Length)
        {
            int left = tasks.Length - at;
            batches.Add(tasks[at..(at + (threads == 1 ? left : Math.Clamp(left / (3 * threads), 1, LongestBatch)))]);
        }

        return batches;
    }
}
