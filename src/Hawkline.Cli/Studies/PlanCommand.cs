using Hawkline.Cli.Shell;
using Hawkline.Cli.Studies.Definition;
using Hawkline.Cli.Studies.Running;
using Hawkline.Cli.Studies.Slurm;
using Hawkline.Cli.Studies.Storage;
using Hawkline.Data.Options;
using Hawkline.Reports.Output;
using Hawkline.Text;

namespace Hawkline.Cli.Studies.Commands;

/// <summary><c>hawkline study plan</c>.</summary>
internal sealed class PlanCommand()
    : HawklineCommand("study plan", "Checks a study file, lists its tasks and estimates their cost.", "study.toml --measure")
{
    protected override OptionSpec[] OwnOptions =>
        [
            StudyCalls.FileArgument,
            new("--out", "DIR", "The study's folder, if it has one, so that what is done is left out. Nothing is written."),
            OptionSpec.Flag("--measure", "Time the task of median size, and scale the estimate by it."),
            StudyCalls.Seed,
        ];

    public override void Run(Invocation call)
    {
        (Study study, SlurmSettings slurm) = call.ReadStudy(call.PathOf("FILE.toml"), call.OutFolder());
        StudyFolder? folder = call.OutFolder() is { } named && named.LastPlan() is not null ? named : null;
        study = folder is null ? study : call.Hashed(study, folder);
        TaskState[] states = TaskState.Survey(folder, study, call.Execution, call.Terminal),
            open = [.. states.Where(state => state.HasWork)];
        var costs = new CostModel(study, call.Given.Has("--measure") ? Measure(call, study) : CostModel.TimingsIn(folder));
        TaskState[][] jobs = JobPacking.Pack(open, costs, slurm);
        double seconds = open.Sum(costs.Seconds),
            here = Math.Max(seconds / call.Execution.Threads, open.Select(costs.Seconds).DefaultIfEmpty().Max());
        long bytes = open.Select(state => costs.Bytes(state.Task)).DefaultIfEmpty().Max(),
            fits = open.Sum(state => state.Fits.Length);
        call.Warn(JobPacking.Warnings(jobs, costs, slurm));
        call.Show(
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
                            ("Here", $"about {TimeText.Duration(here)} on {Words.Count(call.Execution.Threads, "core")}"),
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
    private static Timing[] Measure(Invocation call, Study study)
    {
        using var scratch = new ScratchFolder();
        var folder = new StudyFolder(scratch.Path);
        int median = study.Tasks.OrderBy(task => study.Inputs[task].Files.Sum(file => file.Bytes)).ElementAt(study.Inputs.Length / 2);
        TaskState State() => new TaskResults(folder, study, median).State(study);
        LocalExecutor.Run(folder, study, [State()], new MemoryBudget(long.MaxValue), call.Execution with { Threads = 1 }, call.Terminal);
        call.Warn(State().Failures.Select(failure => $"{failure.Name} failed: {failure.Error}"));
        return [.. CostModel.TimingsIn(folder)];
    }
}
