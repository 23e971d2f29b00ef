using System.Globalization;
using Hawkline.Cli.Output;
using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline simulate</c>.</summary>
internal sealed class SimulateCommand : HawklineCommand
{
    public SimulateCommand(Terminal terminal)
        : base("simulate", "Simulates a model exactly, and writes an event table.", "model.json --to 1h --out path.csv", terminal)
    {
        AddModel();
        AddOption("--to", "T", "The end, on the clock: 3600, 1h or 16:00.", required: true);
        AddOption("--out", "FILE", "The event table to write.", required: true);
        AddOption("--from", "T", "The start. Default: the end of the history, or the start of the covariates, or 0.");
        AddOption("--history", "INPUT", "Events before the start, which excite the new ones and give the first state.");
        AddOption("--covariates", "INPUT", "The path of the columns that the model reads but does not move.");
        AddOption("--marks", "INPUT", "Events whose marks the new ones draw. Default: the covariates, or else the history.");
        AddFlag("--parents", "Add the columns id, parent (0 for an exogenous event) and generation.");
        AddOption("--max-events", "N", "Fail past this many events, in place of the default test for an explosion.");
        AddSeed("The same seed gives the same path.");
        this.AddReading();
    }

    protected override void Run()
    {
        HawkesModel model = HawkesModel.Load(ModelPath());
        var options = new SimulationOptions
        {
            To = Time("--to")!.Value,
            From = Time("--from"),
            Seed = Seed() ?? 1,
            MaxEvents = Whole("--max-events", 1, long.MaxValue),
            Parents = Flag("--parents"),
            History = this.ReadEpisode("--history", model, "--out"),
            Covariates = this.ReadEpisode("--covariates", model, "--out"),
            Marks = this.ReadEpisode("--marks", model, "--out"),
        };
        var plan = new SimulationPlan(model, options);
        string path = OutputPath("--out", [ModelPath()])!;
        long[] counts = new long[model.Types.Count];
        Window window = plan.Window;
        EventTable.WriteBatches(path, Simulator.Batches(plan, Terminal, Terminal.Cancellation).Select(Count), Terminal.Cancellation);
        EventSeries Count(EventSeries batch)
        {
            for (short type = 0; type < counts.Length; type++)
            {
                counts[type] += batch.Codes.Count(type);
            }

            return batch;
        }

        var made = new TypeCounts(model.Types, counts);
        Terminal.Tell("warning", Warnings(plan));
        if (Json)
        {
            Terminal.Output.Write(
                JsonWriting.Document(json =>
                {
                    ModelWriter.WriteWindow(json, window);
                    json.WriteNumber("seed", options.Seed);
                    made.Write(json);
                })
            );
            return;
        }

        var page = new Page();
        page.Facts([
            (
                "Simulated",
                $"{Words.Count(made.Total, "event")} into {path}, with seed {options.Seed.ToString(CultureInfo.InvariantCulture)}"
            ),
            ("Window", window.ToString()),
            .. plan.Marks?.Source is { } source ? new[] { ("Marks", $"{Words.List(plan.Marks.Drawn)}, drawn from {source}") } : [],
        ]);
        made.AddTo(page);
        Terminal.Print(page.ToString());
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
