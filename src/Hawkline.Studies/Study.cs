using Hawkline.Studies.Definition;
using Hawkline.Studies.Running;
using Hawkline.Studies.Slurm;
using Hawkline.Studies.Storage;

namespace Hawkline.Studies;

/// <summary>
/// Fits the models of a study file to each of its inputs, and keeps the results in a folder. A task is one input with all its models.
/// A row that fails stops nothing: see <see cref="StudyStatus.Tasks"/>, or call <see cref="StudyStatus.ThrowIfIncomplete"/>.
/// </summary>
public static class Study
{
    /// <summary>Checks a study file, lists its tasks and estimates their cost. It writes nothing.</summary>
    /// <param name="file">The study file, in TOML.</param>
    /// <param name="folder">The study's folder, if it has one, so that what is done is left out.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The file or the folder is wrong.</exception>
    public static StudyPlan Plan(
        string file,
        string? folder = null,
        StudyOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var call = new StudyCall(options, progress, cancellationToken);
        StudyFolder? named = folder is null ? null : new StudyFolder(folder);
        (StudyDefinition study, SlurmSettings slurm) = call.Read(file, named);
        StudyFolder? used = named?.LastPlan() is null ? null : named;
        study = used is null ? study : call.Hashed(study, used);
        TaskState[] states = call.States(used, study);
        var costs = new CostModel(study, call.Options.Measure ? call.Measure(study) : CostModel.TimingsIn(used));
        TaskState[][] jobs = JobPacking.Pack([.. states.Where(state => state.HasWork)], costs, slurm);
        call.Warn(JobPacking.Warnings(jobs, costs, slurm));
        return new StudyPlan(call.Snapshot(study, states), costs, jobs.Length, call.Execution.Threads);
    }

    /// <summary>Does what is missing or changed on this machine, and writes the tables and the report.</summary>
    /// <param name="file">The study file, in TOML.</param>
    /// <param name="folder">The study's folder. Run again with the same one to resume. If another run has it, this one waits.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work. Finished fits are kept.</param>
    /// <exception cref="InputException">The file, the folder or an option is wrong.</exception>
    /// <exception cref="JobFailedException">The tables could not be written.</exception>
    public static StudyResult Run(
        string file,
        string folder,
        StudyOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var call = new StudyCall(options, progress, cancellationToken);
        var home = new StudyFolder(folder);
        StudyDefinition planned = call.Read(file, home).Study;
        call.RefuseSlurmOptions();
        MemoryBudget budget = call.Budget();
        using (call.Lock(home))
        {
            call.CheckReportPaths(home, planned);
            QueuedJob[]? queued = call.Queue(home).JobsIfKnown(note => call.Note(note));
            StudyDefinition study = call.Prepare(home, planned, queued);
            TaskState[] states = call.States(home, study);
            call.Note(queued is [_, ..] ? ["Slurm still has jobs of this study. Work may be done twice, to no harm."] : []);
            call.RunTasks(home, study, states, budget);
            return call.Gather(home, study, states.Count(state => state.HasWork));
        }
    }

    /// <summary>
    /// Submits to Slurm the tasks that lack a result and are in no waiting job, and a job that then writes the tables and the report.
    /// It returns at once. The jobs run the <c>hawkline</c> command: see <see cref="StudyOptions.Command"/>.
    /// </summary>
    /// <param name="file">The study file, in TOML.</param>
    /// <param name="folder">The study's folder, which every node must see at the same path.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the submitting. Jobs that went in are left as they are.</param>
    /// <exception cref="InputException">The file, the folder or an option is wrong, or the command is not found.</exception>
    /// <exception cref="JobFailedException">Slurm is missing, does not answer, or refuses a job.</exception>
    public static StudySubmission Submit(
        string file,
        string folder,
        StudyOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var call = new StudyCall(options, progress, cancellationToken);
        var home = new StudyFolder(folder);
        StudyFile read = call.Read(file, home);
        SlurmSettings settings = call.WithOptions(read.Slurm);
        using (call.Lock(home))
        {
            call.CheckReportPaths(home, read.Study);
            QueuedJob[] queued = call.Queue(home).Jobs();
            StudyDefinition study = call.Prepare(home, read.Study, queued);
            TaskState[] states = call.States(home, study);
            return queued is [] && !states.Any(state => state.HasWork)
                ? new StudySubmission(call.Gather(home, study, ran: 0))
                : call.Submit(home, study, states, queued, settings);
        }
    }

    /// <summary>What is done, failed and left. It may be called while the study runs.</summary>
    /// <param name="folder">The study's folder.</param>
    /// <param name="file">The study file, to see the study as it is now. Null to see it as it was last run.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The file or the folder is wrong.</exception>
    public static StudyStatus Status(
        string folder,
        string? file = null,
        StudyOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var call = new StudyCall(options, progress, cancellationToken);
        var home = new StudyFolder(folder);
        StudyDefinition study = file is null ? home.Plan() : call.Hashed(call.Read(file, home).Study, home);
        QueuedJob[] jobs = call.Queue(home).JobsIfKnown(note => call.Note(note)) ?? [];
        call.Note(QueuedJob.Holds(jobs));
        HashSet<int> covered = QueuedJob.Cover(jobs, home, study);
        TaskState[] states = call.States(home, study);
        HashSet<int> queued = [.. states.Where(state => state.IsLeft).Select(state => state.Task).Where(covered.Contains)];
        return new StudyStatus(call.Snapshot(study, states) with { Queued = queued }, listsTasks: true);
    }

    /// <summary>Writes the tables and the report from the results so far. It needs no input.</summary>
    /// <param name="folder">The study's folder.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">No study has been run in the folder, or an option is wrong.</exception>
    /// <exception cref="JobFailedException">The tables could not be written.</exception>
    public static StudyResult Gather(
        string folder,
        StudyOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var call = new StudyCall(options, progress, cancellationToken);
        var home = new StudyFolder(folder);
        call.CheckReportPaths(home, home.Plan());
        using (call.Lock(home))
        {
            return call.Gather(home, home.Plan(), ran: 0);
        }
    }

    /// <summary>Runs one job of a submission, as a node does. It takes no lock, since it only adds results under their keys.</summary>
    /// <param name="folder">The study's folder.</param>
    /// <param name="submission">The submission's folder under <c>jobs</c>.</param>
    /// <param name="job">The job's place in the submission, from 0.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work. Finished fits are kept.</param>
    /// <returns>The status of that job's tasks.</returns>
    /// <exception cref="InputException">There is no such job.</exception>
    public static StudyStatus RunJob(
        string folder,
        string submission,
        long job,
        StudyOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(submission);
        ArgumentOutOfRangeException.ThrowIfNegative(job);
        var call = new StudyCall(options, progress, cancellationToken);
        var home = new StudyFolder(folder);
        string file = Submission.FileIn(home, submission);
        (StudyDefinition study, int[][] jobs) =
            StoredJson.Read<Submission>(file) is { Study.Format: <= StudyDefinition.NewestFormat } stored && job < stored.Jobs.Length
                ? stored
                : throw InputException.At(file, "this job is not there. Every node must see the study's folder at the same path.");
        TaskState[] States() => [.. jobs[job].Select(task => new TaskResults(home, study, task).State(study))];
        call.RunTasks(home, study, States(), call.Budget());
        return new StudyStatus(call.Snapshot(study, States()), listsTasks: false);
    }
}
