using System.Globalization;
using Hawkline.Studies.Definition;
using Hawkline.Studies.Storage;
using Hawkline.Text;

namespace Hawkline.Studies.Slurm;

/// <summary>
/// A job of this folder that has not ended. Jobs are known by their names, which are settled before they are submitted, so a run
/// that is killed while it submits loses track of none.
/// </summary>
/// <param name="Submission">The submission's folder.</param>
/// <param name="Id">Slurm's number for the job, or for its whole array.</param>
/// <param name="Job">Its place in the submission. Null for the job that gathers.</param>
/// <param name="IsHeld">Whether it will not start until someone releases it.</param>
internal sealed record QueuedJob(string Submission, string Id, int? Job, bool IsHeld)
{
    /// <summary>For squeue: the array's number, the index, the name, the state and the reason.</summary>
    public const string Format = "%F-%K-%j-%T-%r";

    /// <summary>The states in which a job makes no more results. In any other, known or not, it still may.</summary>
    private static readonly string[] Ended =
    [
        "BOOT_FAIL",
        "CANCELLED",
        "COMPLETED",
        "DEADLINE",
        "FAILED",
        "NODE_FAIL",
        "OUT_OF_MEMORY",
        "PREEMPTED",
        "REVOKED",
        "STAGE_OUT",
        "TIMEOUT",
    ];

    /// <summary>The name of the array that starts at this job, or of the job that gathers.</summary>
    public static string Name(string submission, int? first) => $"hawkline-{submission}-{(first is { } job ? Words.Exact(job) : "gather")}";

    /// <summary>A line of squeue in <see cref="Format"/>. Null for a job that has ended, or is not Hawkline's.</summary>
    public static QueuedJob? Parse(string line) =>
        line.Split('-') is [string id, string index, "hawkline", string submission, string first, .. string[] status]
        && !HasEnded(status)
            ? new QueuedJob(submission, id, Number(first) + Number(index), status.Any(MeansHeld))
            : null;

    /// <summary>A note for each array or job that is held.</summary>
    public static string[] Holds(IEnumerable<QueuedJob> jobs) =>
        [
            .. jobs.Where(job => job.IsHeld)
                .Select(job => job.Id)
                .Distinct()
                .Select(id => $"Slurm holds job {id}, or part of it. Use 'scontrol release {id}', or cancel it and run again."),
        ];

    /// <summary>The tasks whose every result one of the jobs is to make.</summary>
    public static HashSet<int> Cover(IEnumerable<QueuedJob> jobs, StudyFolder folder, StudyDefinition study)
    {
        HashSet<string> coming = [];
        foreach (IGrouping<string, QueuedJob> group in jobs.Where(job => job.Job is not null).GroupBy(job => job.Submission))
        {
            if (StoredJson.Read<Submission>(Storage.Submission.FileIn(folder, group.Key)) is { } submission)
            {
                coming.UnionWith(
                    group.SelectMany(job => submission.Jobs[job.Job!.Value]).SelectMany(task => Digests(submission.Study, task))
                );
            }
        }

        return coming.Count == 0 ? [] : [.. study.Tasks.Where(task => Digests(study, task).All(coming.Contains))];
    }

    private static IEnumerable<string> Digests(StudyDefinition study, int task) => new TaskKeys(study, task).All.Select(key => key.Digest);

    /// <summary>A job that was put back on hold also shows as completing at first.</summary>
    private static bool HasEnded(string[] status) =>
        status is [string state, ..] && (Ended.Contains(state) || (state == "COMPLETING" && !status.Any(MeansHeld)));

    private static bool MeansHeld(string status) =>
        status is "SPECIAL_EXIT" or "REQUEUE_HOLD" or "RESV_DEL_HOLD" || status.Contains("held", StringComparison.OrdinalIgnoreCase);

    private static int? Number(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : null;
}
