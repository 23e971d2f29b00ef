using Hawkline.Cli.Shell;
using Hawkline.Cli.Studies.Definition;
using Hawkline.Cli.Studies.Running;
using Hawkline.Cli.Studies.Slurm;
using Hawkline.Cli.Studies.Storage;
using Hawkline.Data.Options;
using Hawkline.Text;

namespace Hawkline.Cli.Studies.Commands;

/// <summary><c>hawkline study run</c>.</summary>
internal sealed class RunCommand()
    : HawklineCommand("study run", "Does what is missing or changed, and writes the tables and the report.", "study.toml --out results")
{
    private static readonly string[] ForSlurm = ["--partition", "--account", "--time"],
        ForReport = ["--report", "--plots"];

    protected override OptionSpec[] OwnOptions =>
        [
            StudyCalls.FileArgument,
            new("--out", "DIR", "The study's folder. Run again with the same one to resume.") { Required = true },
            new("--executor", "NAME", "local (the default) runs here. slurm submits jobs, and returns at once."),
            new("--memory", "SIZE", "Such as 4G. Here, the budget for all tasks; default: 3/4 of the machine. With Slurm, for each job."),
            OptionSpec.Flag("--retry", "Try the rows that failed again, though nothing has changed."),
            new("--partition", "NAME", "For Slurm, in place of the one in the file."),
            new("--account", "NAME", "For Slurm, in place of the one in the file."),
            new("--time", "LIMIT", "For Slurm: each job's time limit, such as 02:00:00, 90m or UNLIMITED."),
            OptionSpec.Flag("--wait", "For Slurm: wait until the jobs have ended, and exit as a local run would."),
            StudyCalls.Seed,
            .. OutputPaths.ReportOptions,
        ];

    public override void Run(Invocation call)
    {
        bool slurm = call.Given.Choice("--executor", "local", "slurm") == "slurm";
        StudyFolder folder = call.OutFolder()!;
        StudyFile file = call.ReadStudy(call.PathOf("FILE.toml"), folder);
        SlurmSettings settings = WithOptions(call.Given, file.Slurm, slurm);
        var queue = new SlurmQueue(folder, call.Terminal);
        QueuedJob[]? queued;
        int ran;
        using (folder.Lock(call.Terminal))
        {
            call.CheckReport(folder, file.Study);
            queued = slurm ? queue.Jobs() : queue.JobsIfKnown(note => call.Note(note));
            call.Note(QueuedJob.Holds(queued ?? []));
            Study study = Prepare(call, folder, file.Study, idle: queued is []);
            TaskState[] states = TaskState.Survey(folder, study, call.Execution, call.Terminal);
            if (!slurm || (queued is [] && !states.Any(state => state.HasWork)))
            {
                call.Note(queued is [_, ..] ? ["Slurm still has jobs of this study. Work may be done twice, to no harm."] : []);
                LocalExecutor.Run(folder, study, states, Budget(call.Given.Text("--memory")), call.Execution, call.Terminal);
                call.Gather(folder, study, states.Count(state => state.HasWork));
                return;
            }

            ran = Submit(call, folder, study, states, queued!, settings);
        }

        if (call.Given.Has("--wait"))
        {
            queue.Wait(queued!);

            // The job that gathers may have been cancelled too.
            using (folder.Lock(call.Terminal))
            {
                call.Gather(folder, folder.Plan(), ran);
            }
        }
    }

    private static MemoryBudget Budget(string? size) =>
        new(
            size is null ? MemoryBudget.Default
            : SlurmSettings.BytesIn(size) is > 0 and long bytes ? bytes
            : GC.GetGCMemoryInfo().TotalAvailableMemoryBytes
        );

    private static SlurmSettings WithOptions(OptionValues given, SlurmSettings settings, bool slurm) =>
        !slurm && Array.Find(ForSlurm, given.Has) is { } idle
            ? throw new InputException($"{idle} is for Slurm. Add --executor slurm, or leave it out.")
            : settings with
            {
                Partition = given.Text("--partition") ?? settings.Partition,
                Account = given.Text("--account") ?? settings.Account,
                Time = given.Text("--time") is { } time
                    ? SlurmSettings.TimeLimit(time) ?? throw given.Wrong("--time", SlurmSettings.TimeForms)
                    : settings.Time,
                Memory = given.Text("--memory") is { } size
                    ? SlurmSettings.MemoryLimit(size) ?? throw given.Wrong("--memory", SlurmSettings.MemoryForms)
                    : settings.Memory,
            };

    private static Study Prepare(Invocation call, StudyFolder folder, Study planned, bool idle)
    {
        if (idle)
        {
            folder.Sweep();
        }

        Study study = call.Hashed(planned, folder);
        folder.Save(study);
        if (call.Given.Has("--retry"))
        {
            call.Execution.For(study.Inputs.Length, (task, _) => new TaskResults(folder, study, task).ForgetFailures());
        }

        return study;
    }

    /// <summary>Submits the tasks that have work and are in no job yet, and returns their number.</summary>
    private static int Submit(Invocation call, StudyFolder folder, Study study, TaskState[] states, QueuedJob[] queued, SlurmSettings slurm)
    {
        HashSet<int> covered = QueuedJob.Cover(queued, folder, study);
        TaskState[] missing = [.. states.Where(state => state.HasWork && !covered.Contains(state.Task))];
        var costs = new CostModel(study, CostModel.TimingsIn(folder));
        TaskState[][] jobs = JobPacking.Pack(missing, costs, slurm);
        call.Warn(JobPacking.Warnings(jobs, costs, slurm));
        var executor = new SlurmExecutor(folder, slurm, call.Cancellation);
        (string[] arrays, string gather) =
            jobs.Length == 0 && queued.LastOrDefault(job => job.Job is null) is { } waiting
                ? ([], waiting.Id)
                : executor.Submit(
                    study,
                    [.. jobs.Select(job => Array.ConvertAll(job, state => state.Task))],
                    queued.Where(job => job.Job is not null).Select(job => job.Id).Distinct(),
                    [.. ForReport.Where(call.Given.Has).SelectMany(name => new[] { name, Path.GetFullPath(call.Given.Text(name)!) })]
                );
        string submitted =
            $"{Words.Count(missing.Length, "task")} in {Words.Count(jobs.Length, "job")}"
            + $"{(arrays.Length > 0 ? $", as array {Words.List(arrays)}" : "")}. Job {gather} then writes the tables and the report.";
        int inSlurm = missing.Length + states.Count(state => state.HasWork && covered.Contains(state.Task));
        if (call.Given.Has("--wait"))
        {
            call.Terminal.Tell("submitted", submitted);
            call.TellWarnings();
            return missing.Length;
        }

        call.Show(
            json =>
            {
                json.WriteNumber("submitted", missing.Length);
                json.WriteNumber("jobs", jobs.Length);
                json.WriteList("arrayJobs", arrays);
                json.WriteString("gatherJob", gather);
                StudyPage.Write(json, study, states, inSlurm);
            },
            () =>
                StudyPage.Of(
                    study,
                    states,
                    inSlurm,
                    ("Submitted", submitted),
                    ("Logs", folder.Shown("jobs")),
                    ("Progress", "see 'hawkline study status DIR'")
                )
        );
        return missing.Length;
    }
}
