using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Estimation.Branching;
using Hawkline.Estimation.Branching.Analysis;
using Hawkline.Models;
using Hawkline.Reports;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline branching</c>.</summary>
internal sealed class BranchingCommand()
    : HawklineCommand(
        "branching",
        "Estimates which events trigger which, with no model to specify.",
        "day --events level1-8 --report branching.html"
    )
{
    protected override OptionSpec[] OwnOptions =>
        [
            .. OptionSpec.Branching,
            new("--group", "NAME=TYPES", "A group for the ancestor fractions, such as trades=T* or asks=La,Ca. Give one for each group.")
            {
                Repeated = true,
            },
            new("--slot", "D", "Estimate the matrix anew in slots of this width, such as 2h. Default: a third of the window."),
            new("--bin", "D", "The width of the bins of the intraday baseline, such as 15m. Default: a 26th of the window."),
            new("--out", "FILE", "With --method wiener-hopf, write its kernels as a model file, to score and simulate."),
            .. OutputPaths.ReportOptions,
            .. InputOptions,
        ];

    public override void Run(Invocation call)
    {
        OptionValues given = call.Given;
        var options = new BranchingAnalysisOptions
        {
            Estimator = given.ToBranchingOptions(idle => call.Warn(idle)) with { Threads = call.Threads },
            Groups =
            [
                .. given
                    .Pairs("--group", "a name and its types, such as trades=T* or asks=La,Ca")
                    .Select(group => (group.Name.Trim(), group.Value.Split(',', StringSplitOptions.TrimEntries))),
            ],
            Slot = given.Duration("--slot"),
            Bin = given.Duration("--bin"),
        };
        if (given.Has("--out") && options.Estimator.Method != BranchingMethod.WienerHopf)
        {
            throw call.Misuse("--out saves kernels, which only Wiener-Hopf estimates. Add --method wiener-hopf, or leave --out out.");
        }

        EventData data = call.ReadInputs(saved: null, columns: []);

        var analysis = BranchingAnalysis.Of(data.Episodes, options, call.Terminal, call.Cancellation);
        if (given.Text("--out") is { } path)
        {
            HawkesModel model = analysis.Result.ToModel(data.Settings);
            model.Save(path);
            call.Warn(Differences(analysis.Result, model));
        }

        call.Show(analysis.Summary(data));
    }

    /// <summary>How the saved model differs from the estimate.</summary>
    private static IEnumerable<string> Differences(BranchingResult result, HawkesModel model)
    {
        foreach ((string type, _) in result.Types.Zip(result.Baseline).Where(each => each.Second <= 0))
        {
            yield return $"The baseline of {type} is not above zero, so the model file has a thousandth of its rate instead.";
        }

        if (model.Intensities.Any(intensity => intensity.Link.Equals(Link.Relu)))
        {
            yield return "Some kernels go below zero, so the model file has link=relu. The estimate takes no account of that link: "
                + "the model can have far more events than the data, and forbid some real ones. 'hawkline score' shows both.";
        }
    }
}
