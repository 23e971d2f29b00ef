using Hawkline.Estimation;
using Hawkline.Estimation.Solvers.Aslsd;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Text;

namespace Hawkline.Reports.Squares;

/// <summary>The path of a stochastic fit.</summary>
internal static class DescentSection
{
    private const int MostTypes = 4,
        MostLines = 24,
        MostNamed = 7,
        Points = 200;

    public static void AddTo(Report report, FitResult? result)
    {
        if (result?.Detail is not StochasticPath path)
        {
            return;
        }

        report.Section("The path of the fit");
        report.Paragraph(
            "Each step follows a gradient from a sample of pairs of events. The estimate is the mean of the steps after the dashed line, "
                + $"where every path should be level. If one still drifts there, give more {OptionName.Steps}."
                + (
                    path.Types.Length > MostTypes
                        ? $" These are the {MostTypes} types that took the most steps, of {path.Types.Length}."
                        : ""
                )
        );
        foreach ((int index, TypePath type) in path.Types.OrderByDescending(type => type.Objectives.Length).Take(MostTypes).Index())
        {
            report.Add(Of(type, path.Solver, index));
        }
    }

    private static Figure Of(TypePath type, StochasticSolver solver, int index)
    {
        int steps = type.Objectives.Length;
        int[][] runs = [.. Enumerable.Range(0, steps).Chunk(1 + ((steps - 1) / Points))];
        double[] at = Array.ConvertAll(runs, run => (double)run[0]);
        Chart Panel(string title, Axis up) => new Chart(title, Axis.FromZero("step"), up).Upright(steps / 2);

        List<Panel> panels =
        [
            Panel("least squares, as sampled", Axis.Linear("1/s²"))
                .Line("", at, runs.Select(run => run.Average(step => type.Objectives[step])), Ink.Black),
        ];
        bool named = type.Parameters.Select(Owner).Distinct().Count() <= MostNamed;
        foreach (IGrouping<string, ParameterPath> alike in type.Parameters.GroupBy(Title))
        {
            (string Name, double[] Values)[] lines =
            [
                .. alike
                    .Select(each => (Name: named ? Owner(each) : "", Values: Array.ConvertAll(runs, run => each.At(run[0]))))
                    .OrderByDescending(line => Math.Abs(line.Values[^1]))
                    .Take(MostLines),
            ];
            double[] all = [.. lines.SelectMany(line => line.Values)];
            Chart chart = Panel(
                alike.Key,
                all.Min() > 0 && all.Max() > 30 * all.Min() && alike.Key != "weight"
                    ? Axis.Log(Unit(alike.First()))
                    : Axis.Linear(Unit(alike.First()))
            );
            Array.ForEach(lines, line => chart.Line(line.Name, at, line.Values, line.Name.Length == 0 ? Ink.Of(0) : null));
            panels.Add(chart);
        }

        return new Figure(
            $"descent-{Words.Count(index + 1)}",
            $"The steps for {type.Type}",
            $"{Words.Count(steps, "step")} of {solver}. Each line is one parameter; a panel shows its {MostLines} largest.",
            panels
        );
    }

    private static string Owner(ParameterPath path) =>
        path.Part switch
        {
            KernelTerm term => $"from {term.Source}{(term.State is null ? "" : $" in {term.State}")}",
            Impact impact => $"from {impact.Source}",
            _ => "baseline",
        };

    private static string Title(ParameterPath path) =>
        path.Part switch
        {
            KernelTerm or Models.Baselines.CosineBaseline or Models.Baselines.LinearBaseline => path.Part.ParameterNames[path.Parameter],
            CategoricalImpact => "impact",
            Impact => $"impact: {path.Part.ParameterNames[path.Parameter]}",
            _ => "baseline",
        };

    private static string Unit(ParameterPath path) =>
        path.Part is KernelTerm term && path.Parameter > 0
            ? term.Shape.Family.Parameters.ElementAtOrDefault(path.Parameter - 1)?.Role switch
            {
                ParameterRole.Rate => "1/s",
                ParameterRole.Positive or ParameterRole.Real => "value",
                _ => "s",
            }
            : Title(path) switch
            {
                "baseline" or "floor" or "amplitude" or "intercept" => "1/s",
                _ => "value",
            };
}
