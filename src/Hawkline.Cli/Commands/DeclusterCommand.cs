using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Declustering;
using Hawkline.Models;
using Hawkline.Reports;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline decluster</c>.</summary>
internal sealed class DeclusterCommand()
    : HawklineCommand(
        "decluster",
        "Tells exogenous events from triggered ones, and finds each event's likeliest parent.",
        "price.json day --out parents.csv"
    )
{
    protected override OptionSpec[] OwnOptions =>
        [
            ModelArgument,
            new("--out", "FILE", "Write each event's exogenous probability, class and likeliest parent, as CSV or as .parquet.")
            {
                IsTable = true,
            },
            new("--threshold", "P", "Call an event exogenous from this probability up. Default: the best F-beta on simulated paths."),
            new("--beta", "B", "The beta of the F score. Above 1 it favours recall. Default: 1."),
            new("--paths", "N", "The paths to calibrate on. Default: enough for 300,000 events."),
            new("--labels", "COLUMN", "Score the classifier against this column: 1 for an exogenous event, and 0 for another."),
            new("--positive", "VALUE", "The value of --labels that means exogenous, if it is not 1, true or yes."),
            new("--by", "COLUMN", "Give the exogenous share for each label of this column. Default: mechanism, if there is one."),
            .. OutputPaths.ReportOptions,
            .. InputOptions,
        ];

    public override void Run(Invocation call)
    {
        OptionValues given = call.Given;
        HawkesModel model = call.ReadModel();
        var options = new DeclusterOptions
        {
            Threshold = given.Number("--threshold", value => value is >= 0 and <= 1, "a probability from 0 to 1"),
            Beta = given.Number("--beta", value => value is > 0 and <= 1000, "a number above 0, and at most 1000") ?? 1,
            Paths = given.Count("--paths", 1, 100_000),
            Seed = given.Seed,
            Labels = given.Text("--labels"),
            Positive = given.Text("--positive"),
            By = given.Text("--by"),
            Threads = call.Threads,
        };
        if (options is { Positive: not null, Labels: null })
        {
            throw given.Wrong("--positive", "--labels too");
        }

        EventData data = call.ReadInputs(model.Data, NeededColumns.ToDecluster(model, options));

        DeclusteredEvents events = DeclusteredEvents.Of(model, data.Episodes, options, call.Terminal, call.Cancellation);

        if (given.Text("--out") is { } path)
        {
            EventTable.Write(path, events.FindParents(call.Cancellation), call.Terminal, call.Cancellation);
        }

        call.Show(events.Summary(data));
    }
}
