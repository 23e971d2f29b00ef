using Hawkline.Numerics;
using Hawkline.Studies.Definition;

namespace Hawkline.Studies.Storage;

/// <summary>How far a task has come.</summary>
/// <param name="Task">Its input's place in the study.</param>
/// <param name="Fits">The models that a run would fit: those that are missing, and those whose failure may have passed.</param>
/// <param name="Branching">The same for branching estimates.</param>
/// <param name="Next">The same for scores on the next day.</param>
/// <param name="IsLeft">Whether any result is missing.</param>
/// <param name="Failures">The models and estimates that failed, and why.</param>
internal sealed record TaskState(int Task, int[] Fits, int[] Branching, int[] Next, bool IsLeft, (string Name, string Error)[] Failures)
{
    public bool HasWork => Fits.Length + Branching.Length + Next.Length > 0;

    public string Status =>
        IsLeft ? "left"
        : Failures.Length > 0 ? "failed"
        : "done";

    /// <summary>The state of every task. Without a folder, nothing is done.</summary>
    public static TaskState[] OfAll(StudyFolder? folder, StudyDefinition study, Execution execution, IProgress<WorkProgress>? progress)
    {
        var states = new TaskState[study.Inputs.Length];
        int[] models = [.. Enumerable.Range(0, study.Models.Length)],
            estimates = [.. Enumerable.Range(0, study.Branching.Length)];
        int done = 0;
        execution.For(states.Length, (task, _) =>
        {
            states[task] = folder is null
                ? new TaskState(task, models, estimates, study.NextOf(task) is null ? [] : models, IsLeft: true, [])
                : new TaskResults(folder, study, task).State(study);
            progress?.Report(new WorkProgress("looking for results", (double)Interlocked.Increment(ref done) / states.Length));
        });
        return states;
    }
}
