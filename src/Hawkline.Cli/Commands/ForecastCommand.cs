using System.Text.Json;
using Hawkline.Cli.Output;
using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Forecasting;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Reports.Prices;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline forecast</c>.</summary>
internal sealed class ForecastCommand : HawklineCommand
{
    public ForecastCommand(Terminal terminal)
        : base(
            "forecast",
            "Gives the distribution of what comes next, for any model.",
            "model.json day_message_1.csv --from 14:00 --horizon 30s",
            terminal
        )
    {
        AddModel();
        AddInputs();
        AddOption("--horizon", "D", "How far ahead to count, such as 5ms or 30s.", required: true);
        AddOption("--from", "T", "The forecast's start. Only earlier rows are used. Default: the end of the input.");
        AddOption("--to", "T", "End the input here, as if later rows had not yet come.");
        AddOption("--paths", "N", "The paths to simulate. Default: 10,000, or fewer where they are long.");
        AddSeed("The same seed gives the same paths.");
        this.AddReading();
        this.AddJoint();
        AddRepeated("--with", "NAME=INPUT", "Another instrument whose book gives covariates, as in the fit. May be repeated.");
        this.AddReport();
    }

    protected override void Run()
    {
        HawkesModel model = HawkesModel.Load(ModelPath());
        var options = new ForecastOptions
        {
            Horizon = Duration("--horizon")!.Value,
            From = Time("--from") ?? Time("--to"),
            Paths = (int?)Whole("--paths", 2, 1_000_000),
            Seed = Seed() ?? 1,
        };
        if (options.From > Time("--to"))
        {
            throw Wrong("--from", "a time that is not after --to, or leave --to out");
        }

        this.CheckReport([ModelPath(), .. Inputs()]);
        ReadOptions reading = this.Reading(model.Data, model.Columns.Concat(Forecast.QuoteColumns));
        EventData data = this.ReadJoint(reading) ?? EventReader.ReadAll(Inputs(), reading, Terminal, Terminal.Cancellation);
        this.TellOf(data);
        EventSeries input = data.Episodes is [{ } only]
            ? only
            : throw new InputException(
                $"The input holds {Words.Count(data.Episodes.Count, "episode")}. A forecast continues one: give that."
            );
        var forecast = new Forecast(model, input, options, Machine.With(Threads, Terminal.Cancellation), Terminal);
        this.WriteReport([ModelPath(), .. data.Files], files => files.Save(ForecastReport.Of(forecast)));
        Terminal.Tell("warning", forecast.Warnings);
        if (Json)
        {
            Terminal.Output.Write(JsonWriting.Document(json => Write(json, forecast)));
            return;
        }

        Page page = Summary.Of(forecast.Facts(), forecast.Tables());
        Terminal.Print($"{page}\nAssumptions\n{string.Concat(forecast.Assumptions.Select(assumption => $"  {assumption}\n"))}");
    }

    private static void Write(Utf8JsonWriter json, Forecast forecast)
    {
        (NextEvent next, IReadOnlyList<string> types) = (forecast.Next, forecast.Model.Types);
        ModelWriter.WriteWindow(json, forecast.Window);
        json.WriteTime("horizon", forecast.Window.To - forecast.Window.From);
        json.WriteNumber("paths", forecast.Paths);
        json.WriteNumber("seed", forecast.Seed);
        json.WriteNumbers("intensities", types.Zip(next.Intensities, KeyValuePair.Create));
        json.WriteObject("next", () =>
        {
            json.WriteNumbers("probabilities", types.Zip(next.Probabilities, KeyValuePair.Create));
            json.WriteNumbers("withinHorizon", types.Zip(next.WithinHorizon, KeyValuePair.Create));
            json.WriteObject("waitingTime", () =>
            {
                json.WriteNumberOrNull("mean", next.MeanWait);
                WriteQuantiles(json, next.WaitQuantile);
            });
        });
        json.WriteObject("counts", () =>
        {
            foreach ((string type, Draws counts) in types.Zip(forecast.Counts))
            {
                json.WriteObject(type, () => Write(json, counts));
            }
        });
        json.WriteObject("total", () => Write(json, forecast.Total));
        if (forecast.Price is { } price)
        {
            json.WriteObject("price", () =>
            {
                Write(json, price);
                price.Share(ticks => ticks > 0).Write(json, "up");
                price.Share(ticks => ticks < 0).Write(json, "down");
                json.WriteNumberOrNull("mid", forecast.Quote?.Mid);
                json.WriteNumberOrNull("tick", forecast.Quote?.Tick);
            });
        }

        json.WriteNumber("explodedShare", forecast.ExplodedShare);
        json.WriteList("assumptions", forecast.Assumptions);
        json.WriteList("warnings", forecast.Warnings);
    }

    private static void Write(Utf8JsonWriter json, Draws draws)
    {
        draws.Mean.Write(json, "mean");
        json.WriteNumberOrNull("deviation", draws.Deviation);
        WriteQuantiles(json, level => draws.Quantile(level).Value);
    }

    private static void WriteQuantiles(Utf8JsonWriter json, Func<double, double> at) => json.WriteObject("quantiles", () =>
        {
            foreach (double level in Forecast.Levels)
            {
                json.WriteNumberOrNull(Words.Exact(level), at(level));
            }
        });
}
