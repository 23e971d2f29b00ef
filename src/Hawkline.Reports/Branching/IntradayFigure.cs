using Hawkline.Estimation.Branching.Analysis;
using Hawkline.Reports.Charts;

namespace Hawkline.Reports.Branching;

/// <summary>Each group's rate and baseline through the window, as in figure 5 of Achab et al.</summary>
internal static class IntradayFigure
{
    private const int MostPanels = 12;

    public static Figure Of(BranchingAnalysis analysis, Axis time)
    {
        BaselineStep[] steps = analysis.Intraday;
        double[] middles = [.. steps.Select(step => (double)(step.Window.From + step.Window.To) / 2)];
        TypeGroup[] groups =
            analysis.Groups.Length <= MostPanels
                ? analysis.Groups
                : [new("all types", [.. Enumerable.Range(0, analysis.Result.Types.Count)])];
        return new Figure(
            "intraday-baseline",
            "The baseline through the window",
            $"The rates in each step, and their exogenous part, (I − G) times the rates. With {OptionName.Slot}, G is that of the slot.",
            [
                .. groups.Select(group =>
                    new Chart(group.Name, time, Axis.Linear("events per second"))
                        .Line("all events", middles, steps.Select(step => group.Types.Sum(type => step.MeanIntensity[type])))
                        .Line("baseline", middles, steps.Select(step => group.Types.Sum(type => step.Baseline[type])))
                        .Level(0)
                ),
            ]
        );
    }
}
