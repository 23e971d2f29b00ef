using System.Text.Json;
using Hawkline.Cli.Output;
using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Models;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline score</c>.</summary>
internal sealed class ScoreCommand : HawklineCommand
{
    public ScoreCommand(Terminal terminal)
        : base(
            "score",
            "Evaluates a model file on any data, read as the model's own data was.",
            "model.json day_message_1.csv --from 14:00",
            terminal
        )
    {
        AddModel();
        AddOption("--residuals", "FILE", "Write each event's intensity, residual and exogenous share as CSV.");
        this.AddData();
    }

    protected override void Run()
    {
        HawkesModel model = HawkesModel.Load(ModelPath());
        OutputPath("--residuals", [ModelPath(), .. Inputs()]);
        EventData data = this.ReadInputs(model.Data, model.Columns);
        if (model.Data.Scheme is { } fitted && data.Settings.Scheme is { } read && fitted != read)
        {
            Terminal.Tell("warning", $"The model was fitted to the scheme {fitted}, and is scored on {read}.");
        }

        ModelScore score = Scorer.Score(model, data.Episodes, Threads, Terminal, Terminal.Cancellation);
        if (OutputPath("--residuals", data.Files) is { } path)
        {
            EventTable.WriteResiduals(path, score, Terminal.Cancellation);
        }

        Terminal.Output.Write(Json ? JsonWriting.Document(json => Write(json, score)) : Terminal.Plain(ScorePage.Of(score, data)));
        Terminal.Tell("warning", score.Warnings);
    }

    private static void Write(Utf8JsonWriter json, ModelScore score)
    {
        void WriteTest(string key, string statistic, ResidualTest? test) => json.WriteObject(key, () =>
            {
                json.WriteNumberOrNull(statistic, test?.Statistic);
                json.WriteNumberOrNull("p", test?.P);
            });

        DataFacts.Write(json, score.Episodes);
        json.WriteNumber("events", score.Events);
        json.WriteNumber("tiedShare", score.TiedShare);
        json.WriteNumberOrNull("logLikelihood", score.LogLikelihood);
        json.WriteNumberOrNull("leastSquares", score.LeastSquares);
        json.WriteObjects("types", score.Types, type =>
        {
            json.WriteString("type", type.Type);
            json.WriteNumber("events", type.Events);
            json.WriteNumberOrNull("logLikelihood", type.LogLikelihood);
            json.WriteNumberOrNull("compensator", type.Compensator);
            WriteTest("ks", "statistic", type.Ks);
            WriteTest("runs", "z", type.Runs);
        });
        if (score.TransitionLogLikelihood is not null)
        {
            json.WriteNumberOrNull("transitionLogLikelihood", score.TransitionLogLikelihood);
        }

        json.WriteList("warnings", score.Warnings);
    }
}
