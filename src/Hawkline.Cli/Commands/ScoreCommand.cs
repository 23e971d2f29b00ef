using Hawkline.Cli.Output;
using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Models;
using Hawkline.Numerics;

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
        this.AddReport();
        this.AddData();
        this.AddMeasures();
    }

    protected override void Run()
    {
        HawkesModel model = HawkesModel.Load(ModelPath());
        OutputPath("--residuals", [ModelPath(), .. Inputs()]);
        this.CheckReport([ModelPath(), .. Inputs()]);
        EventData data = this.ReadInputs(model.Data, [.. model.Columns, NextTypeContest.ImbalanceColumn]);
        if (model.Data.Scheme is { } fitted && data.Settings.Scheme is { } read && fitted != read)
        {
            Terminal.Tell("warning", $"The model was fitted to the scheme {fitted}, and is scored on {read}.");
        }

        MeasureOutput? measures = this.Measure(model, data);
        Assessment assessment = Assessment.Of(model, data.Episodes, Machine.With(Threads, Terminal.Cancellation), Terminal);
        if (OutputPath("--residuals", data.Files) is { } path)
        {
            EventTable.WriteResiduals(path, assessment.Score, Terminal.Cancellation);
        }

        Terminal.Output.Write(Json ? ScoreJson.Of(assessment, measures) : Terminal.Plain(ScorePage.Of(assessment, data, measures)));
        Terminal.Tell("warning", assessment.Score.Warnings.Concat(measures?.Warnings ?? []));
        this.WriteScoreReport(assessment, data, ModelPath());
    }
}
