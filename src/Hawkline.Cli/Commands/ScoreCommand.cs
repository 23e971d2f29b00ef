using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Diagnostics;
using Hawkline.Diagnostics.Measures;
using Hawkline.Empirical;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Reports.Output;
using Hawkline.Simulation;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline score</c>.</summary>
internal sealed class ScoreCommand()
    : HawklineCommand("score", "Evaluates a model file on any data, read as the model's own data was.", "model.json day --from 14:00")
{
    protected override OptionSpec[] OwnOptions =>
        [
            ModelArgument,
            new("--residuals", "FILE", "Write each event's intensity, residual and exogenous share, as CSV or as .parquet."),
            OptionSpec.Flag("--measures", "Add M1 and M2, which compare simulated paths with the data, and the one-step-ahead errors."),
            new("--bin", "D", "The width of the bins of M1 and M2; it implies --measures. Default: the time of about 20 events."),
            new("--reference", "MODEL", "Add L2RelErr and WassErr: how far the model lies from this one, such as the truth."),
            .. OutputPaths.ReportOptions,
            .. InputOptions,
        ];

    public override void Run(Invocation call)
    {
        OptionValues given = call.Given;
        HawkesModel model = call.ReadModel();
        HawkesModel? reference = given.Text("--reference") is { } file ? HawkesModel.Load(file) : null;
        double? bin = (double?)given.Duration("--bin");
        EventData data = call.ReadInputs(model.Data, [.. model.Columns, NextTypeContest.ImbalanceColumn, .. MidPrice.Columns]);
        if (model.Data.Scheme is { } fitted && data.Settings.Scheme is { } read && fitted != read)
        {
            call.Warn($"The model was fitted to the scheme {fitted}, and is scored on {read}.");
        }

        MeasureOutput measures = bin is null && !given.Has("--measures") ? new() : Measure(call, model, model.Prepare(data.Episodes), bin);
        measures = measures with
        {
            Distance = reference is null ? null : ModelDistance.Between(model, reference, data.Episodes, call.Cancellation),
        };
        Assessment assessment = Assessment.Of(model, data.Episodes, call.Execution, call.Terminal);

        if (given.Text("--residuals") is { } path)
        {
            EventTable.WriteResiduals(path, assessment.Score, call.Cancellation);
        }

        call.Warn(ModelReport.Warnings(assessment.Warnings, model, assessment.Score));
        call.Show(json => ScoreJson.Write(json, assessment, data, measures), () => ScorePage.Of(assessment, data, measures));
        call.Outputs.Report(files =>
            files.Save(new ModelReport(data, call.Execution, call.Terminal).OfScore(assessment, measures, given.Text("MODEL")!))
        );
    }

    private static MeasureOutput Measure(Invocation call, HawkesModel model, EventSeries[] episodes, double? bin)
    {
        OneStepErrors oneStep = OneStepErrors.Of(model, episodes, call.Execution, call.Terminal);
        var measures = new MeasureOutput { Seed = call.Given.Seed, OneStep = oneStep };
        try
        {
            return measures with { Moments = MomentErrors.Of(model, episodes, bin, measures.Seed, call.Execution) };
        }
        catch (ExplosionException)
        {
            call.Warn("A path simulated from the model had over 20 times the data's events, so there is no M1 or M2.");
            return measures;
        }
    }
}
