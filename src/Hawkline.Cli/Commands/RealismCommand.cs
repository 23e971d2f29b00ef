using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Models;
using Hawkline.Realism;
using Hawkline.Reports;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline realism</c>.</summary>
internal sealed class RealismCommand()
    : HawklineCommand(
        "realism",
        "Sets the simulations of 'fit --model market' beside the real market, and says what they get wrong.",
        "market.json day --from 14:00 --report realism.html"
    )
{
    protected override OptionSpec[] OwnOptions =>
        [
            ModelArgument,
            new("--from", "T", "Simulate from the real book at this time. Default: the end of the fitting window, or the input's start."),
            new("--to", "T", "The end of the comparison. Default: the end of the input."),
            new("--paths", "N", "The runs of the whole window. Default: 20, or fewer where they are long."),
            new("--starts", "N", "The most real moments to simulate the mid's band from. Default: 240, or fewer in a busy market."),
            .. OutputPaths.ReportOptions,
            .. OptionSpec.Inputs,
            .. OptionSpec.Reading,
        ];

    public override void Run(Invocation call)
    {
        HawkesModel model = call.ReadModel();
        var options = new RealismOptions
        {
            From = call.Given.Time("--from"),
            To = call.Given.Time("--to"),
            Paths = call.Given.Count("--paths", 1, 10_000),
            Starts = call.Given.Count("--starts", 0, 10_000),
            Seed = call.Given.Seed,
            Threads = call.Threads,
        };
        EventData data = call.ReadInputs(model.Data, NeededColumns.ToSimulate(model), windowed: false);

        call.Show(RealismCheck.Of(model, data.Episodes, options, call.Terminal, call.Cancellation).Summary());
    }
}
