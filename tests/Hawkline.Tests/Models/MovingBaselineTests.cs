using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Models;

public sealed class MovingBaselineTests
{
    private static readonly MovingBaseline[] Baselines =
    [
        new StepsBaseline([2, 3.5], [0.5, 2, 1]),
        new CosineBaseline(0.2, 0.7, 1.9, -0.4),
        new CosineBaseline(0.2, 0.7, 1e-5, 1),
        new LinearBaseline(0.3, 0.2),
        new LinearBaseline(2, -0.5),
        new LinearBaseline(-1, 0.5),
    ];

    public static TheoryData<int> Each => [.. Enumerable.Range(0, Baselines.Length)];

    [Theory]
    [MemberData(nameof(Each))]
    public void TheIntegralAndTheBoundAreThoseOfTheRate(int index)
    {
        MovingBaseline baseline = Baselines[index];
        double[] rates = [.. Enumerable.Range(0, 40_000).Select(step => baseline.RateAt(1 + ((step + 0.5) / 10_000)))];
        Assert.Equal(4 * rates.Average(), baseline.Integral(1, 4), 1e-8);
        Assert.InRange(baseline.Highest(1, 5), rates.Max(), rates.Max() + 1e-4);
        Assert.InRange(baseline.Highest(1, 1.5), rates.Take(5000).Max(), rates.Take(5000).Max() + 1e-4);
    }

    [Theory]
    [MemberData(nameof(Each))]
    public void TheDerivativesAreThoseOfDifferences(int index)
    {
        MovingBaseline baseline = Baselines[index];
        (double[] ofRate, double[] ofIntegral) = (new double[baseline.ParameterValues.Count], new double[baseline.ParameterValues.Count]);
        baseline.Gradient(2.7, ofRate);
        baseline.IntegralGradient(1, 4, ofIntegral);
        for (int parameter = 0; parameter < ofRate.Length; parameter++)
        {
            MovingBaseline Moved(double by) =>
                baseline.WithValues([.. baseline.ParameterValues.Select((value, at) => value + (at == parameter ? by : 0))]);
            Check.Close((Moved(1e-6).RateAt(2.7) - Moved(-1e-6).RateAt(2.7)) / 2e-6, ofRate[parameter], 1e-7);
            Check.Close((Moved(1e-6).Integral(1, 4) - Moved(-1e-6).Integral(1, 4)) / 2e-6, ofIntegral[parameter], 1e-7);
        }
    }

    [Fact]
    public void StepsNeedRisingInnerEdges()
    {
        Check.Refuses(() => new StepsBaseline([0, 1, 2], [1, 1]), "3 edges and 2 rates", "inner edges");
        Check.Refuses(() => new StepsBaseline([2, 1], [1, 1, 1]), "do not rise");
    }
}
