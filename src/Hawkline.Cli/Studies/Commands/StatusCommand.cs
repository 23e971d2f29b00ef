using System.CommandLine;
using Hawkline.Cli.Output;
using Hawkline.Cli.Studies.Definition;
using Hawkline.Cli.Studies.Slurm;
using Hawkline.Cli.Studies.Storage;

namespace Hawkline.Cli.Studies.Commands;

/// <summary><c>hawkline study status</c>.</summary>
internal sealed class StatusCommand : StudySubcommand
{
    public StatusCommand(Terminal terminal)
        : base(
            "status",
            "Shows what is done, failed and left. It may be used while the study runs.",
            "results",
            ("PATH", "The study's folder, for the study as it was last run. Or the study file with --out, for the study as it is now."),
            terminal
        )
    {
        AddOption("--out", "DIR", "The study's folder, if PATH is the study file.");
        AddStudySeed();
        Arguments[0].Arity = ArgumentArity.ZeroOrOne;
    }

    protected override void Run()
    {
        if (OutFolder is null && File.Exists(GivenPath))
        {
            throw new InputException($"{GivenPath}: this is a file. Name the study's folder instead, or add it with --out.");
        }

        StudyFolder folder = OutFolder ?? new StudyFolder(GivenPath);
        Study study = OutFolder is null || !HasPath ? folder.Plan() : Hashed(ReadFile(folder).Study, folder);
        HashSet<int> queued = QueuedJob.Cover(QueuedJob.IfKnown(folder, Terminal.Cancellation) ?? [], folder, study);
        TaskState[] states = TaskState.Survey(folder, study, Machine, Terminal),
            left = [.. states.Where(state => state.IsLeft)];
        int inSlurm = left.Count(state => queued.Contains(state.Task));
        Print(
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
