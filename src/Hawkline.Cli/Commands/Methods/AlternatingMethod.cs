using Hawkline.Estimation;
using Hawkline.Estimation.Alternating;
using Hawkline.Events;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Cli.Commands.Methods;

/// <summary><c>--method alternating</c>.</summary>
internal sealed class AlternatingMethod : FitMethod
{
    public const string Word = "alternating",
        DefaultModel = "book-1";

    /// <summary>The paper's box for its study of stocks, in multiples of β.</summary>
    private const double PaperBetas = 10;

    public override string Name => Word;

    public static AlternatingOptions OptionsOf(HawklineCommand command)
    {
        double Bound(string name, string wanted, params string[] words) =>
            (words.Contains(command.Text(name)) ? null : command.Number(name, value => value > 0, wanted)) ?? double.PositiveInfinity;
        string[] Columns(string name) => command.Text(name)?.Split(',', StringSplitOptions.TrimEntries) ?? [];

        var defaults = new AlternatingOptions();
        return new AlternatingOptions
        {
            Iterations = (int?)command.Whole("--iterations", 1, int.MaxValue) ?? defaults.Iterations,
            Tolerance = command.Number("--tolerance", value => value is >= 0 and < 1, "a share below 1, such as 0.001")
                ?? defaults.Tolerance,
            Bounds = new CoefficientBounds(
                Bound("--max-coefficient", "a number above 0, paper or auto", "paper", "auto"),
                Bound("--max-sum", "a number above 0, or auto", "auto"),
                command.Text("--max-coefficient") == "paper" ? PaperBetas : double.PositiveInfinity
            ),
            Chosen = (command.Text("--max-coefficient"), command.Text("--max-sum")) switch
            {
                ("auto", "auto") => throw new InputException("--max-coefficient and --max-sum are both auto. Only one can be chosen."),
                ("auto", _) => ChosenBound.Each,
                (_, "auto") => ChosenBound.Sum,
                _ => ChosenBound.None,
            },
            Increasing = Columns("--increasing"),
            Decreasing = Columns("--decreasing"),
            ToMaximum = command.Flag("--to-maximum"),
        };
    }

    public override void AddOptions(HawklineCommand command)
    {
        command.AddOption("--iterations", "N", "For alternating: the most iterations. Default: 50.");
        command.AddOption("--tolerance", "SHARE", "For alternating: stop when the factor changes by less than this. Default: 0.001.");
        command.AddOption("--max-coefficient", "B", "For alternating: bound each coefficient. A number, paper or auto. Default: no bound.");
        command.AddOption("--max-sum", "B", "For alternating: bound the coefficients' sum. A number or auto. Default: no bound.");
        command.AddOption("--increasing", "COLUMNS", "For alternating: columns, with commas, whose effect may only rise from bin to bin.");
        command.AddOption("--decreasing", "COLUMNS", "For alternating: columns whose effect may only fall.");
        command.AddFlag("--to-maximum", "For alternating: carry the result on to the likelihood's maximum, with standard errors.");
    }

    public override void Check(ModelSpec? spec, HawklineCommand command) => OptionsOf(command).Check(spec ?? ModelSpec.Parse(DefaultModel));

    public override FitResult Fit(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Machine machine,
        IProgress<WorkProgress>? progress,
        HawklineCommand? command
    ) => AlternatingFit.Run(spec, episodes, options, command is null ? new AlternatingOptions() : OptionsOf(command), machine, progress);
}
