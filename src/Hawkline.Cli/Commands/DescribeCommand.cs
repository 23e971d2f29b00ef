using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Empirical;
using Hawkline.Reports;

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
        var options = new DescriptionOptions
        {
            States = call.Given.Texts("--state"),
            Against = call.Given.Texts("--against"),
            Bin = call.Given.Duration("--bin"),
            Threads = call.Threads,
        };
        EventData data = call.ReadInputs(saved: null, columns: null);

        call.Show(Empirical.Description.Of(data.Episodes, options, call.Terminal, call.Cancellation).Summary(data));
    }
}
