using Hawkline.Estimation.Branching;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Papers.Running;
using Hawkline.Papers.Writing;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Hawkline.Papers.Achab;

/// <summary>NPHC at its own half-width on directed cycles with uniform kernels, where the way round the cycle is sensitive to H.</summary>
internal static class BoundedCycles
{
    private const int Paths = 40,
        DesignStream = 11;

    private const double Goal = 0.04,
        LeastCoverage = 0.9;

    private static readonly Family[] Families =
    [
        new("4 types", 4, 500_000),
        new("4 types, delayed", 4, 500_000, Delayed: true),
        new("4 types, self-exciting", 4, 500_000, SelfExciting: true),
        new("4 types, both", 4, 500_000, Delayed: true, SelfExciting: true),
        new("3 types", 3, 200_000),
        new("6 types, delayed", 6, 1_000_000, Delayed: true),
    ];

    public static void Run(Lab lab, Sheet sheet)
    {
        int count = lab.Count(Paths, Paths);
        Outcome[][] outcomes = Array.ConvertAll(Families, family =>
            lab.Repeat($"cycle-{Array.IndexOf(Families, family)}", count, (seed, execution) =>
                Measure(family with { Events = lab.Length(family.Events) }, seed, execution.Threads)
            )
        );
        sheet.Repetitions([count], "");
        sheet.Say(
            "Each path has its own design: weights of 0.15 to 0.4 round the cycle, widths of 2 to 8 ms, "
                + "and baselines of 0.5 to 15 a second. Delays are up to a width, and self-excitation is 0.1 to 0.25."
        );
        sheet.Table(
            "The error of G's worst entry, and the coverage of 95% intervals",
            ["design", "events>", "median error>", "coverage>", "off by over 0.1>", "warned>", "said to move>", "at H / 2>"],
            Families.Zip(outcomes, string[] (family, each) =>
                [
                    family.Name,
                    $"{lab.Length(family.Events):N0}",
                    $"{each.Select(path => path.Error).Median():F3}",
                    $"{each.Average(path => path.Coverage):P1}",
                    $"{each.Count(path => path.Error > 0.1)}",
                    $"{each.Count(path => path.Error > 0.1 && path.Warned)}",
                    $"{each.Count(path => path.Moves)}",
                    $"{each.Count(path => path.ErrorAtHalf > 0.1 && path.WarnedAtHalf)} of {each.Count(path => path.ErrorAtHalf > 0.1)}",
                ]
            )
        );
        sheet.Say("\"Warned\" counts among the paths that are off by over 0.1. The last column is the same at half the automatic H.");
        double worst = outcomes.Max(each => each.Select(path => path.Error).Median()),
            coverage = outcomes.Min(each => each.Average(path => path.Coverage));
        sheet.Judge($"The median error is at most {Goal} in every family", $"the largest is {worst:F3}", worst <= Goal);
        sheet.Judge($"Intervals cover {LeastCoverage:P0} in every family", $"the least is {coverage:P1}", coverage >= LeastCoverage);
    }

    /// <summary>A seeded design of the family.</summary>
    public static HawkesModel Design(Family family, int seed)
    {
        var random = new RandomStream(seed, DesignStream);
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        double rate = Math.Pow(10, Between(0, 1));
        KernelTerm Term(int source, double weight)
        {
            double width = Between(0.002, 0.008);
            return new KernelTerm($"t{source}", weight, new UniformKernel(family.Delayed ? Between(0, width) : 0, width));
        }

        TypeIntensity Target(int type)
        {
            KernelTerm cycle = Term((type + family.Types - 1) % family.Types, Between(0.15, 0.4));
            var baseline = new ConstantBaseline(rate * Between(0.5, 1.5));
            return new TypeIntensity($"t{type}", baseline, family.SelfExciting ? [cycle, Term(type, Between(0.1, 0.25))] : [cycle]);
        }

        return new HawkesModel([.. Enumerable.Range(0, family.Types).Select(Target)]);
    }

    public static Outcome Measure(Family family, int seed, int threads)
    {
        HawkesModel truth = Design(family, seed);
        Events.EventSeries path = truth.Simulate((int)truth.TimeFor(family.Events), seed);
        BranchingResult own = BranchingEstimator.Estimate([path], new BranchingOptions { Threads = threads }),
            half = BranchingEstimator.Estimate([path], new BranchingOptions { Threads = threads, HalfWidth = own.HalfWidth / 2 });
        Matrix<double> Errors(BranchingResult result) => (result.Offspring.Branching - truth.Branching()).PointwiseAbs();
        return new Outcome(
            Errors(own).Enumerate().Max(),
            Errors(own).EnumerateIndexed().Average(entry => entry.Item3 <= 1.96 * own.StandardErrors![entry.Item1][entry.Item2] ? 1.0 : 0),
            own.Warnings.Count > 0,
            own.Warnings.Any(warning => warning.StartsWith("G still moves", StringComparison.Ordinal)),
            Errors(half).Enumerate().Max(),
            half.Warnings.Count > 0
        );
    }

    internal sealed record Family(string Name, int Types, int Events, bool Delayed = false, bool SelfExciting = false);

    /// <param name="Error">That of the worst entry, at the automatic half-width.</param>
    /// <param name="Coverage">The share of the entries whose 95% interval holds the truth.</param>
    /// <param name="Warned">Whether there was any warning.</param>
    /// <param name="Moves">Whether G was said to move with the half-width.</param>
    /// <param name="ErrorAtHalf">That of the worst entry, at half that half-width.</param>
    /// <param name="WarnedAtHalf">Whether there was any warning then.</param>
    internal sealed record Outcome(double Error, double Coverage, bool Warned, bool Moves, double ErrorAtHalf, bool WarnedAtHalf);
}
