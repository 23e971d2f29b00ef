using Hawkline.Cli.Commands.Methods;
using Hawkline.Cli.Output;
using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Estimation.Alternating;
using Hawkline.Events;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Reports.Selection;
using Hawkline.Selection;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline compare</c>.</summary>
internal sealed class CompareCommand : HawklineCommand
{
    public CompareCommand(Terminal terminal)
        : base(
            "compare",
            "Fits several models to the same events, and ranks them.",
            "day_message_1.csv --model std-2 --model msd-I-2 --test-from 14:00",
            terminal
        )
    {
        AddRepeated("--model", "SPEC", "A model to compare; give one or more. Default: a few of each family that the data allows.");
        Options[^1].AllowMultipleArgumentsPerToken = true;
        AddOption("--set", "NAME", "Add a paper's models: sfendourakis (its 43 specifications) or mucciante (its seven).");
        AddOption("--test-from", "T", "Fit before this time, and rank by the likelihood from it on. Default: rank by AIC.");
        AddOption("--test-last", "N", "Fit all but the last N episodes, and rank by the likelihood of those.");
        AddOption("--rival", "COLUMN", "Also set the models against the ordinary process on event x state types, for these states.");
        AddOption("--method", "NAME", $"The estimator, with its default options: {MethodNames}. Default: mle.");
        AddOption("--out", "FILE", "Write the best model's file.");
        this.AddReport();
        this.AddData();
    }

    private static string MethodNames => Words.List(FitMethod.All.Select(method => method.Name));

    protected override void Run()
    {
        FitMethod method = FitMethod.All.FirstOrDefault(each => each.Name == (Text("--method") ?? "mle"))
            ?? throw Wrong("--method", $"one of: {MethodNames}");
        (ModelSpec[] specs, string? rival) = (Specs(), Text("--rival"));
        (decimal? testFrom, long? testLast) = (Time("--test-from"), Whole("--test-last", 1, int.MaxValue));
        if (testFrom is not null && testLast is not null)
        {
            throw new InputException("--test-from and --test-last both choose the test sample. Give one of them.");
        }

        OutputPath("--out", Inputs());
        this.CheckReport(Inputs());
        EventData data = Read(specs, rival);
        string? path = OutputPath("--out", data.Files);
        Samples samples =
            testFrom is { } time ? Samples.At(data.Episodes, time)
            : testLast is { } count ? Samples.Last(data.Episodes, (int)count)
            : Samples.Whole(data.Episodes);
        samples = rival is null ? samples : Rivalry.Prepare(samples, rival).Samples;

        Machine machine = Machine.With(Threads, Terminal.Cancellation);
        var options = new FitOptions { Data = data.Settings, Errors = path is null ? StandardErrors.None : StandardErrors.Observed };
        specs = specs.Length == 0 ? SpecSets.Default(data.Episodes) : specs;
        Ranking ranking = Contest.Run(specs, samples, FitterOf(method, specs), options, machine, Terminal);
        Rivalry? rivalry = rival is null ? null : Rivalry.Run(ranking, rival, options, machine, Terminal);
        if (path is not null)
        {
            ranking.Best.Model.Save(path);
        }

        this.WriteReport(data.Files, files => files.Save(CompareReport.Of(ranking, rivalry, ComparePage.Facts(ranking, data))));
        Terminal.Output.Write(Json ? CompareJson.Of(ranking, rivalry) : Terminal.Plain(ComparePage.Of(ranking, rivalry, data)));
        Terminal.Tell("warning", ranking.Warnings.Concat(rivalry?.Warnings ?? []));
    }

    private EventData Read(ModelSpec[] specs, string? rival)
    {
        string[] columns =
        [
            .. specs.Length == 0 ? SpecSets.DefaultColumns : specs.SelectMany(spec => spec.Columns),
            .. new[] { rival, NextTypeContest.ImbalanceColumn }.OfType<string>(),
        ];
        string? scheme = specs.Select(spec => spec.DefaultScheme).OfType<string>().FirstOrDefault();
        return this.ReadInputs(scheme is null ? null : new() { Scheme = scheme }, BookCovariates.IsOpen(columns) ? null : columns);
    }

    /// <summary>Alternation needs a factor to alternate with, so the models that it is set against are fitted by likelihood.</summary>
    private Fitter FitterOf(FitMethod method, ModelSpec[] specs)
    {
        ModelSpec[] others = [.. specs.Where(spec => method is AlternatingMethod && !AlternatingFit.Covers(spec))];
        if (others.Length > 0)
        {
            string names = Words.List(others.Select(spec => spec.ToString()), 6);
            Terminal.Tell("note", $"--method {method.Name} does not apply to {names}, so mle takes its place there.");
        }

        return (spec, episodes, options, machine, progress) =>
            (others.Contains(spec) ? new LikelihoodMethod() : method).Fit(spec, episodes, options, machine, progress, command: null);
    }

    private ModelSpec[] Specs()
    {
        string[] set = Text("--set") switch
        {
            null => [],
            "sfendourakis" => SpecSets.Sfendourakis,
            "mucciante" => SpecSets.Mucciante,
            _ => throw Wrong("--set", "sfendourakis or mucciante"),
        };
        return [.. Texts("--model").Concat(set).Select(ModelSpec.Parse).DistinctBy(spec => spec.ToString())];
    }
}
