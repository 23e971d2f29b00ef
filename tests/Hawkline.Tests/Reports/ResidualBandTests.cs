using Hawkline.Diagnostics;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Reports;

public sealed class ResidualBandTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(40)]
    [InlineData(10_000_000)]
    public void TheBandsOfTheSmallestAndTheLargestResidualAreExact(long count)
    {
        Band smallest = ResidualBands.OfQuantile(-Math.Log(1 - (0.5 / count)), count),
            largest = ResidualBands.OfQuantile(Math.Log(2.0 * count), count);

        Check.Close(1, smallest.Low * count / -Math.Log(0.975), 1e-3);
        Check.Close(1, smallest.High * count / -Math.Log(0.025), 1e-3);
        Check.Close(-Math.Log(1 - Math.Pow(0.025, 1.0 / count)), largest.Low, 1e-3);
        Check.Close(-Math.Log(1 - Math.Pow(0.975, 1.0 / count)), largest.High, 1e-3);
    }

    [Fact]
    public void EachPointOfATrueModelLiesInItsBandNineteenTimesInTwenty()
    {
        var random = new RandomStream(3);
        ResidualCheck[] checks = [.. Enumerable.Range(0, 1000).Select(_ => new ResidualCheck("", Draw(random, 2500, 1)))];

        Assert.All(Enumerable.Range(0, checks[0].Quantiles.Length), at =>
        {
            Band band = ResidualBands.OfQuantile(checks[0].Quantiles[at].Expected, 2500);
            int inside = checks.Select(check => check.Quantiles[at].Observed).Count(value => value > band.Low && value < band.High);
            Assert.InRange(inside, 925, 975);
        });
    }

    [Theory]
    [InlineData(5)]
    [InlineData(30)]
    [InlineData(3000)]
    public void TheDistributionLeavesItsBandExactlyWhenTheTestRejects(int count)
    {
        var random = new RandomStream(5);
        HashSet<bool> verdicts = [];
        for (int sample = 0; sample < 60; sample++)
        {
            double[] residuals = Draw(random, count, mean: 1 + (sample / 12.0 / Math.Sqrt(count)));
            var check = new ResidualCheck("", residuals);

            (double Uniform, double Excess)[] points = ResidualBands.DistributionLessUniform(residuals);

            double largest = points.Max(point => Math.Abs(point.Excess));
            Check.Close(Math.Sqrt(count) * check.Ks.Statistic, largest, 1e-12);
            Assert.Equal(check.IsMisshapen, largest > ResidualTests.KolmogorovCritical(count, ResidualCheck.Level));
            Assert.Equal(points.Select(point => point.Uniform).Order(), points.Select(point => point.Uniform));
            verdicts.Add(check.IsMisshapen);
        }

        Assert.Equal(2, verdicts.Count);
    }

    [Fact]
    public void ResidualsThatAreTooSmallLieAboveZeroAndTheCriticalValuesAreKolmogorovs()
    {
        (double Uniform, double Excess) peak = ResidualBands
            .DistributionLessUniform(Draw(new RandomStream(7), 40_000, mean: 0.5))
            .MaxBy(point => point.Excess);

        // F(u) = 1 − (1 − u)², whose excess is largest at one half.
        Check.Close(0.5, peak.Uniform, 0.05);
        Check.Close(200 * 0.25, peak.Excess, 0.04);
        Check.Close(1.358, ResidualTests.KolmogorovCritical(1_000_000, 0.05), 1e-3);
        Check.Close(1.628, ResidualTests.KolmogorovCritical(1_000_000, 0.01), 1e-3);
    }

    private static double[] Draw(RandomStream random, int count, double mean) =>
        [.. Enumerable.Range(0, count).Select(_ => -mean * Math.Log(1 - random.NextDouble()))];
}
