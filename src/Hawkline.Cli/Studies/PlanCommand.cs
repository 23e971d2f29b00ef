using Hawkline.Cli.Shell;
using Hawkline.Data.Options;
using Hawkline.Studies;

namespace Hawkline.Cli.Studies;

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

    public override void Run(Invocation call) =>
        call.Print(Study.Plan(call.PathOf("FILE.toml"), call.OutFolder(), call.StudyOptions(), call.Terminal, call.Cancellation).Summary());
}
