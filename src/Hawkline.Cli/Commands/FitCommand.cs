using System.Globalization;
using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Reports;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline fit</c>.</summary>
internal sealed class FitCommand()
    : HawklineCommand("fit", "Fits a model, and prints a summary.", "day --model ksd-I-1 --to 14:00 --out model.json")
{
    protected override OptionSpec[] OwnOptions =>
        [
            OptionSpec.Model,
            new("--out", "FILE", "Write the model file.") { Replaces = "--start" },
            new("--start", "MODEL", "Start from a model file, whose spec and data options become the defaults."),
            new("--levels", "N", "For --model market: the levels of the book to follow. Default: those of the input, up to 10."),
            .. OptionSpec.Fit,
            .. OutputPaths.ReportOptions,
            .. InputOptions,
        ];

    /// <summary>The file comes first, so that nothing is printed about a model that could not be saved, and the slow report last.</summary>
    public static void Show(Invocation call, FitResult fit, EventData data, string? path, string? dataName = null)
    {
        fit = fit.WithWarnings(call.Outputs.InputWarnings);
        if (path is not null)
        {
            fit.Model.Save(path);
        }

        call.Show(fit.Summary(data, dataName), reportLast: true);
    }

    public override void Run(Invocation call)
    {
        OptionValues given = call.Given;
        HawkesModel? start = given.Text("--start") is { } file ? HawkesModel.Load(file) : null;
        ModelSpec? spec = WithLevels(call, given.ToSpec(start));
        FitOptions options = given.ToFitOptions(spec) with { Start = start, Threads = call.Threads };
        DataSettings settings = start?.Data ?? new DataSettings { Scheme = spec?.DefaultScheme };
        IReadOnlyList<string>? columns = NeededColumns.ToFit(spec);

        // A joint process needs all its instruments at once.
        if (spec is not null && Estimator.CanStream(spec, options) && !given.Has("--joint"))
        {
            FitStream(call, spec, options, call.OpenInputs(settings, columns));
            return;
        }

        EventData data = call.ReadInputs(settings, columns);
        spec ??= DefaultSpecs.For(data);
        FitResult fit = Estimator.Fit(spec, data.Episodes, options with { Data = data.Settings }, call.Terminal, call.Cancellation);
        Show(call, fit, data, given.Text("--out"));
    }

    private static ModelSpec? WithLevels(Invocation call, ModelSpec? spec) =>
        call.Given.Count("--levels", 1, 50) is not { } levels ? spec
        : spec?.Expansion == "market" ? ModelSpec.Parse(string.Create(CultureInfo.InvariantCulture, $"{spec} levels={levels}"))
        : throw call.Misuse("--levels applies to --model market alone. Give that, or leave it out.");

    private static void FitStream(Invocation call, ModelSpec spec, FitOptions options, EpisodeSource stream)
    {
        IEnumerable<EventSeries> Episodes()
        {
            foreach (EventSeries episode in stream.Episodes())
            {
                yield return episode;
            }

            call.TellOf(stream.ToData());
        }

        FitResult fit = Estimator.Fit(spec, Episodes(), options with { Data = stream.Settings }, call.Terminal, call.Cancellation);
        Show(call, fit, stream.ToData(), call.Given.Text("--out"));
    }
}
