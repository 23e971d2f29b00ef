using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Reports.Output;
using Hawkline.Reports.Selection;
using Hawkline.Selection;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline compare</c>.</summary>
internal sealed class CompareCommand()
    : HawklineCommand(
        "compare",
        "Fits several models to the same events, and ranks them.",
        "day --model std-2 --model msd-I-2 --test-from 14:00"
    )
{
    protected override OptionSpec[] OwnOptions =>
        [
            new("--model", "SPEC", "A model to compare; give one or more. Default: each family that the data allows, with like terms.")
            {
                Repeated = true,
                Greedy = true,
            },
            new("--set", "NAME", "Add a paper's models: sfendourakis (its 43 specifications) or mucciante (its seven)."),
            new("--test-from", "T", "Fit before this time, and rank by the likelihood from it on. Default: rank by AIC."),
            new("--test-last", "N", "Fit all but the last N episodes, and rank by the likelihood of those."),
            new("--rival", "COLUMN", "Also set the models against the ordinary process on event x state types, for these states."),
            OptionSpec.Fit[0],
            new("--out", "FILE", "Write the best model's file."),
            .. OutputPaths.ReportOptions,
            .. InputOptions,
        ];

    public override void Run(Invocation call)
    {
        OptionValues given = call.Given;
        FitMethod method = given.ToFitOptions().Method;
        (ModelSpec[] specs, string? rival, string? path) = (Specs(given), given.Text("--rival"), given.Text("--out"));
        (decimal? testFrom, int? testLast) = (given.Time("--test-from"), given.Count("--test-last"));
        given.RefuseBoth("--test-from", "--test-last", "choose the test sample");
        EventData data = Read(call, specs, rival);
        Samples samples =
            testFrom is { } time ? Samples.At(data.Episodes, time)
            : testLast is { } count ? Samples.Last(data.Episodes, count)
            : Samples.Whole(data.Episodes);
        samples = rival is null ? samples : Rivalry.Prepare(samples, rival).Samples;
        specs = specs.Length == 0 ? SpecSets.Default(data.Episodes) : specs;
        var options = new FitOptions { Data = data.Settings, Errors = path is null ? StandardErrors.None : StandardErrors.Automatic };

        Ranking ranking = Contest.Run(specs, samples, FitterOf(call, method, specs), options, call.Execution, call.Terminal);
        Rivalry? rivalry = rival is null ? null : Rivalry.Run(ranking, rival, options, call.Execution, call.Terminal);

        if (path is not null)
        {
            ranking.Best.Model.Save(path);
        }

        call.Warn([.. ranking.Warnings, .. rivalry?.Warnings ?? []]);
        call.Outputs.Report(files => files.Save(CompareReport.Of(ranking, rivalry, ComparePage.Facts(ranking, data))));
        call.Show(json => CompareJson.Write(json, ranking, rivalry, data), () => ComparePage.Of(ranking, rivalry, data));
    }

    private static ModelSpec[] Specs(OptionValues given)
    {
        string[] set =
            !given.Has("--set") ? []
            : given.Choice("--set", "sfendourakis", "mucciante") == "mucciante" ? SpecSets.Mucciante
            : SpecSets.Sfendourakis;
        return [.. given.Specs().Concat(set.Select(ModelSpec.Parse)).DistinctBy(spec => spec.ToString())];
    }

    private static EventData Read(Invocation call, ModelSpec[] specs, string? rival)
    {
        string[] columns =
        [
            .. specs.Length == 0 ? SpecSets.DefaultColumns : specs.SelectMany(spec => spec.Columns),
            .. new[] { rival, NextTypeContest.ImbalanceColumn }.OfType<string>(),
        ];
        string? scheme = specs.Select(spec => spec.DefaultScheme).OfType<string>().FirstOrDefault();
        return call.ReadInputs(scheme is null ? null : new() { Scheme = scheme }, BookCovariates.IsOpen(columns) ? null : columns);
    }

    /// <summary>Alternation needs a factor to alternate with, so the models that it is set against are fitted by likelihood.</summary>
    private static Fitter FitterOf(Invocation call, FitMethod method, ModelSpec[] specs)
    {
        ModelSpec[] others = [.. specs.Where(spec => method == FitMethod.Alternating && !spec.Structure.Supports(Capability.Streaming))];
        if (others.Length > 0)
        {
            string names = Words.List(others.Select(spec => spec.ToString()), 6);
            call.Note($"--method alternating does not apply to {names}, so mle takes its place there.");
        }

        return (spec, episodes, options, execution, progress) =>
            others.Contains(spec)
                ? Estimator.Run(spec, episodes, options with { Method = FitMethod.Mle }, execution, progress)
                : Estimator.Run(spec, episodes, options, execution, progress);
    }
}
