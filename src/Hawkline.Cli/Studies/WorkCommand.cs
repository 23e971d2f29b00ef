using Hawkline.Cli.Shell;
using Hawkline.Data.Options;
using Hawkline.Studies;

namespace Hawkline.Cli.Studies;

/// <summary><c>hawkline study work</c>: what one job of an array runs.</summary>
internal sealed class WorkCommand()
    : HawklineCommand("study work", "Runs one job of a submission. Slurm calls it.", "results --submission ID --first 0 --index 0")
{
    public override bool IsHidden => true;

    protected override OptionSpec[] OwnOptions =>
        [
            StudyCalls.FolderArgument,
            new("--submission", "ID", "The submission's folder under jobs.") { Required = true },
            new("--first", "N", "The job at which the array starts.") { Required = true },
            new("--index", "N", "The job's place in the array.") { Required = true },
        ];

    public override void Run(Invocation call)
    {
        (string folder, string submission) = (call.PathOf("DIR"), call.Given.Text("--submission")!);
        long job = (long)call.Given.Count("--first", 0)!.Value + call.Given.Count("--index", 0)!.Value;
        call.Finish(Study.RunJob(folder, submission, job, call.StudyOptions(), call.Terminal, call.Cancellation));
    }
}
