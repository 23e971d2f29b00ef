using Hawkline.Cli.Shell;
using Hawkline.Data.Options;
using Hawkline.Studies;

namespace Hawkline.Cli.Studies;

/// <summary><c>hawkline study gather</c>.</summary>
internal sealed class GatherCommand()
    : HawklineCommand("study gather", "Writes the tables and the report from the results so far. It needs no input.", "results")
{
    protected override OptionSpec[] OwnOptions => [StudyCalls.FolderArgument, .. OutputPaths.ReportOptions];

    public override void Run(Invocation call) =>
        call.Finish(Study.Gather(call.PathOf("DIR"), call.StudyOptions(), call.Terminal, call.Cancellation));
}
