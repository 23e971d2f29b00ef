using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Estimation;
using Hawkline.Models;
using Hawkline.Reports;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline score</c>.</summary>
internal sealed class ScoreCommand()
    : HawklineCommand("score", "Evaluates a model file on any data, read as the model's own data was.", "model.json day --from 14:00")
{
    protected override OptionSpec[] OwnOptions =>
        [
            ModelArgument,
            new("--residuals", "FILE", "Write each event's intensity, residual and exogenous share, as CSV or as .parquet.")
            {
                IsTable = true,
            },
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
        var options = new AssessmentOptions
        {
            Reference = given.Text("--reference") is { } file ? HawkesModel.Load(file) : null,
            Measures = given.Has("--measures"),
            Bin = (double?)given.Duration("--bin"),
            Seed = given.Seed,
            Threads = call.Threads,
        };
        EventData data = call.ReadInputs(model.Data, NeededColumns.ToAssess(model));
        if (model.Data.Scheme is { } fitted && data.Settings.Scheme is { } read && fitted != read)
        {
            call.Warn($"The model was fitted to the scheme {fitted}, and is scored on {read}.");
        }

        Assessment assessment = Assessment.Of(model, data.Episodes, options, call.Terminal, call.Cancellation);

        if (given.Text("--residuals") is { } path)
        {
            EventTable.WriteResiduals(path, assessment.Score, call.Cancellation);
        }

        call.Show(assessment.Summary(data, Path.GetFileName(given.Text("MODEL")!)), reportLast: true);
    }
}
