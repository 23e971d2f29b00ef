using System.Globalization;
using Hawkline.Cli.Studies.Definition;
using Hawkline.Cli.Studies.Storage;
using Hawkline.Text;

namespace Hawkline.Cli.Studies.Slurm;

/// <summary>
/// A job of this folder that waits or runs. Jobs are known by their names, which are settled before they are submitted, so a run
/// that is killed while it submits loses track of none.
/// </summary>
/// <param name="Submission">The submission's folder.</param>
/// <param name="Id">Slurm's number for the job, or for its whole array.</param>
/// <param name="Job">Its place in the submission. Null for the job that gathers.</param>
internal sealed record QueuedJob(string Submission, string Id, int? Job)
{
    /// <summary>The name of the array that starts at this job, or of the job that gathers.</summary>
    public static string Name(string submission, int? first) => $"hawkline-{submission}-{(first is { } job ? Words.Exact(job) : "gather")}";

    /// <summary>Asks Slurm only if the folder has had a submission.</summary>
    public static QueuedJob[] In(StudyFolder folder, CancellationToken cancellation)
    {
        if (!Directory.Exists(folder.Jobs))
        {
            return [];
        }

        HashSet<string?> own = [.. Directory.GetDirectories(folder.Jobs).Select(Path.GetFileName)];
        string queue = SlurmTools.Call(
            "squeue",
            ["--noheader", "--all", "--array", $"--user={Environment.UserName}", "--states=PD,R,S,CF", "--format=%F-%K-%j"],
            cancellation
        );
        return
        [
            .. queue
                .Split('\n', StringSplitOptions.TrimEntries)
                .Select(line =>
                    line.Split('-') is [string id, string index, "hawkline", string submission, string first] && own.Contains(submission)
                        ? new QueuedJob(submission, id, Number(first) + Number(index))
                        : null
                )
                .OfType<QueuedJob>(),
        ];
    }

    /// <summary>The same, or null where Slurm cannot be asked, as on a machine that the folder was copied to.</summary>
    public static QueuedJob[]? IfKnown(StudyFolder folder, CancellationToken cancellation)
    {
        try
        {
            return In(folder, cancellation);
        }
        catch (JobFailedException)
        {
            return null;
        }
    }

    /// <summary>The tasks whose every result one of the jobs is to make.</summary>
    public static HashSet<int> Cover(IEnumerable<QueuedJob> jobs, StudyFolder folder, Study study)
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

    private static IEnumerable<string> Digests(Study study, int task) => new TaskKeys(study, task).All.Select(key => key.Digest);

    private static int? Number(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : null;
}
