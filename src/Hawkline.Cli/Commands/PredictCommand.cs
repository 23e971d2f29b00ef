using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Models;
using Hawkline.Predicting;
using Hawkline.Reports;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline predict</c>.</summary>
internal sealed class PredictCommand()
    : HawklineCommand(
        "predict",
        "Writes a row of predictions for each moment, with no look-ahead, and scores them against plain baselines.",
        "model.json day --from 14:00 --every event --horizon 1s --out signals.csv"
    )
{
    private const int UsualDays = 5;

    protected override OptionSpec[] OwnOptions =>
        [
            ModelArgument,
            new("--horizon", "D", "How far ahead to count, such as 1s, or several, such as 100ms,1s,10s. Default: 1s.") { Repeated = true },
            new("--every", "event|DURATION", "Predict just after each event, or on a grid with this step. Default: event."),
            new("--times", "INPUT", "Predict at the times in this table's time column, or in this list."),
            new(
                "--from",
                "T",
                "The first moment. Earlier rows are history. Default: the end of the model's fitting window, on its own data."
            ),
            new("--to", "T", "Moments come before this time. Later rows still give the outcomes."),
            new("--out", "FILE", "Write the predictions and their outcomes, as CSV or as .parquet.") { IsTable = true },
            new("--paths", "N", "The paths to simulate at each moment, where there is no closed form. Default: 19 or 39."),
            new("--train", "INPUT", "The data that the model was fitted to, for the baselines, if it is not the input.")
            {
                Repeated = true,
            },
            OptionSpec.Flag("--refit", "Predict each day but the first by the model's spec, fitted to the days before it."),
            new("--refit-days", "N", "The most days that each such fit takes; it implies --refit. Default: 5."),
            OptionSpec.Flag("--follow", "Read an event table from standard input, and print each event's row as soon as it arrives."),
            .. OutputPaths.ReportOptions,
            .. OptionSpec.Inputs,
            .. OptionSpec.Reading,
        ];

    public override void Run(Invocation call)
    {
        OptionValues given = call.Given;
        HawkesModel model = call.ReadModel();
        PredictionOptions options = ReadOptions(call);
        if (given.Has("--follow"))
        {
            Follow(call, model, options);
            return;
        }

        IReadOnlyList<string> columns = NeededColumns.ToAssess(model);
        EventData data = call.ReadInputs(model.Data, columns, windowed: false);
        ReadOptions reading = given.ToReadOptions(model.Data, columns, windowed: false);
        if (given.Text("--times") is { } times)
        {
            options = options with { Times = PredictionTable.ReadTimes(times, reading, call.Cancellation) };
        }

        if (given.Has("--train"))
        {
            EventData training = EventReader.ReadAll(given.Texts("--train"), reading, call.Terminal, call.Cancellation);
            call.Outputs.Check(training.Files);
            call.TellOf(training);
            options = options with { Training = training.Episodes };
        }

        WalkForward walk = given.Text("--out") is { } path
            ? PredictionTable.Write(path, model, data.Episodes, options, call.Terminal, call.Cancellation)
            : WalkForward.Of(model, data.Episodes, options, each: null, call.Terminal, call.Cancellation);
        call.Show(walk.Summary());
    }

    private static PredictionOptions ReadOptions(Invocation call)
    {
        OptionValues given = call.Given;
        given.RefuseBoth("--every", "--times", "choose the moments");
        bool refits = given.Has("--refit") || given.Has("--refit-days");
        if (refits && given.Has("--train"))
        {
            throw call.Misuse("Under --refit the baselines learn from the days before each day. Leave --train out.");
        }

        decimal[] horizons = [.. given.Texts("--horizon").SelectMany(list => list.Split(',')).Select(Horizon).Distinct().Order()];
        var options = new PredictionOptions
        {
            Horizons = horizons.Length > 0 ? horizons : [1],
            Every = given.Text("--every")?.ToLowerInvariant() is null or "event" or "events" ? null : Step(given),
            From = given.Time("--from"),
            To = given.Time("--to"),
            RefitDays = refits ? given.Count("--refit-days") ?? UsualDays : null,
            Seed = given.Seed,
            Threads = call.Threads,
        };
        return options with { Paths = given.Count("--paths", 2, 1_000_000) ?? options.Paths };
    }

    private static decimal Horizon(string text)
    {
        var one = new OptionValues(new Dictionary<string, string[]> { ["horizon"] = [text.Trim()] });
        return one.Duration("--horizon") is >= 1e-9m and <= 1e9m and decimal seconds
            ? seconds
            : throw one.Wrong("--horizon", "from 1ns to 1e9 seconds");
    }

    private static decimal? Step(OptionValues given)
    {
        try
        {
            return given.Duration("--every");
        }
        catch (InputException)
        {
            throw given.Wrong("--every", "event, or a duration above zero, such as 100ms or 1s");
        }
    }

    private void Follow(Invocation call, HawkesModel model, PredictionOptions options)
    {
        string[] used = ["MODEL", "INPUT", "--follow", "--horizon", "--every", "--from", "--to", "--paths", "--seed", "--threads"];
        if (
            (
                options.Every is null
                    ? Array.Find(Options, option => call.Given.Has(option.Name) && !used.Contains(option.Name))?.Name
                    : "--every"
            ) is
            { } idle
        )
        {
            throw call.Misuse($"--follow prints a row of CSV at each event of a plain event table, and scores nothing. Leave {idle} out.");
        }

        if (call.Given.Texts("INPUT") is not ([] or ["-"]) || !FrontEnd.IsInherited(0))
        {
            throw call.Misuse("--follow reads standard input. Pipe the events in, and give - as the input.");
        }

        PredictionTable.Follow(Console.In, call.Terminal.Output, model, options, call.Cancellation);
    }
}
