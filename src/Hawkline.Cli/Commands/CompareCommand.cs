using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Estimation;
using Hawkline.Models.Specs;
using Hawkline.Reports;
using Hawkline.Selection;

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
        FitOptions fit = given.ToFitOptions() with { Threads = call.Threads };
        (ModelSpec[] specs, string? path) = (Specs(given), given.Text("--out"));
        var options = new SelectionOptions
        {
            TestFrom = given.Time("--test-from"),
            TestLast = given.Count("--test-last"),
            BenchmarkStates = given.Text("--rival"),
        };
        given.RefuseBoth("--test-from", "--test-last", "choose the test sample");
        string? scheme = specs.Select(spec => spec.DefaultScheme).OfType<string>().FirstOrDefault();
        EventData data = call.ReadInputs(scheme is null ? null : new() { Scheme = scheme }, NeededColumns.ToCompare(specs, options));
        fit = fit with { Data = data.Settings, Errors = path is null ? StandardErrors.None : StandardErrors.Automatic };

        Ranking ranking = ModelSelection.Compare(specs, data.Episodes, options with { Fit = fit }, call.Terminal, call.Cancellation);

        if (path is not null)
        {
            ranking.Best.Model.Save(path);
        }

        call.Show(ranking.Summary(data));
    }

    private static ModelSpec[] Specs(OptionValues given)
    {
        IReadOnlyList<ModelSpec> set =
            !given.Has("--set") ? []
            : given.Choice("--set", "sfendourakis", "mucciante") == "mucciante" ? ModelSelection.Mucciante
            : ModelSelection.Sfendourakis;
        return [.. given.Specs(), .. set];
    }
}
