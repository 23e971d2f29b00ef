using Hawkline.Cli.Shell;
using Hawkline.Cli.Studies.Storage;
using Hawkline.Data.Options;

namespace Hawkline.Cli.Studies.Commands;

/// <summary><c>hawkline study gather</c>.</summary>
internal sealed class GatherCommand()
    : HawklineCommand("study gather", "Writes the tables and the report from the results so far. It needs no input.", "results")
{
    protected override OptionSpec[] OwnOptions => [StudyCalls.FolderArgument, .. OutputPaths.ReportOptions];

    public override void Run(Invocation call)
    {
        var folder = new StudyFolder(call.PathOf("DIR"));
        call.CheckReport(folder, folder.Plan());
        using (folder.Lock(call.Terminal))
        {
            call.Gather(folder, folder.Plan(), ran: 0);
        }
    }
}
