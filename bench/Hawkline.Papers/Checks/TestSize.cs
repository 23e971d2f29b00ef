using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Papers.Running;
using Hawkline.Papers.Sfendourakis;
using Hawkline.Papers.Writing;
using Hawkline.Selection;
using Hawkline.Simulation;
using Hawkline.Text;
using MathNet.Numerics.Statistics;

namespace Hawkline.Papers.Checks;

/// <summary>How often the out-of-sample test tells apart two models that are equally far from the truth.</summary>
internal static class TestSize
{
    private const int Paths = 200;

    /// <summary>The truth depends on x1 and x2 alike.</summary>
    private static readonly ModelSpec[] Specs =
    [
        ModelSpec.Parse("kernel=exp factor=exp(x1)"),
        ModelSpec.Parse("kernel=exp factor=exp(x2)"),
    ];

    private static readonly string[] Names = ["plain", "robust"];
    private static readonly int[] RegimesInTest = [100, 25, 10];

    public static void Run(Lab lab, Sheet sheet)
    {
        (int half, int paths) = (lab.Length(2000), lab.Count(Paths, Paths));
        double error = Math.Sqrt(0.05 * 0.95 / paths);
        sheet.Repetitions([paths], "");
        sheet.Say($"A model of either covariate alone is fitted to T = {half:N0}, and tested for as long, on {paths} paths a design.");
        double[][] steady = lab.Repeat("steady", paths, (seed, execution) =>
            Test(FactorDesigns.OneTerm.Simulate(2 * half, seed), half, execution)
        );
        foreach ((int at, string name) in Names.Index())
        {
            sheet.Judge(
                $"On exp-factor-1, the {name} test at 5% holds its size, to 2 standard errors",
                Describe(steady, at),
                Shares(steady, at).All(share => Math.Abs(share - 0.05) <= 2 * error)
            );
        }

        foreach (int regimes in RegimesInTest)
        {
            double[][] drifting = lab.Repeat($"drifting-{regimes}", paths, (seed, execution) =>
                Test(Drifting(half, (double)half / regimes, seed), half, execution)
            );
            sheet.Judge(
                $"Where regimes last 1/{regimes} of the test sample, the robust test at 5% holds its size, to 2 standard errors",
                $"{Describe(drifting, 1)}. For the plain z, {Describe(drifting, 0)}",
                Shares(drifting, 1).All(share => share <= 0.05 + (2 * error))
            );
        }
    }

    /// <summary>
    /// The events follow x1 or x2 by turns, at a level that changes too, in regimes of exponential length that no model sees. In the
    /// fitting window the two alternate row by row, so that the two fits are equally good in the long run.
    /// </summary>
    private static EventSeries Drifting(int half, double meanLength, int seed)
    {
        var random = new RandomStream(seed, 1);
        List<(double Time, double X1, double X2, double Drive)> rows = [];
        (double level, bool first, double change) = (0, true, 0);
        for (double time = 0; time < 2 * half; time += random.NextExponential())
        {
            if (time >= change)
            {
                (level, first, change) = (random.NextDouble() - 0.5, random.Next(2) == 0, time + (meanLength * random.NextExponential()));
            }

            (double x1, double x2) = ((2 * random.NextDouble()) - 1, (2 * random.NextDouble()) - 1);
            rows.Add((time, x1, x2, time < half ? (rows.Count % 2 == 0 ? x1 : x2) : level + (first ? x1 : x2)));
        }

        EventSeries covariates = EventSeries.Create(
            rows.Select(row => row.Time),
            rows.Select(_ => ""),
            [
                Column.OfNumbers("x1", rows.Select(row => row.X1)),
                Column.OfNumbers("x2", rows.Select(row => row.X2)),
                Column.OfNumbers("drive", rows.Select(row => row.Drive)),
            ]
        );

        // A path keeps only the columns that its model reads.
        var factor = new ExpFactor([new("drive", 1), new("x1", 0), new("x2", 0)]);
        var term = new KernelTerm("a", 0.2, new ExpKernel(6));
        var truth = new HawkesModel([new TypeIntensity("a", new ConstantBaseline(1), [term], factor)]);
        return Simulator.Simulate(
            truth,
            new SimulationOptions
            {
                To = 2 * half,
                Seed = seed,
                Covariates = covariates,
            }
        );
    }

    /// <summary>The plain z and the robust one.</summary>
    private static double[] Test(EventSeries path, int half, Execution execution)
    {
        Ranking ranking = ModelSelection.Run(Specs, Samples.At([path], half), Fits.Plain, execution);
        PointwiseLikelihood[] both = Array.ConvertAll(Specs, spec => ranking.Models.Single(model => model.Spec == spec).Test!.Pointwise);
        return [both[0].ZAgainst(both[1]), both[0].RobustZAgainst(both[1])];
    }

    private static double[] Shares(double[][] tests, int at) =>
        [
            tests.Average(z => z[at] > Ranking.Critical ? 1.0 : 0),
            tests.Average(z => z[at] < -Ranking.Critical ? 1.0 : 0),
            tests.Average(z => Math.Abs(z[at]) > 1.96 ? 1.0 : 0),
        ];

    private static string Describe(double[][] tests, int at)
    {
        double[] shares = Shares(tests, at);
        return $"it rejects {Words.Percent(shares[0])} one way, {Words.Percent(shares[1])} the other, and {Words.Percent(shares[2])} "
            + $"two-sided, and z has a deviation of {tests.Select(z => z[at]).StandardDeviation():F2}";
    }
}
