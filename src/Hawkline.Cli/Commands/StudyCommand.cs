using System.CommandLine;
using Hawkline.Cli.Studies.Commands;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline study</c>.</summary>
internal sealed class StudyCommand : Command
{
    public StudyCommand(Terminal terminal)
        : base(
            "study",
            "Fits many models to many days and instruments, here or on a Slurm cluster.\nExample: "
                + "hawkline study run study.toml --out results"
        )
    {
        Add(new PlanCommand(terminal));
        Add(new RunCommand(terminal));
        Add(new StatusCommand(terminal));
        Add(new GatherCommand(terminal));
        Add(new WorkCommand(terminal));
    }
}
