using System.Text.Json;
using Hawkline.Cli.Output;
using Hawkline.Data;
using Hawkline.Declustering;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Reports.Prices;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline decluster</c>.</summary>
internal sealed class DeclusterCommand : HawklineCommand
{
    public DeclusterCommand(Terminal terminal)
        : base(
            "decluster",
            "Tells exogenous events from triggered ones, and finds each event's likeliest parent.",
            "price.json day_message_1.csv --out events.csv",
            terminal
        )
    {
        AddModel();
        AddOption("--out", "FILE", "Write each event's exogenous probability, class and likeliest parent.");
        AddOption("--threshold", "P", "Call an event exogenous from this probability up. Default: the best F-beta on simulated paths.");
        AddOption("--beta", "B", "The beta of the F score. Above 1 it favours recall. Default: 1.");
        AddOption("--paths", "N", "The paths to calibrate on. Default: enough for 300,000 events.");
        AddOption("--labels", "COLUMN", "Score the classifier against this column: 1 for an exogenous event, and 0 for another.");
        AddOption("--positive", "VALUE", "The value of --labels that means exogenous, if it is not 1, true or yes.");
        AddOption("--by", "COLUMN", "Give the exogenous share for each label of this column. Default: mechanism, if there is one.");
        this.AddData();
        this.AddReport();
        Options.Single(option => option.Name == "--seed").Description =
            "The seed of the simulated paths, and of --ties jitter. Default: 1.";
    }

    protected override void Run()
    {
        HawkesModel model = HawkesModel.Load(ModelPath());
        var options = new DeclusterOptions
        {
            Threshold = Number("--threshold", value => value is >= 0 and <= 1, "a probability from 0 to 1"),
            Beta = Number("--beta", value => value is > 0 and <= 1000, "a number above 0, and at most 1000") ?? 1,
            Paths = (int?)Whole("--paths", 1, 100_000),
            Seed = Seed() ?? 1,
            Labels = Text("--labels"),
            Positive =
                Text("--positive") is null || Text("--labels") is not null ? Text("--positive") : throw Wrong("--positive", "--labels too"),
            By = Text("--by"),
        };
        OutputPath("--out", [ModelPath(), .. Inputs()]);
        this.CheckReport([ModelPath(), .. Inputs()]);
        EventData data = this.ReadInputs(
            model.Data,
            model.Columns.Concat(new[] { options.Labels, options.By ?? Declusterer.MechanismColumn }.OfType<string>())
        );
        var machine = Machine.With(Threads, Terminal.Cancellation);
        var result = new Declusterer(model, data.Episodes, options, machine, Terminal);
        if (OutputPath("--out", data.Files) is { } path)
        {
            EventTable.Write(path, result.Events(machine), Terminal.Cancellation);
        }

        (string, string)[] facts = [.. DataFacts.Of(data, result.All.Events, TiedEvents.Share(data.Episodes)), result.ThresholdFact()];
        this.WriteReport([ModelPath(), .. data.Files], files => files.Save(DeclusterReport.Of(result, facts)));
        Terminal.Output.Write(
            Json ? JsonWriting.Document(json => Write(json, data, result)) : Terminal.Plain(Summary.Of(facts, result.Tables()).ToString())
        );
        Terminal.Tell("warning", result.Warnings);
    }

    private static void Write(Utf8JsonWriter json, EventData data, Declusterer result)
    {
        void Share(ExogenousShare share, string? key = null)
        {
            if (key is not null)
            {
                json.WriteString(key, share.Name);
            }

            json.WriteNumber("events", share.Events);
            json.WriteNumber("meanProbability", share.MeanProbability);
            json.WriteNumber("exogenousShare", share.Classified);
        }

        DataFacts.Write(json, data.Episodes);
        Share(result.All);
        json.WriteNumber("threshold", result.Threshold);
        json.WriteNumber("beta", result.Options.Beta);
        json.WriteObjects("types", result.ByType, share => Share(share, "type"));
        json.WriteString("by", result.By);
        json.WriteObjects("groups", result.ByLabel, share => Share(share, "label"));
        if (result.Calibration is { } calibration)
        {
            json.WriteObject("calibration", () =>
            {
                json.WriteNumber("paths", result.Paths);
                json.WriteNumber("seed", result.Options.Seed);
                Write(json, calibration, result);
            });
        }

        if (result.Labelled is { } labelled)
        {
            json.WriteObject("labels", () =>
            {
                json.WriteString("column", result.Options.Labels);
                Write(json, labelled, result);
            });
        }

        json.WriteList("warnings", result.Warnings);
    }

    private static void Write(Utf8JsonWriter json, ClassifierScore score, Declusterer result)
    {
        void Rule(Confusion at)
        {
            json.WriteNumberOrNull("precision", at.Precision);
            json.WriteNumberOrNull("recall", at.Recall);
            json.WriteNumberOrNull("falsePositiveRate", at.FalsePositiveRate);
            json.WriteNumberOrNull("fBeta", at.FBeta(result.Options.Beta));
        }

        json.WriteNumber("events", score.Events);
        json.WriteNumber("exogenous", score.Positives);
        score.RocArea.Write(json, "rocArea");
        Rule(score.AtThreshold(result.Threshold));
        json.WriteObjects("roc", Enumerable.Range(0, 21).Select(step => score.AtThreshold(step / 20.0)), at =>
        {
            json.WriteNumber("threshold", at.Threshold);
            Rule(at);
        });
        json.WriteObjects("reliability", score.Reliability(DeclusterTables.ReliabilityBins), bin =>
        {
            json.WriteNumber("events", bin.Events);
            json.WriteNumber("meanProbability", bin.Probability);
            json.WriteNumber("exogenousShare", bin.Share);
        });
    }
}
