using Hawkline.Numerics;

namespace Hawkline.Tests.Numerics;

public sealed unsafe class LaneMathTests
{
    [Fact]
    public void DecayMatchesTheScalarExponentialAtEveryWidth()
    {
        var random = new RandomStream(1);
        double[] arguments =
        [
            0,
            1e-300,
            229.9,
            -230,
            .. Enumerable
                .Range(0, 20_000)
                .Select(_ => (459 * Math.Pow(random.NextDouble(), 3)) - (random.Next(2) * 229.5))
                .Where(x => x < 230),
        ];
        foreach (double x in arguments)
        {
            Assert.All(new[] { Decay<Lanes512>(x), Decay<Lanes256>(x), Decay<Lanes128>(x) }, value =>
                Assert.InRange(value / Math.Exp(-x), 1 - 6e-16, 1 + 6e-16)
            );
        }
    }

    [Fact]
    public void LogMatchesTheScalarLogarithmAtEveryWidth()
    {
        var random = new RandomStream(2);
        foreach (
            double x in Enumerable
                .Range(0, 20_000)
                .Select(_ => Math.Exp(700 * Math.Pow((2 * random.NextDouble()) - 1, 3)))
                .Append(1)
                .Append(2)
        )
        {
            Assert.All(new[] { Log<Lanes512>(x), Log<Lanes256>(x), Log<Lanes128>(x) }, value => Assert.Equal(Math.Log(x), value, 1e-12));
        }
    }

    [Theory]
    [InlineData(230)]
    [InlineData(40_000)]
    [InlineData(1e300)]
    public void DecayIsExactlyZeroOutOfReach(double x) =>
        Assert.Equal((0, 0, 0), (Decay<Lanes512>(x), Decay<Lanes256>(x), Decay<Lanes128>(x)));

    [Theory]
    [InlineData(0.5, 0.2, 0.3, 0.1)]
    [InlineData(0, 2, 0.125, 0)]
    [InlineData(0.5, 7, 0, 0.5)]
    [InlineData(0, 3, 0, 0)]
    public void SpectralRadiusMatchesTheClosedForm(double a, double b, double c, double d) =>
        Assert.Equal(
            (a + d + Math.Sqrt(((a - d) * (a - d)) + (4 * b * c))) / 2,
            Perron.Root([
                [a, b],
                [c, d],
            ]),
            1e-10
        );

    private static double Decay<T>(double x)
        where T : struct, ILanes<T> => LastLane(LaneMath.Decay(T.Of(x)));

    private static double Log<T>(double x)
        where T : struct, ILanes<T> => LastLane(LaneMath.Log(T.Of(x)));

    private static double LastLane<T>(T value)
        where T : struct, ILanes<T>
    {
        double* lanes = stackalloc double[8];
        T.Store(lanes, value);
        return lanes[T.Count - 1];
    }
}
