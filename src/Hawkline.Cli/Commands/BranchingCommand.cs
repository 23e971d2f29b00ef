using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Estimation.Branching;
using Hawkline.Estimation.Branching.Analysis;
using Hawkline.Reports.Branching;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Output;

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
            .. OutputPaths.ReportOptions,
            .. InputOptions,
        ];

    public override void Run(Invocation call)
    {
        OptionValues given = call.Given;
        BranchingOptions options = given.ToBranchingOptions() with { Threads = call.Execution.Threads };
        IEnumerable<(string, string[])> groups = given
            .Pairs("--group", "a name and its types, such as trades=T* or asks=La,Ca")
            .Select(group => (group.Name.Trim(), group.Value.Split(',', StringSplitOptions.TrimEntries)));
        var cuts = new AnalysisOptions([.. groups], given.Duration("--slot"), given.Duration("--bin"));
        given.ToBranchingOptions(idle => call.Warn(idle));
        EventData data = call.ReadInputs(saved: null, columns: []);

        var analysis = new BranchingAnalysis(data.Episodes, options, cuts, call.Terminal, call.Cancellation);

        (string, string)[] Facts() => [.. DataFacts.Of(data), .. BranchingTables.Facts(analysis)];
        call.Warn(analysis.Warnings);
        call.Outputs.Report(files => files.Save(BranchingReport.Of(analysis, Facts(), clock: !data.HasTable, Axes.Time(data))));
        call.Show(json => BranchingJson.Write(json, analysis, data), () => BranchingPage.Of(analysis, Facts(), clock: !data.HasTable));
    }
}
