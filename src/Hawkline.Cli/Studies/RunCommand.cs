using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hawkline.Cli.Shell;
using Hawkline.Data.Options;
using Hawkline.Studies;

namespace Hawkline.Cli.Studies;

/// <summary><c>hawkline study run</c>.</summary>
internal sealed class RunCommand()
    : HawklineCommand("study run", "Does what is missing or changed, and writes the tables and the report.", "study.toml --out results")
{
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
        (string folder, string file, StudyOptions options) = (call.OutFolder()!, call.PathOf("FILE.toml"), call.StudyOptions());
        if (!slurm)
        {
            call.Finish(Study.Run(file, folder, options, call.Terminal, call.Cancellation));
            return;
        }

        StudySubmission submission = Study.Submit(file, folder, options with { Command = Program() }, call.Terminal, call.Cancellation);
        if (submission.GatherJob is not null)
        {
            if (!call.Given.Has("--wait"))
            {
                call.Print(submission.Summary());
                return;
            }

            call.Terminal.Tell("submitted", submission.ToString());
            call.TellWarnings();
        }

        call.Finish(submission.Wait(call.Terminal, call.Cancellation));
    }

    /// <summary>
    /// What starts this program on a node. The installed command comes first, since it picks the build that suits the node's processor.
    /// </summary>
    public static string[] Program()
    {
        if (Environment.GetEnvironmentVariable("HAWKLINE_COMMAND") is { Length: > 0 } command)
        {
            return [command];
        }

        string tool = Path.Combine(AppContext.BaseDirectory, "Hawkline.Cli.dll"),
            host = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet"));
        host += OperatingSystem.IsWindows() ? ".exe" : "";
        return RuntimeFeature.IsDynamicCodeSupported && File.Exists(host) && File.Exists(tool) ? [host, tool] : [Environment.ProcessPath!];
    }
}
