using Hawkline.Cli.Commands;
using Hawkline.Cli.Studies.Storage;

namespace Hawkline.Cli.Studies.Commands;

/// <summary><c>hawkline study gather</c>.</summary>
internal sealed class GatherCommand : StudySubcommand
{
    public GatherCommand(Terminal terminal)
        : base(
            "gather",
            "Writes the tables and the report from the results so far. It needs no input.",
            "results",
            FolderArgument,
            terminal
        ) => this.AddReport();

    protected override void Run()
    {
        var folder = new StudyFolder(GivenPath);
        this.CheckReport(Kept(folder, folder.Plan()));
        using (folder.Lock(Terminal))
        {
            Gather(folder, folder.Plan(), ran: 0);
        }
    }
}
