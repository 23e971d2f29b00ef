using Hawkline.Cli.Output;
using Hawkline.Data;
using Hawkline.Estimation.Branching;
using Hawkline.Estimation.Branching.Analysis;
using Hawkline.Events;
using Hawkline.Reports.Branching;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline branching</c>.</summary>
internal sealed class BranchingCommand : HawklineCommand
{
    private static readonly (string Option, BranchingMethod[] Methods)[] Uses =
    [
        ("--half-width", [BranchingMethod.Nphc, BranchingMethod.WienerHopf]),
        ("--replicates", [BranchingMethod.Nphc]),
        ("--shortest-lag", [BranchingMethod.WienerHopf]),
        ("--decay", [BranchingMethod.Adm4]),
        ("--lasso", [BranchingMethod.Adm4]),
        ("--nuclear", [BranchingMethod.Adm4]),
    ];

    public BranchingCommand(Terminal terminal)
        : base(
            "branching",
            "Estimates which events trigger which, with no model to specify.",
            "day_message_1.csv --events level1-8 --report branching.html",
            terminal
        )
    {
        AddOptions(this);
        AddRepeated(
            "--group",
            "NAME=TYPES",
            "A group for the ancestor fractions, such as trades=T* or asks=La,Ca. Give one for each group."
        );
        AddOption("--slots", "WIDTH", "Estimate the matrix anew in slots of this width, such as 2h. Default: a third of the window.");
        AddOption("--baseline-step", "WIDTH", "The steps of the intraday baseline, such as 15m. Default: a 26th of the window.");
        this.AddReport();
        this.AddData();
    }

    /// <summary>The options of the estimate itself.</summary>
    public static void AddOptions(HawklineCommand command)
    {
        command.AddOption("--method", "NAME", "The estimator: nphc (the default), wiener-hopf or adm4.");
        command.AddOption(
            "--half-width",
            "H",
            "For nphc and wiener-hopf: the longest lag, such as 1s. Default: from the covariance density."
        );
        command.AddOption(
            "--replicates",
            "N",
            "For nphc: the bootstrap's draws, seeded by --seed; 0 for none. Default: 100, or 30 above 32 types."
        );
        command.AddOption(
            "--shortest-lag",
            "LAG",
            "For wiener-hopf: the width of the first bins, such as 10us. Default: from the shortest gaps."
        );
        command.AddOption("--decay", "RATE", "For adm4: the kernels' decay for each second. Default: the most likely one.");
        command.AddOption("--lasso", "WEIGHT", "For adm4: the penalty on the sum of the entries, such as 0.001. Default: 0.");
        command.AddOption("--nuclear", "WEIGHT", "For adm4: the penalty on the sum of the singular values, such as 0.001. Default: 0.");
    }

    /// <summary>Checks those options, and warns of any that the method does not use.</summary>
    public static BranchingOptions OptionsOf(HawklineCommand command)
    {
        double? Seconds(string name) => command.Duration(name) is { } seconds ? TimeText.ToDouble(seconds) : null;
        double Penalty(string name) =>
            command.Number(name, value => value is >= 0 and <= 1e6, "a weight from 0 to 1e6, such as 0.001") ?? 0;
        var options = new BranchingOptions
        {
            Method = BranchingMethods.Parse(command.Text("--method") ?? "nphc")
                ?? throw command.Wrong("--method", "nphc, wiener-hopf or adm4"),
            HalfWidth = Seconds("--half-width"),
            Replicates = (int?)
                command.Number(
                    "--replicates",
                    value => double.IsInteger(value) && value is 0 or (>= 10 and <= 10_000),
                    "0, or a whole number from 10 to 10,000"
                ),
            ShortestLag = Seconds("--shortest-lag"),
            Decay = command.Number(
                "--decay",
                value => value is > 1e-30 and < 1e30,
                "a rate for each second, such as 200 for a time scale of 5ms"
            ),
            Lasso = Penalty("--lasso"),
            Nuclear = Penalty("--nuclear"),
        };
        string[] idle =
        [
            .. Uses.Where(use => command.Text(use.Option) is not null && !use.Methods.Contains(options.Method)).Select(use => use.Option),
        ];
        if (idle.Length > 0)
        {
            command.Terminal.Tell("warning", $"{Words.List(idle)} had no effect, since the method is {options.Method.Name()}.");
        }

        return options;
    }

    protected override void Run()
    {
        BranchingOptions options = OptionsOf(this) with { Seed = Seed() ?? 1, Threads = Threads };
        var cuts = new AnalysisOptions([.. Texts("--group").Select(GroupOf)], Duration("--slots"), Duration("--baseline-step"));
        this.CheckReport(Inputs());
        EventData data = this.ReadInputs(saved: null, columns: []);
        var analysis = new BranchingAnalysis(data.Episodes, options, cuts, Terminal, Terminal.Cancellation);
        string[] types = Episodes.Types(data.Episodes);
        var counts = new TypeCounts(types, [.. Episodes.Counts(data.Episodes, types)]);
        double tied = TiedEvents.Share(data.Episodes);
        (string, string)[] facts = [.. DataFacts.Of(data, counts.Total, tied), .. BranchingTables.Facts(analysis)];
        this.WriteReport(data.Files, files => files.Save(BranchingReport.Of(analysis, facts, clock: !data.HasTable)));
        Terminal.Output.Write(
            Json ? BranchingJson.Of(analysis, data, counts, tied) : Terminal.Plain(BranchingPage.Of(analysis, facts, clock: !data.HasTable))
        );
        Terminal.Tell("warning", analysis.Warnings);
    }

    private static (string, string[]) GroupOf(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, { Length: > 0 } types]
            ? (name, types.Split(',', StringSplitOptions.TrimEntries))
            : throw new InputException($"--group is {Words.Quote(text)}. Give a name and its types, such as trades=T* or asks=La,Ca.");
}
