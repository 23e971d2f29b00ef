using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Models;
using Hawkline.Reports;
using Hawkline.Simulation;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline simulate</c>.</summary>
internal sealed class SimulateCommand()
    : HawklineCommand(
        "simulate",
        "Simulates a model exactly, and writes an event table.",
        "day/model.json --covariates day --from 14:00 --to 14:05 --out path.csv"
    )
{
    protected override OptionSpec[] OwnOptions =>
        [
            ModelArgument,
            new("--to", "T", "The end, on the clock: 3600, 1h or 16:00.") { Required = true },
            new("--out", "FILE", "The event table to write, as CSV or as .parquet. Required without --lobster.") { IsTable = true },
            new("--lobster", "DIR", "For a market model: write its messages and its book here, as a LOBSTER pair."),
            new("--from", "T", "The start. Default: the end of the history, or the start of the covariates, or 0."),
            new("--history", "INPUT", "Events before the start, which excite the new ones and give the first state or book."),
            new("--covariates", "INPUT", "The path of the columns that the model reads but does not move."),
            new("--marks", "INPUT", "Events whose marks the new ones draw. Default: the covariates, or else the history."),
            OptionSpec.Flag("--parents", "Add the columns id, parent (0 for an exogenous event) and generation."),
            new("--max-events", "N", "Fail past this many events, in place of the default test for an explosion."),
            .. OptionSpec.Reading,
        ];

    public override void Run(Invocation call)
    {
        OptionValues given = call.Given;
        (string? path, string? folder) = (given.Text("--out"), given.Text("--lobster"));
        if (path is null && folder is null)
        {
            throw call.Misuse("Give --out FILE, or for a market model --lobster DIR.");
        }

        HawkesModel model = call.ReadModel();
        call.Outputs.Check();
        var options = new SimulationOptions
        {
            To = given.Time("--to")!.Value,
            From = given.Time("--from"),
            Seed = given.Seed,
            MaxEvents = given.Whole("--max-events", 1, long.MaxValue),
            Parents = given.Has("--parents"),
            History = call.ReadEpisode("--history", model),
            Covariates = call.ReadEpisode("--covariates", model),
            Marks = call.ReadEpisode("--marks", model),
        };

        SimulatedTable table = folder is null
            ? SimulatedTable.Write(path!, model, options, call.Terminal, call.Cancellation)
            : SimulatedTable.WriteLobster(folder, path, model, options, call.Terminal, call.Cancellation);
        call.Show(table.Summary());
    }
}
