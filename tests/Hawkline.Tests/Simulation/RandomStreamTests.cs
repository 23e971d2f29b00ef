using Hawkline.Diagnostics;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Tests.Simulation;

public sealed class RandomStreamTests
{
    /// <summary>The bins reach from the ziggurat's top layer, which ends at 0.064, to beyond the start of its tail at 7.7.</summary>
    [Fact]
    public void ExponentialDrawsHaveTheExponentialDistribution()
    {
        const int Draws = 4_000_000;
        double[] edges = [0, .. Enumerable.Range(0, 40).Select(step => 0.01 * Math.Pow(1.2, step)), double.PositiveInfinity];
        (RandomStream random, int[] counts) = (new(1), new int[edges.Length]);
        for (int draw = 0; draw < Draws; draw++)
        {
            counts[Sorted.CountBelow(edges, random.NextExponential())]++;
        }

        Assert.All(Enumerable.Range(1, edges.Length - 1), bin =>
        {
            double expected = Draws * (Math.Exp(-edges[bin - 1]) - Math.Exp(-edges[bin]));
            Assert.Equal(expected, counts[bin], 3.7 * Math.Sqrt(expected));
        });
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(1)]
    [InlineData(40)]
    public void GammaDrawsHaveTheGammaDistribution(double shape)
    {
        (RandomStream random, GammaKernel law) = (new(2), new(shape, 1));
        double[] draws = [.. Enumerable.Range(0, 20_000).Select(_ => -Math.Log(1 - law.Integral(random.NextGamma(shape)))).Order()];
        Assert.True(ResidualTests.KolmogorovSmirnov(draws).P > 0.01);
    }
}
