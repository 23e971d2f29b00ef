using Hawkline.Cli.Output;
using Hawkline.Data;
using Hawkline.Empirical;
using Hawkline.Numerics;
using Hawkline.Reports.Descriptions;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline describe</c>.</summary>
internal sealed class DescribeCommand : HawklineCommand
{
    public DescribeCommand(Terminal terminal)
        : base("describe", "Gives the empirical statistics of the data, with no model.", "day_message_1.csv --report day.html", terminal)
    {
        AddRepeated("--state", "COLUMN", "Count events by a column of labels; may be repeated. Default: imbalance_state and spread_state.");
        AddRepeated(
            "--against",
            "COLUMN",
            "Give the intensity against a column of numbers; may be repeated. Default: imbalance and spread."
        );
        AddOption(
            "--bin",
            "D",
            "The width of the bins of the rate along the clock, such as 10m. Default: a round width, for up to 48 bins."
        );
        this.AddReport();
        this.AddData();
    }

    protected override void Run()
    {
        decimal? width = Duration("--bin");
        this.CheckReport(Inputs());
        EventData data = this.ReadInputs(saved: null, columns: null);
        var description = new Description(
            data.Episodes,
            Texts("--state"),
            Texts("--against"),
            width,
            Machine.With(Threads, Terminal.Cancellation),
            Terminal
        );
        (string, string)[] facts = DataFacts.Of(data, description.Events, description.TiedShare);
        this.WriteReport(data.Files, files => files.Save(DescriptionReport.Of(description, data, facts)));
        Terminal.Output.Write(
            Json
                ? JsonWriting.Document(json => DescriptionJson.Write(json, description, data))
                : Terminal.Plain(DescriptionPage.Of(description, facts))
        );
        Terminal.Tell("note", description.Notes);
    }
}
