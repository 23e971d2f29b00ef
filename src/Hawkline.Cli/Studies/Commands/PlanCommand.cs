using Hawkline.Cli.Output;
using Hawkline.Cli.Studies.Definition;
using Hawkline.Cli.Studies.Running;
using Hawkline.Cli.Studies.Slurm;
using Hawkline.Cli.Studies.Storage;
using Hawkline.Text;

namespace Hawkline.Cli.Studies.Commands;

/// <summary><c>hawkline study plan</c>.</summary>
internal sealed class PlanCommand : StudySubcommand
{
    public PlanCommand(Terminal terminal)
        : base("plan", "Checks a study file, lists its tasks and estimates their cost.", "study.toml --measure", FileArgument, terminal)
    {
        AddOption("--out", "DIR", "The study's folder, if it has one, so that what is done is left out. Nothing is written.");
        AddFlag("--measure", "Time the task of median size, and scale the estimate by it.");
        AddStudySeed();
    }

    protected override void Run()
    {
        (Study study, SlurmSettings slurm) = ReadFile(OutFolder);
        StudyFolder? folder = OutFolder?.LastPlan() is null ? null : OutFolder;
        study = folder is null ? study : Hashed(study, folder);
        TaskState[] states = TaskState.Survey(folder, study, Machine, Terminal),
            open = [.. states.Where(state => state.HasWork)];
        var costs = new CostModel(study, Flag("--measure") ? Measure(study) : CostModel.TimingsIn(folder));
        TaskState[][] jobs = JobPacking.Pack(open, costs, slurm);
        double seconds = open.Sum(costs.Seconds),
            here = Math.Max(seconds / Machine.Threads, open.Select(costs.Seconds).DefaultIfEmpty().Max());
        long bytes = open.Select(state => costs.Bytes(state.Task)).DefaultIfEmpty().Max(),
            fits = open.Sum(state => state.Fits.Length);
        Terminal.Tell("warning", JobPacking.Warnings(jobs, costs, slurm));
        Print(
            json =>
            {
                StudyPage.Write(json, study, states, queued: 0);
                json.WriteNumber("fits", fits);
                json.WriteNumber("cpuSeconds", seconds);
                json.WriteBoolean("measured", costs.IsMeasured);
                json.WriteNumber("taskBytes", bytes);
                json.WriteNumber("jobs", jobs.Length);
                StudyPage.WriteTasks(json, study, states, state => json.WriteNumber("cpuSeconds", costs.Seconds(state)));
            },
            () =>
            {
                string basis = costs.IsMeasured ? "scaled by tasks that were timed" : "from the files' sizes; --measure does better";
                Page page = StudyPage.Of(
                    study,
                    states,
                    queued: 0,
                    open.Length == 0
                        ? []
                        :
                        [
                            ("Cost", $"{Words.Count(fits, "fit")}, about {TimeText.Duration(seconds)} of one core ({basis})"),
                            ("Here", $"about {TimeText.Duration(here)} on {Words.Count(Machine.Threads, "core")}"),
                            ("Slurm", Words.Count(jobs.Length, "job")),
                            ("Memory", $"up to about {Words.Count(bytes >> 20)} MB for a task"),
                        ]
                );
                StudyPage.AddFirst(
                    page,
                    "To do",
                    ["input", "instrument", "day", "next day", "fits>", "cost>"],
                    [.. open.Select(state => Row(study, state, costs))]
                );
                return page;
            }
        );
    }

    private static string[] Row(Study study, TaskState state, CostModel costs)
    {
        StudyInput input = study.Inputs[state.Task];
        string next = study.NextOf(state.Task) is { } task ? study.Inputs[task].Day : "";
        return [input.Name, input.Instrument, input.Day, next, Words.Count(state.Fits.Length), TimeText.Duration(costs.Seconds(state))];
    }

    /// <summary>Runs the task in a folder of its own, which is then removed.</summary>
    private Timing[] Measure(Study study)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("hawkline-");
        using var unfinished = new Unfinished(scratch.FullName);
        try
        {
            var folder = new StudyFolder(scratch.FullName);
            int median = study.Tasks.OrderBy(task => study.Inputs[task].Files.Sum(file => file.Bytes)).ElementAt(study.Inputs.Length / 2);
            TaskState[] task = [new TaskResults(folder, study, median).State(study)];
            LocalExecutor.Run(folder, study, task, new MemoryBudget(long.MaxValue), Machine with { Threads = 1 }, Terminal);
            Terminal.Tell(
                "warning",
                new TaskResults(folder, study, median).State(study).Failures.Select(failure => $"{failure.Name} failed: {failure.Error}")
            );
            return [.. CostModel.TimingsIn(folder)];
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }
}
