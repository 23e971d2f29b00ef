using Hawkline.Diagnostics.Measures;
using Hawkline.Estimation.Branching;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Papers.Running;
using Hawkline.Papers.Writing;
using Hawkline.Reports.Charts;
using Hawkline.Text;

namespace Hawkline.Papers.Labyad;

/// <summary>Figure 5.15: the errors of ASLSD, of Wiener-Hopf and of a sum of fixed exponentials, as the paths grow.</summary>
internal static class Rivals
{
    private const string SumExp = "kernel=grid(exp,3,0.1,10,log)";

    private const int Aslsd = 0,
        WienerHopf = 1,
        Exponentials = 2;

    private static readonly string[] Methods = ["ASLSD", "Wiener-Hopf", "SumExp"];

    private static readonly int[] Sizes = [10_000, 100_000, 1_000_000];

    private static readonly Measure L2 = new("L2RelErr", distance => distance.L2RelErr),
        Wass = new("WassErr", distance => distance.WassErr);

    private static readonly HawkesModel ThreeBells = new([
        new TypeIntensity(
            "a",
            new ConstantBaseline(1),
            [new("a", 0.2, new GaussKernel(1, 0.5)), new("a", 0.3, new GaussKernel(3.5, 0.7)), new("a", 0.1, new GaussKernel(7, 0.5))]
        ),
    ]);

    public static void Run(Lab lab, Sheet sheet)
    {
        int count = lab.Count(5, 25);
        Design[] designs =
        [
            Race(lab, "exp-1d", Designs.Load("exp-1d"), "kernel=exp", count),
            Race(lab, "exp-2d", Designs.Load("exp-2d"), "kernel=exp", count),
            Race(lab, "gauss-1d", Designs.Load("gauss-1d"), "kernel=gauss", count),
            Race(lab, "three-bells", ThreeBells, Basis.Of("gauss", 10, 10).Spec, count),
        ];
        sheet.Repetitions([count], "not given");
        sheet.Say(
            $"{count} paths of each size. The thesis gives neither its designs' values nor the rivals' settings, so they are ours. "
                + "ASLSD fits three-bells with ten fixed Gaussians, and SumExp has the decays 0.1, 1 and 10. "
                + "The rivals are Hawkline's own, where the thesis runs tick's."
        );
        Show(lab, sheet, designs);

        int[] all = [0, 1, 2];
        Judge(sheet, "ASLSD beats Wiener-Hopf on exponentials, by both measures", Aslsd, WienerHopf, designs[..2], [L2, Wass], all);
        Judge(sheet, "On a Gaussian it does by WassErr, below a million events", Aslsd, WienerHopf, [designs[2]], [Wass], [0, 1]);
        Judge(sheet, "ASLSD beats SumExp on every design", Aslsd, Exponentials, designs, [L2, Wass], all);
        int wins = Wins(WienerHopf, Aslsd, [designs[3]], [L2, Wass], all).Count(won => won);
        sheet.Judge("Wiener-Hopf mostly beats ASLSD's fixed shapes on three Gaussians", $"in {wins} of 6 cells", wins > 3);
    }

    private static void Show(Lab lab, Sheet sheet, Design[] designs)
    {
        Measure[] measures = [L2, Wass];
        double[] events = [.. Sizes.Select(size => lab.Length(size))];
        sheet.Table(
            "Mean errors",
            ["design", "events>", .. measures.SelectMany(_ => Methods, (measure, method) => $"{measure.Name}: {method}>")],
            designs.SelectMany(design =>
                events.Select(
                    string[] (count, size) =>
                        [
                            size == 0 ? design.Name : "",
                            $"{count:N0}",
                            .. measures.SelectMany(measure =>
                                Methods.Select((_, method) => Words.Short(design.Mean(measure, size, method)))
                            ),
                        ]
                )
            )
        );
        Chart Panel(Measure measure, Design design)
        {
            var chart = new Chart(design.Name, Axis.Log("events"), Axis.Log(measure.Name));
            foreach ((int method, string name) in Methods.Index())
            {
                chart.Trace(name, events, [.. events.Select((_, size) => design.Mean(measure, size, method))]);
            }

            return chart;
        }

        sheet.Draw(new Figure("labyad-15", "Mean errors, by (5.6) and (5.7)", "", [.. measures.SelectMany(_ => designs, Panel)]));
    }

    private static void Judge(Sheet sheet, string claim, int winner, int loser, Design[] designs, Measure[] measures, int[] sizes)
    {
        bool[] wins = [.. Wins(winner, loser, designs, measures, sizes)];
        sheet.Judge(claim, $"in {wins.Count(won => won)} of {wins.Length} cells", wins.All(won => won));
    }

    private static IEnumerable<bool> Wins(int winner, int loser, Design[] designs, Measure[] measures, int[] sizes) =>
        from design in designs
        from measure in measures
        from size in sizes
        select design.Mean(measure, size, winner) < design.Mean(measure, size, loser);

    private static Design Race(Lab lab, string name, HawkesModel truth, string spec, int count) =>
        new(name, Array.ConvertAll(Sizes, size => lab.Repeat($"{name}-{size}", count, (seed, execution) =>
                {
                    EventSeries[] path = [truth.Simulate((int)truth.TimeFor(lab.Length(size)), seed)];
                    HawkesModel[] fits =
                    [
                        Fits.By("aslsd", spec, path, execution),
                        Steps(path, execution),
                        Fits.By("ls", SumExp, path, execution),
                    ];
                    return Array.ConvertAll(fits, fit => ModelDistance.Between(fit, truth, path, execution.Cancellation));
                })));

    /// <summary>
    /// The Wiener-Hopf estimate as a model. The measures need densities, so steps below zero are dropped, and the others keep the norm.
    /// </summary>
    private static HawkesModel Steps(EventSeries[] path, Execution execution)
    {
        var options = new BranchingOptions { Method = BranchingMethod.WienerHopf, Threads = execution.Threads };
        BranchingResult result = BranchingEstimator.Estimate(path, options);
        IReadOnlyList<double> edges = result.Kernels!.Edges;
        IEnumerable<KernelTerm> Terms(int target, int source)
        {
            double[] masses = [.. result.Kernels.Values(target, source).Select((value, bin) => value * (edges[bin + 1] - edges[bin]))];
            double share = Math.Max(0, masses.Sum()) / masses.Sum(mass => Math.Max(0, mass));
            return from bin in masses.Index()
                   where bin.Item > 0
                   let shape = new UniformKernel(edges[bin.Index], edges[bin.Index + 1] - edges[bin.Index])
                   select new KernelTerm(result.Types[source], share * bin.Item, shape);
        }

        return new HawkesModel(
            result.Types.Select(
                (type, target) =>
                    new TypeIntensity(
                        type,
                        new ConstantBaseline(Math.Max(0, result.Baseline[target])),
                        result.Types.SelectMany((_, source) => Terms(target, source))
                    )
            )
        );
    }

    private sealed record Measure(string Name, Func<ModelDistance, double> Of);

    /// <summary>The errors, by size, path and method.</summary>
    private sealed record Design(string Name, ModelDistance[][][] Errors)
    {
        public double Mean(Measure measure, int size, int method) => Errors[size].Average(path => measure.Of(path[method]));
    }
}
