using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Empirical;
using Hawkline.Reports.Descriptions;
using Hawkline.Reports.Output;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline describe</c>.</summary>
internal sealed class DescribeCommand()
    : HawklineCommand("describe", "Gives the empirical statistics of the data, with no model.", "day --report day.html")
{
    protected override OptionSpec[] OwnOptions =>
        [
            new("--state", "COLUMN", "Count events by a column of labels; may be repeated. Default: imbalance_state and spread_state.")
            {
                Repeated = true,
            },
            new("--against", "COLUMN", "Give the intensity against a column of numbers; may be repeated. Default: imbalance and spread.")
            {
                Repeated = true,
            },
            new("--bin", "D", "The width of the bins of the intraday rate, such as 10m. Default: a round width, for up to 48 bins."),
            .. OutputPaths.ReportOptions,
            .. InputOptions,
        ];

    public override void Run(Invocation call)
    {
        OptionValues given = call.Given;
        (string[] states, string[] covariates, decimal? bin) = (given.Texts("--state"), given.Texts("--against"), given.Duration("--bin"));
        EventData data = call.ReadInputs(saved: null, columns: null);

        var description = new Description(data.Episodes, states, covariates, bin, call.Execution, call.Terminal);

        (string, string)[] facts = DataFacts.Of(data, description.Events, description.TiedShare);
        call.Note([.. description.Notes]);
        call.Warn(description.Events == 0 ? ["The window holds no events. Check --from, --to and --events."] : []);
        call.Outputs.Report(files => files.Save(DescriptionReport.Of(description, data, facts)));
        call.Show(json => DescriptionJson.Write(json, description, data), () => DescriptionPage.Of(description, facts));
    }
}
