using Hawkline.Estimation.Branching;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Papers.Achab;
using Hawkline.Papers.Running;
using Hawkline.Tests.Support;
using MathNet.Numerics.Statistics;

namespace Hawkline.Tests.Branching;

/// <summary>NPHC's automatic half-width, and its warnings that G rests on the half-width or on a short span.</summary>
public sealed class HalfWidthTests
{
    private static readonly double[] Weights = [0.4, 0.15, 0.3, 0.35];

    /// <summary>A cycle of four self-exciting types.</summary>
    private static readonly HawkesModel Cycle = new([
        .. Weights.Select(
            (weight, type) =>
                new TypeIntensity(
                    $"t{type}",
                    new ConstantBaseline(2),
                    [new($"t{(type + 3) % 4}", weight, new UniformKernel(0, 0.005)), new($"t{type}", 0.15, new UniformKernel(0, 0.005))]
                )
        ),
    ]);

    private static readonly Lazy<EventSeries> Path = new(() => Make.Path(Cycle, 35_000));

    [Fact]
    public void OnBoundedCyclesTheMatrixIsCloseAndTheIntervalsCover()
    {
        var family = new BoundedCycles.Family("", Types: 4, Events: 500_000, Delayed: true);
        BoundedCycles.Outcome[] paths = [.. Enumerable.Range(1, 5).Select(seed => BoundedCycles.Measure(family, seed, threads: 1))];
        Assert.InRange(paths.Select(path => path.Error).Median(), 0, 0.04);
        Assert.InRange(paths.Average(path => path.Coverage), 0.88, 1);
        Assert.DoesNotContain(paths, path => path.Moves);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void TheSearchDoesNotStopAtAMinimumThatRunsTheWrongWayRoundTheCycle(int seed)
    {
        HawkesModel model = BoundedCycles.Design(new("", Types: 4, Events: 500_000, SelfExciting: true), seed);
        BranchingResult result = Flows.Estimate(new() { Replicates = 0 }, Make.Path(model, (int)model.TimeFor(500_000), seed));
        Assert.InRange(Flows.Errors(Flows.Matrix(model), result.Branching).Max(), 0, 0.04);
    }

    [Fact]
    public void TheHalfWidthGoesPastTheLastOctaveThatCountsWhereThatIsCheap()
    {
        BranchingResult result = Flows.Estimate(new(), Path.Value);
        Assert.InRange(result.HalfWidth!.Value / result.Reach!.Lag, 1.1, 2);
        Assert.InRange(Flows.Errors(Flows.Matrix(Cycle), result.Branching).Max(), 0, 0.04);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("still moves", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0.0002)]
    [InlineData(0.004)]
    [InlineData(0.008)]
    public void AHalfWidthThatIsTooShortIsSaidAndNoShorterOneIsAdvised(double halfWidth)
    {
        BranchingResult result = Flows.Estimate(new() { HalfWidth = halfWidth }, Path.Value);
        Assert.InRange(Flows.Errors(Flows.Matrix(Cycle), result.Branching).Max(), 0.06, 1);
        Check.Mentions(string.Concat(result.Warnings), "G still moves with the half-width", "a larger --half-width");
        Assert.DoesNotMatch("smaller --half-width|--half-width near", string.Concat(result.Warnings));
    }

    [Fact]
    public void AHalfWidthThatIsTooLongIsPointedToTheAutomaticOne() =>
        Check.Mentions(string.Concat(Flows.Estimate(new() { HalfWidth = 2 }, Path.Value).Warnings), "--half-width near");

    [Fact]
    public void AnOpeningBurstThatDecidesTheMatrixIsNamed()
    {
        double[] calm = Make.Path(Make.Simple(1, 0.3, 20), 20_000).Times.ToArray(),
            open = Make.Path(Make.Simple(1, 0.9, 50), 80).Times.ToArray();
        string Warnings(IEnumerable<double> times) =>
            string.Concat(
                Flows.Estimate(new() { HalfWidth = 1 }, EventSeries.Create(times.Order().Select(time => 34_200 + time))).Warnings
            );
        Check.Mentions(Warnings([.. calm, .. open]), "A short span decides G", " from 3420", " to 3430", "--from");
        Assert.Empty(Warnings(calm));
    }

    [Fact]
    public void TwoMinutesOfTheAmznDayDecideItsMatrix() =>
        Check.Mentions(
            Run.Hawkline("branching", Places.RealData("lobster/amzn-day"), "--events", "level1-8", "--bootstrap", "10").Error,
            "A short span decides G"
        );
}
