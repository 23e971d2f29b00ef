using Hawkline.Cli.Commands;
using Hawkline.Cli.Studies.Definition;
using Hawkline.Cli.Studies.Running;
using Hawkline.Cli.Studies.Slurm;
using Hawkline.Cli.Studies.Storage;
using Hawkline.Text;

namespace Hawkline.Cli.Studies.Commands;

/// <summary><c>hawkline study run</c>.</summary>
internal sealed class RunCommand : StudySubcommand
{
    private static readonly string[] ForSlurm = ["--partition", "--account", "--time"],
        ForReport = ["--report", "--plots"];

    public RunCommand(Terminal terminal)
        : base(
            "run",
            "Does what is missing or changed, and writes the tables and the report.",
            "study.toml --out results",
            FileArgument,
            terminal
        )
    {
        AddOption("--out", "DIR", "The study's folder. Run again with the same one to resume.", required: true);
        AddOption("--executor", "NAME", "local (the default) runs here. slurm submits jobs, and returns at once.");
        AddOption("--memory", "SIZE", "Such as 4G. Here, the budget for all tasks; default: 3/4 of the machine. With Slurm, for each job.");
        AddFlag("--retry", "Try the rows that failed again, though nothing has changed.");
        AddOption("--partition", "NAME", "For Slurm, in place of the one in the file.");
        AddOption("--account", "NAME", "For Slurm, in place of the one in the file.");
        AddOption("--time", "LIMIT", "For Slurm: each job's time limit, such as 02:00:00 or 90m.");
        AddFlag("--wait", "For Slurm: wait until the jobs have ended, and exit as a local run would.");
        AddStudySeed();
        this.AddReport();
    }

    protected override void Run()
    {
        bool slurm = Text("--executor") switch
        {
            null or "local" => false,
            "slurm" => true,
            _ => throw Wrong("--executor", "local or slurm"),
        };
        StudyFolder folder = OutFolder!;
        StudyFile file = ReadFile(folder);
        SlurmSettings settings = WithOptions(file.Slurm, slurm);
        Study study;
        int ran;
        using (folder.Lock(Terminal))
        {
            this.CheckReport(Kept(folder, file.Study));
            QueuedJob[]? queued = slurm ? QueuedJob.In(folder, Terminal.Cancellation) : QueuedJob.IfKnown(folder, Terminal.Cancellation);
            study = Prepare(folder, file.Study, idle: queued is null or []);
            TaskState[] states = TaskState.Survey(folder, study, Machine, Terminal);
            if (!slurm || (queued is [] && !states.Any(state => state.HasWork)))
            {
                long budget = Text("--memory") is { } size ? SlurmSettings.BytesIn(size)!.Value : MemoryBudget.Default;
                Terminal.Tell("note", queued is [_, ..] ? ["Slurm still has jobs of this study. Work may be done twice, to no harm."] : []);
                LocalExecutor.Run(folder, study, states, new MemoryBudget(budget), Machine, Terminal);
                Gather(folder, study, states.Count(state => state.HasWork));
                return;
            }

            ran = Submit(folder, study, states, queued!, settings);
        }

        if (Flag("--wait"))
        {
            for (double pause = 1; QueuedJob.In(folder, Terminal.Cancellation).Length > 0; pause = Math.Min(60, 1.1 * pause))
            {
                Terminal.Cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(pause));
            }

            // The job that gathers may have been cancelled too.
            using (folder.Lock(Terminal))
            {
                Gather(folder, folder.Plan(), ran);
            }
        }
    }

    private SlurmSettings WithOptions(SlurmSettings settings, bool slurm) =>
        !slurm && ForSlurm.FirstOrDefault(name => Text(name) is not null) is { } idle
            ? throw new InputException($"{idle} is for Slurm. Add --executor slurm, or leave it out.")
            : settings with
            {
                Partition = Text("--partition") ?? settings.Partition,
                Account = Text("--account") ?? settings.Account,
                Time = Text("--time") is { } time
                    ? SlurmSettings.TimeLimit(time) ?? throw Wrong("--time", SlurmSettings.TimeForms)
                    : settings.Time,
                Memory = Text("--memory") is { } size
                    ? SlurmSettings.MemoryLimit(size) ?? throw Wrong("--memory", SlurmSettings.MemoryForms)
                    : settings.Memory,
            };

    private Study Prepare(StudyFolder folder, Study planned, bool idle)
    {
        if (idle)
        {
            folder.Sweep();
        }

        Study study = Hashed(planned, folder);
        folder.Save(study);
        if (Flag("--retry"))
        {
            Machine.For(study.Inputs.Length, (task, _) => new TaskResults(folder, study, task).ForgetFailures());
        }

        return study;
    }

    /// <summary>Submits the tasks that have work and are in no job yet, and returns their number.</summary>
    private int Submit(StudyFolder folder, Study study, TaskState[] states, QueuedJob[] queued, SlurmSettings settings)
    {
        HashSet<int> covered = QueuedJob.Cover(queued, folder, study);
        TaskState[] missing = [.. states.Where(state => state.HasWork && !covered.Contains(state.Task))];
        var costs = new CostModel(study, CostModel.TimingsIn(folder));
        TaskState[][] jobs = JobPacking.Pack(missing, costs, settings);
        Terminal.Tell("warning", JobPacking.Warnings(jobs, costs, settings));
        var executor = new SlurmExecutor(folder, settings, Terminal.Cancellation);
        (string[] arrays, string gather) =
            jobs.Length == 0 && queued.LastOrDefault(job => job.Job is null) is { } waiting
                ? ([], waiting.Id)
                : executor.Submit(
                    study,
                    [.. jobs.Select(job => Array.ConvertAll(job, state => state.Task))],
                    queued.Where(job => job.Job is not null).Select(job => job.Id).Distinct(),
                    [.. ForReport.SelectMany(name => Text(name) is { } path ? [name, Path.GetFullPath(path)] : Array.Empty<string>())]
                );
        string submitted =
            $"{Words.Count(missing.Length, "task")} in {Words.Count(jobs.Length, "job")}"
            + $"{(arrays.Length > 0 ? $", as array {Words.List(arrays)}" : "")}. Job {gather} then writes the tables and the report.";
        int inSlurm = missing.Length + states.Count(state => state.HasWork && covered.Contains(state.Task));
        if (Flag("--wait"))
        {
            Terminal.Tell("submitted", submitted);
            return missing.Length;
        }

        Print(
            json =>
            {
                json.WriteNumber("submitted", missing.Length);
                json.WriteNumber("jobs", jobs.Length);
                json.WriteList("arrays", arrays);
                json.WriteString("gather", gather);
                StudyPage.Write(json, study, states, inSlurm);
            },
            () =>
                StudyPage.Of(
                    study,
                    states,
                    inSlurm,
                    ("Submitted", submitted),
                    ("Logs", folder.Jobs),
                    ("Progress", "see 'hawkline study status DIR'")
                )
        );
        return missing.Length;
    }
}
