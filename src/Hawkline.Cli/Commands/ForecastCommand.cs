using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Forecasting;
using Hawkline.Models;
using Hawkline.Reports;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline forecast</c>.</summary>
internal sealed class ForecastCommand()
    : HawklineCommand("forecast", "Gives the distribution of what comes next, for any model.", "model.json day --from 14:00 --horizon 30s")
{
    protected override OptionSpec[] OwnOptions =>
        [
            ModelArgument,
            new("--horizon", "D", "How far ahead to count, such as 5ms or 30s.") { Required = true },
            new("--from", "T", "The forecast's start. Only earlier rows are used. Default: the end of the input."),
            new("--to", "T", "End the input here, as in other commands. The forecast then starts here."),
            new("--paths", "N", "The paths to simulate. Default: 10,000, or fewer where they are long."),
            .. OutputPaths.ReportOptions,
            .. OptionSpec.Inputs,
            .. OptionSpec.Reading,
        ];

    public override void Run(Invocation call)
    {
        OptionValues given = call.Given;
        HawkesModel model = call.ReadModel();
        given.RefuseBoth("--from", "--to", "set the forecast's start, and --horizon sets its end");
        var options = new ForecastOptions
        {
            Horizon = given.Duration("--horizon")!.Value,
            From = given.Time("--from") ?? given.Time("--to"),
            Paths = given.Count("--paths", 2, 1_000_000),
            Seed = given.Seed,
            Threads = call.Threads,
        };
        EventData data = call.ReadInputs(model.Data, NeededColumns.ToForecast(model), windowed: false);

        call.Show(Forecast.Of(model, data.Episodes, options, call.Terminal, call.Cancellation).Summary());
    }
}
