using Hawkline.Reports;
using Hawkline.Studies.Slurm;
using Hawkline.Studies.Storage;
using Hawkline.Text;

namespace Hawkline.Studies;

/// <summary>What was handed to Slurm.</summary>
public sealed class StudySubmission : StudyStatus
{
    private readonly (StudyCall Call, StudyFolder Folder, QueuedJob[] Earlier) _pending;
    private readonly StudyResult? _complete;

    internal StudySubmission(StudySnapshot snapshot, StudyCall call, StudyFolder folder, QueuedJob[] earlier)
        : base(snapshot) => _pending = (call, folder, earlier);

    /// <summary>For a study that needed no job.</summary>
    internal StudySubmission(StudyResult complete)
        : base(complete.Snapshot) => _complete = complete;

    /// <summary>How many tasks went in. Those of earlier jobs that still wait or run do not count.</summary>
    public int Submitted { get; internal init; }

    /// <summary>How many jobs they were packed into.</summary>
    public int Jobs { get; internal init; }

    /// <summary>Slurm's numbers for the arrays of those jobs.</summary>
    public IReadOnlyList<string> ArrayJobs { get; internal init; } = [];

    /// <summary>
    /// Slurm's number for the job that writes the tables and the report. Null if nothing was left to do, and they are written already.
    /// </summary>
    public string? GatherJob { get; internal init; }

    /// <summary>Waits until all the study's jobs have ended, however they end, and gathers the results.</summary>
    /// <param name="progress">Told as the gathering goes on.</param>
    /// <param name="cancellationToken">Stops the waiting. The jobs are left as they are.</param>
    /// <exception cref="JobFailedException">Slurm has not answered for an hour, or the tables could not be written.</exception>
    public StudyResult Wait(IProgress<WorkProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        if (_complete is not null)
        {
            return _complete;
        }

        (StudyCall call, StudyFolder folder) = (_pending.Call.Resume(progress, cancellationToken), _pending.Folder);
        call.Queue(folder).Wait(_pending.Earlier);

        // The job that gathers may have been cancelled too.
        using (call.Lock(folder))
        {
            return call.Gather(folder, folder.Plan(), Submitted);
        }
    }

    /// <inheritdoc/>
    public override Summary Summary() =>
        _complete?.Summary()
        ?? Summarise(
            json =>
            {
                json.WriteNumber("submitted", Submitted);
                json.WriteNumber("jobs", Jobs);
                json.WriteList("arrayJobs", ArrayJobs);
                json.WriteString("gatherJob", GatherJob);
                StudyPage.Write(json, Snapshot);
            },
            () =>
                StudyPage.Of(
                    Snapshot,
                    ("Submitted", ToString()),
                    ("Logs", _pending.Folder.Shown("jobs")),
                    ("Progress", $"see {OptionName.StudyStatusCommand}")
                )
        );

    /// <summary>What went in, on one line.</summary>
    public override string ToString() =>
        $"{Words.Count(Submitted, "task")} in {Words.Count(Jobs, "job")}"
        + (ArrayJobs.Count > 0 ? $", as array {Words.List(ArrayJobs)}." : ".")
        + (GatherJob is null ? "" : $" Job {GatherJob} then writes the tables and the report.");
}
