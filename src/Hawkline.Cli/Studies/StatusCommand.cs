using Hawkline.Cli.Shell;
using Hawkline.Data.Options;
using Hawkline.Studies;

namespace Hawkline.Cli.Studies;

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
        (string? named, string? path) = (call.OutFolder(), call.Given.Text("PATH"));
        if (named is null && File.Exists(path))
        {
            throw new InputException($"{path}: this is a file. Name the study's folder instead, or add it with --out.");
        }

        (string folder, string? file) = named is null ? (call.PathOf("PATH"), null) : (named, path is null ? null : call.PathOf("PATH"));
        call.Print(Study.Status(folder, file, call.StudyOptions(), call.Terminal, call.Cancellation).Summary());
    }
}
