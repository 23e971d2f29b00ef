using Hawkline.Cli.Shell;
using Hawkline.Cli.Studies.Definition;
using Hawkline.Cli.Studies.Slurm;
using Hawkline.Cli.Studies.Storage;
using Hawkline.Data.Options;
using Hawkline.Reports.Output;

namespace Hawkline.Cli.Studies.Commands;

/// <summary><c>hawkline study status</c>.</summary>
internal sealed class StatusCommand()
    : HawklineCommand("study status", "Shows what is done, failed and left. It may be used while the study runs.", "results")
{
    protected override OptionSpec[] OwnOptions =>
        [
            new("PATH", "PATH", "The study's folder, to see it as it was last run. Or its file with --out, to see it as it is now."),
            new("--out", "DIR", "The study's folder, if PATH is the study file."),
            StudyCalls.Seed,
        ];

    public override void Run(Invocation call)
    {
        (StudyFolder? named, string? path) = (call.OutFolder(), call.Given.Text("PATH"));
        if (named is null && File.Exists(path))
        {
            throw new InputException($"{path}: this is a file. Name the study's folder instead, or add it with --out.");
        }

        StudyFolder folder = named ?? new StudyFolder(call.PathOf("PATH"));
        Study study = named is null || path is null ? folder.Plan() : call.Hashed(call.ReadStudy(path, folder).Study, folder);
        QueuedJob[] jobs = new SlurmQueue(folder, call.Terminal).JobsIfKnown(note => call.Note(note)) ?? [];
        call.Note(QueuedJob.Holds(jobs));
        HashSet<int> queued = QueuedJob.Cover(jobs, folder, study);
        TaskState[] states = TaskState.Survey(folder, study, call.Execution, call.Terminal),
            left = [.. states.Where(state => state.IsLeft)];
        int inSlurm = left.Count(state => queued.Contains(state.Task));
        call.Show(
            json =>
            {
                StudyPage.Write(json, study, states, inSlurm);
                StudyPage.WriteTasks(json, study, states);
            },
            () =>
            {
                Page page = StudyPage.Of(study, states, inSlurm);
                StudyPage.AddFirst(
                    page,
                    "Left",
                    ["input", "job"],
                    [.. left.Select(state => new[] { study.Inputs[state.Task].Name, queued.Contains(state.Task) ? "waits or runs" : "" })]
                );
                return page;
            }
        );
    }
}
