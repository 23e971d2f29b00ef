using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Reports;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline events</c>.</summary>
internal sealed class EventsCommand()
    : HawklineCommand(
        "events",
        "Classifies market data, counts its events, and writes the event table.",
        "day --events trades --out trades.csv"
    )
{
    protected override OptionSpec[] OwnOptions =>
        [
            new("--out", "FILE", "Write the rows of the window, as CSV or as .parquet.") { IsTable = true },
            ManyStocks.Option,
            .. InputOptions,
        ];

    public override void Run(Invocation call)
    {
        if (ManyStocks.TryRun(call))
        {
            return;
        }

        EventData data = call.ReadInputs(saved: null, columns: null);
        if (call.Given.Text("--out") is { } path)
        {
            EventTable.WriteWindows(path, data, call.Terminal, call.Cancellation);
        }

        call.Show(data.Summary());
    }
}
