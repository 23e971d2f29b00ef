using Hawkline.Cli.Shell;
using Hawkline.Data.Options;
using Hawkline.Studies;

namespace Hawkline.Cli.Studies;

/// <summary>What the study commands share.</summary>
internal static class StudyCalls
{
    public static OptionSpec FileArgument => OptionSpec.Argument("FILE.toml", "The study file.");

    public static OptionSpec FolderArgument => OptionSpec.Argument("DIR", "The study's folder.");

    public static OptionSpec Seed => OptionSpec.Seed with { Help = "The seed of all random numbers, in place of the one in the file." };

    /// <summary>The value of an argument that must be there.</summary>
    public static string PathOf(this Invocation call, string argument) =>
        call.Given.Text(argument) is { Length: > 0 } path ? path : throw call.Misuse("Give a path.");

    public static string? OutFolder(this Invocation call) =>
        call.Given.Text("--out") is var path and not "" ? path : throw call.Given.Wrong("--out", "a folder");

    public static StudyOptions StudyOptions(this Invocation call) =>
        Hawkline.Studies.StudyOptions.Of(call.Given) with
        {
            OnNote = note => call.Terminal.Tell("note", note),
            OnWarning = warning => call.Warn(warning),
        };

    /// <summary>Says what came of the work, and fails if any row did.</summary>
    public static void Finish(this Invocation call, StudyStatus status)
    {
        call.Print(status.Summary());
        status.ThrowIfIncomplete();
    }
}
