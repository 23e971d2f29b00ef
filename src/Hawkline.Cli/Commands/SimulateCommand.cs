using System.Globalization;
using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Reports.Output;
using Hawkline.Simulation;
using Hawkline.Text;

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
            new("--out", "FILE", "The event table to write, as CSV or as .parquet.") { Required = true },
            new("--from", "T", "The start. Default: the end of the history, or the start of the covariates, or 0."),
            new("--history", "INPUT", "Events before the start, which excite the new ones and give the first state."),
            new("--covariates", "INPUT", "The path of the columns that the model reads but does not move."),
            new("--marks", "INPUT", "Events whose marks the new ones draw. Default: the covariates, or else the history."),
            OptionSpec.Flag("--parents", "Add the columns id, parent (0 for an exogenous event) and generation."),
            new("--max-events", "N", "Fail past this many events, in place of the default test for an explosion."),
            .. OptionSpec.Reading,
        ];

    public override void Run(Invocation call)
    {
        OptionValues given = call.Given;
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
        var plan = new SimulationPlan(model, options);
        string path = given.Text("--out")!;
        var counts = new TypeCounts(model.Types, new long[model.Types.Count]);

        EventTable.WriteBatches(path, Simulator.Batches(plan, call.Terminal, call.Cancellation).Select(counts.Add), call.Cancellation);

        call.Warn([.. plan.Warnings, .. Warnings(plan)]);
        call.Show(
            json =>
            {
                ModelWriter.WriteWindow(json, plan.Window);
                json.WriteNumber("seed", options.Seed);
                counts.Write(json);
            },
            () => PageOf(plan, counts, path)
        );
    }

    private static Page PageOf(SimulationPlan plan, TypeCounts counts, string path)
    {
        string seed = plan.Options.Seed.ToString(CultureInfo.InvariantCulture);
        var page = new Page([
            ("Simulated", $"{Words.Count(counts.Total, "event")} into {path}, with seed {seed}"),
            ("Window", plan.Window.ToString()),
            ("Marks", plan.Marks?.Source is { } source ? $"{Words.List(plan.Marks.Drawn)}, drawn from {source}" : ""),
        ]);
        counts.AddTo(page);
        return page;
    }

    private static IEnumerable<string> Warnings(SimulationPlan plan)
    {
        (HawkesModel model, SimulationOptions options, Window window) = (plan.Model, plan.Options, plan.Window);
        if (plan.Marks?.Warning is { } warning)
        {
            yield return warning;
        }

        if (options.Marks is not null && plan.Marks?.Source is null)
        {
            yield return "The model draws no marks, so --marks had no effect.";
        }

        if (
            model.Intensities.All(intensity => intensity.Factor is null && intensity.Impacts.Count == 0)
            && Endogeneity.ByState(model, ranges: []).Min(regime => regime.SpectralRadius) is >= 1 and double radius
        )
        {
            yield return $"The spectral radius is never below {Words.Short(radius)}, so the rate grows without bound, "
                + "and a longer run would explode.";
        }

        if (options.Covariates is not { } covariates)
        {
            yield break;
        }

        if (model.States is { } states && covariates.HasColumn(states.Column))
        {
            yield return $"The model moves {states.Column} by its own transitions, so the covariates gave only its first value.";
        }
        else if (!plan.Book.Follows && plan.Marks is null)
        {
            yield return "The model reads no column, so the covariates do not change its intensity.";
        }

        decimal covered = Math.Min(covariates.Window.To, window.To) - Math.Max(covariates.Window.From, window.From);
        if (plan.Book.Follows && covered < 0.95m * (window.To - window.From))
        {
            yield return $"The covariates cover {covariates.Window}, and the simulation {window}. "
                + "Outside, their first or last values hold.";
        }
    }
}
