using Hawkline.Summaries;

namespace Hawkline.Tests.Studies;

public sealed class SummaryTests
{
    [Fact]
    public void PooledQuantilesAreThoseOfAllTheResiduals()
    {
        var random = new Random(1);
        double[][] days =
        [
            .. Enumerable
                .Range(1, 3)
                .Select(day => Enumerable.Range(0, 500 * day).Select(_ => -day * Math.Log(random.NextDouble())).ToArray()),
            [0, 1e9],
            [],
        ];
        double[] all = [.. days.SelectMany(day => day)];
        (double Expected, double Observed)[] points =
        [
            .. days.Select(day => ResidualHistogram.Of(day)).Aggregate((a, b) => a.Plus(b)).Quantiles(),
        ];
        Assert.True(points.Length > 50);
        Assert.All(points, point =>
            Assert.Equal(-Math.Log(all.Average(residual => residual >= point.Observed ? 1 : 0)), point.Expected, 1e-12)
        );
    }

    [Fact]
    public void TheTallyCountsPicksPassesAndGains()
    {
        ModelTally small = new("small"),
            large = new("large");
        ModelTally.AddDay("A", [(small, 10, true), (large, 4, false)]);
        ModelTally.AddDay("A", [(small, 7, true), (large, 7, true)]);
        ModelTally.AddDay("B", [(small, double.PositiveInfinity, true), (large, 1, true)]);
        Assert.Equal([large, small], ModelTally.Ranked([small, large]));
        Assert.Equal((1, 1, 1, 1), (small.Picked, large.Picks["A"], large.Picks["B"], large.NotConverged));

        static ScoreDigest Day(double accuracy, params double[] p) =>
            new(
                0,
                Accuracy: 0.875,
                LastAccuracy: 0.5,
                ImbalanceAccuracy: null,
                [
                    .. p.Select(
                        (each, type) =>
                            new ScoreDigest.OfType($"{type}", 9, [new("ks", 0, each), new("runs", 0, 0)], ResidualHistogram.Empty)
                    ),
                ],
                ForecastAccuracy: accuracy
            );
        foreach (ScoreDigest day in new[] { Day(0.75, 0.3, 0.06), Day(0.25, 0.9, 0.04), Day(0), null })
        {
            small[ScoredOn.Next].Add(day);
        }

        Assert.Equal(0.5, small[ScoredOn.Next].KsPassRate);
        Assert.Equal([0.25, -0.25], small[ScoredOn.Next].OverLast);
        Assert.Equal([(0.75, 0.875), (0.25, 0.875)], small[ScoredOn.Next].Accuracies);
    }
}
