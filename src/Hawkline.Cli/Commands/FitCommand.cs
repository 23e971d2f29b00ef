using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Empirical;
using Hawkline.Estimation;
using Hawkline.Estimation.Solvers.Alternating;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Reports.Output;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline fit</c>.</summary>
internal sealed class FitCommand()
    : HawklineCommand("fit", "Fits a model, and prints a summary.", "day --model ksd-I-1 --to 14:00 --out model.json")
{
    protected override OptionSpec[] OwnOptions =>
        [
            new(
                "--model",
                "SPEC",
                $"A preset or words; see 'hawkline models'. Default: {Fitting.BookModel} for order books, {Fitting.TableModel} for tables."
            ),
            new("--out", "FILE", "Write the model file.") { Replaces = "--start" },
            new("--start", "MODEL", "Start from a model file, whose spec and data options become the defaults."),
            .. OptionSpec.Fit,
            .. OutputPaths.ReportOptions,
            .. InputOptions,
        ];

    /// <summary>The file comes first, so that nothing is printed about a model that could not be saved, and the slow report last.</summary>
    public static void Show(Invocation call, FitResult fit, ModelSpec spec, EventData data, string? path, string? subject = null)
    {
        if (path is not null)
        {
            fit.Model.Save(path);
        }

        call.Warn(ModelReport.Warnings(fit.Model.Fit!.Warnings, fit.Model, fit.Score));
        call.Show(fit.Model.ToJson, () => FitPage.Of(fit, spec, data));
        call.Outputs.Report(files => files.Save(new ModelReport(data, call.Execution, call.Terminal).OfFit(fit, spec, subject)));
    }

    public override void Run(Invocation call)
    {
        OptionValues given = call.Given;
        HawkesModel? start = given.Text("--start") is { } file ? HawkesModel.Load(file) : null;
        ModelSpec? spec =
            given.Specs() is [.., { } last] ? last
            : start is not null ? ModelSpec.Of(start)
            : given.Text("--method") == Fitting.Alternating ? ModelSpec.Parse(Fitting.AlternatingModel)
            : null;
        FitOptions options = given.ToFitOptions(spec) with { Start = start };
        DataSettings settings = start?.Data ?? new DataSettings { Scheme = spec?.DefaultScheme };
        IEnumerable<string>? columns =
            spec is not null && BookCovariates.IsOpen(spec.Columns) ? null : [.. spec?.Columns ?? [], .. MidPrice.Columns];

        // A joint process needs all its instruments at once.
        if (spec is not null && Estimator.Streams(spec, options) && !given.Has("--joint"))
        {
            FitStream(call, spec, options, call.OpenInputs(settings, columns));
            return;
        }

        EventData data = call.ReadInputs(settings, columns);
        spec ??= ModelSpec.Parse(data.HasBook ? Fitting.BookModel : Fitting.TableModel);
        FitResult fit = Estimator.Run(spec, data.Episodes, options with { Data = data.Settings }, call.Execution, call.Terminal);
        Show(call, fit, spec, data, given.Text("--out"));
    }

    private static void FitStream(Invocation call, ModelSpec spec, FitOptions options, EventStream stream)
    {
        IEnumerable<EventSeries> Episodes()
        {
            foreach (EventSeries episode in stream.Episodes())
            {
                yield return episode;
            }

            call.TellOf(stream.DataOf([]));
        }

        FitResult fit = Estimator.Run(spec, Episodes(), options with { Data = stream.Settings }, call.Execution, call.Terminal);
        Show(call, fit, spec, stream.DataOf(((AlternatingDetail)fit.Detail!).Outlines), call.Given.Text("--out"));
    }
}
