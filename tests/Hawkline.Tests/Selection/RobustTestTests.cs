using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Selection;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Selection;

public sealed class RobustTestTests
{
    private const int Length = 1000;

    /// <summary>
    /// Of 200 tests at 10%, 20 should reject, give or take 4. Regimes of 3% of the sample weaken the cosines by a sixth, which makes that
    /// 27, give or take 5.
    /// </summary>
    [Theory]
    [InlineData(5, 33, 50)]
    [InlineData(30, 42, 100)]
    public void ItHoldsItsSizeWhereThePlainTestDoesNot(double regime, int mostRobust, int fewestPlain)
    {
        (PointwiseLikelihood First, PointwiseLikelihood Second)[] pairs =
        [
            .. Enumerable
                .Range(1, 200)
                .Select(seed => Drifting(regime, 0.5, seed))
                .Select(path => (Of(Following("x1"), path), Of(Following("x2"), path))),
        ];
        Assert.InRange(pairs.Count(pair => Math.Abs(pair.First.RobustZAgainst(pair.Second)) > Ranking.Critical), 8, mostRobust);
        Assert.InRange(pairs.Count(pair => Math.Abs(pair.First.ZAgainst(pair.Second)) > Ranking.Critical), fewestPlain, 200);
    }

    [Fact]
    public void ItFindsTheBetterModel() =>
        Assert.All(Enumerable.Range(1, 10).Select(seed => Drifting(30, 0.95, seed)), path =>
            Assert.InRange(Of(Following("x1"), path).RobustZAgainst(Of(Following("x2"), path)), Ranking.Critical, 100)
        );

    /// <summary>One cosine of height a gives a variance of (aB)² / 16. Student's t with 8 degrees has its 5% point at 1.8595.</summary>
    [Fact]
    public void ItsCriticalValueIsThatOfStudentsT()
    {
        double mean = 1.859548037531 / 4;
        double[] blocks =
        [
            .. Enumerable.Range(0, TimeBlocks.Count).Select(block => mean + Math.Cos(3 * Math.PI * (block + 0.5) / TimeBlocks.Count)),
        ];
        PointwiseLikelihood better = new(blocks.Sum(), [], blocks),
            worse = new(0, [], new double[TimeBlocks.Count]);
        Check.Close(Ranking.Critical, better.RobustZAgainst(worse), 1e-9);
        Check.Close(-Ranking.Critical, worse.RobustZAgainst(better), 1e-9);
        Assert.Equal(0, better.RobustZAgainst(better));
        Assert.Equal(double.NaN, (worse with { LogLikelihood = double.NegativeInfinity }).RobustZAgainst(better));
    }

    /// <summary>At a constant rate, a block's log-likelihood is its count × log rate less rate × its length.</summary>
    [Fact]
    public void BlocksAreEqualSpansOfTheObservedTime()
    {
        EventSeries[] episodes = [Make.Awkward(300, 1), Make.Awkward(100, 2)];
        var model = new HawkesModel(episodes[0].Types.Select(type => new TypeIntensity(type, new ConstantBaseline(3), [])));
        ModelScore score = Make.Score(model, episodes);
        double width = score.ObservedTime / TimeBlocks.Count,
            start = 0;
        double[] expected = [.. Enumerable.Repeat(-6 * width, TimeBlocks.Count)];
        foreach (
            (EventSeries episode, Interval interval) in episodes.SelectMany(each => each.Intervals, (each, interval) => (each, interval))
        )
        {
            for (int row = interval.FirstRow; row < interval.EndRow; row++)
            {
                expected[(int)((start + episode.Times[row] - interval.From) / width)] += episode.TypeAt(row) is null ? 0 : Math.Log(3);
            }

            start += interval.To - interval.From;
        }

        double[] blocks = PointwiseLikelihood.Sum(PointwiseLikelihood.ByType(score)).Blocks;
        Assert.Equal(expected, blocks, (left, right) => Math.Abs(left - right) < 1e-9);
    }

    [Fact]
    public void TheVerdictRestsOnIt()
    {
        ModelSpec[] specs = [ModelSpec.Parse("poisson factor=exp(x1)"), ModelSpec.Parse("poisson factor=exp(x2)")];
        Ranking ranking = Enumerable
            .Range(1, 20)
            .Select(seed => Samples.At([Drifting(30, 0.5, seed)], Length / 2))
            .Select(samples => ModelSelection.Run(specs, samples, new FitOptions(), Check.Execution()))
            .First(each => each.ZAgainstBest(each.Models[1]) < -2 && each.RobustZAgainstBest(each.Models[1]) > -Ranking.Critical);
        Check.Mentions(ranking.Findings[0], $"cannot tell it from {ranking.Models[1].Name}");
    }

    private static PointwiseLikelihood Of(HawkesModel model, EventSeries path) =>
        PointwiseLikelihood.Sum(PointwiseLikelihood.ByType(Make.Score(model, path)));

    private static HawkesModel Following(string column) =>
        new([new TypeIntensity("a", new ConstantBaseline(2), [], new ExpFactor([new(column, 0.5)]))]);

    /// <summary>Events whose rate follows x1 or x2, in regimes of a mean length. Both are redrawn each second.</summary>
    private static EventSeries Drifting(double regime, double chanceOfFirst, int seed)
    {
        var random = new RandomStream(seed);
        List<(double Time, string Type, double X1, double X2)> rows = [];
        bool first = false;
        for (int second = 0; second < Length; second++)
        {
            first = second == 0 || random.NextDouble() < 1 / regime ? random.NextDouble() < chanceOfFirst : first;
            (double x1, double x2) = ((2 * random.NextDouble()) - 1, (2 * random.NextDouble()) - 1);
            double rate = 2 * Math.Exp(first ? x1 : x2);
            rows.Add((second, "", x1, x2));
            for (double lag = random.NextExponential() / rate; lag < 1; lag += random.NextExponential() / rate)
            {
                rows.Add((second + lag, "a", x1, x2));
            }
        }

        return EventSeries.Create(
            rows.Select(row => row.Time),
            rows.Select(row => row.Type),
            [Column.OfNumbers("x1", rows.Select(row => row.X1)), Column.OfNumbers("x2", rows.Select(row => row.X2))]
        );
    }
}
