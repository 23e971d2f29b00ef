using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Tests.Support;
using MathNet.Numerics.Integration;

namespace Hawkline.Tests.Models;

/// <summary>What every kind of kernel must do, a user's own included.</summary>
public sealed class KernelContractTests
{
    private static readonly double[] Shares = [0.001, 0.03, 0.17, 0.4, 0.62, 0.9, 0.995];

    public KernelContractTests() => KernelKind.Register(WeibullKernel.Weibull);

    public static TheoryData<int> Each => Shapes.Indexes;

    [Fact]
    public void EveryKindIsCovered() =>
        Assert.Equal(KernelKind.Known.All.Select(kind => kind.Name), Shapes.All.Select(shape => shape.Kind).Distinct());

    [Theory]
    [MemberData(nameof(Each))]
    public void TheMassIsOneAndLiesBetweenOnsetAndReach(int index)
    {
        Kernel shape = Shapes.All[index];
        Assert.Equal((0, 0, 0, 0), (shape.Density(0), shape.Density(-1), shape.Integral(0), shape.Integral(-1)));
        Assert.Equal((1, 0), (shape.Integral(double.PositiveInfinity), shape.Highest(1e200, 1e201) < 1e-200 ? 0 : 1));
        Assert.Equal(0, shape.Integral(shape.Onset), 1e-15);
        Assert.Equal(1, shape.Integral(shape.Reach), 1e-15);
    }

    [Theory]
    [MemberData(nameof(Each))]
    public void TheIntegralIsThatOfTheDensity(int index)
    {
        Kernel shape = Shapes.All[index];
        double[] cuts = [.. Shares.Select(shape.Quantile).Concat(shape.Breaks.Where(lag => lag > 0)).Order()];
        foreach ((double from, double to) in cuts.Zip(cuts.Skip(1)))
        {
            double sum = GaussLegendreRule.Integrate(log => Math.Exp(log) * shape.Density(Math.Exp(log)), Math.Log(from), Math.Log(to), 64);
            Assert.Equal(sum, shape.Integral(to) - shape.Integral(from), 1e-11);
        }
    }

    [Theory]
    [MemberData(nameof(Each))]
    public void TheSamplerInvertsTheIntegral(int index) =>
        Assert.All(Shares, share => Assert.Equal(share, Shapes.All[index].Integral(Shapes.All[index].Quantile(share)), 1e-10));

    [Theory]
    [MemberData(nameof(Each))]
    public void TheDerivativesAreThoseOfDifferences(int index)
    {
        Kernel shape = Shapes.All[index];
        int count = shape.Values.Count;
        foreach (double lag in Shares.Select(shape.Quantile))
        {
            (double[] ofDensity, double[] ofIntegral) = (new double[count + 1], new double[count + 1]);
            Assert.Equal(
                (shape.Density(lag), shape.Integral(lag)),
                (shape.Gradient(lag, ofDensity), shape.IntegralGradient(lag, ofIntegral))
            );
            for (int parameter = 0; parameter <= count; parameter++)
            {
                // One-sided and of second order, since a parameter may stand at the end of its range.
                double step = 1e-6 * (parameter == count ? lag : Math.Max(0.1, Math.Abs(shape.Values[parameter])));
                double Slope(Func<Kernel, double, double> of)
                {
                    double At(int steps) =>
                        of(
                            shape.Family.Create([.. shape.Values.Select((value, at) => value + (at == parameter ? steps * step : 0))]),
                            lag + (parameter == count ? steps * step : 0)
                        );
                    return ((4 * At(1)) - (3 * At(0)) - At(2)) / (2 * step);
                }

                Check.Close(Slope((kernel, at) => kernel.Density(at)), ofDensity[parameter], 2e-5, $"density in {parameter}");
                Check.Close(Slope((kernel, at) => kernel.Integral(at)), ofIntegral[parameter], 2e-5, $"integral in {parameter}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Each))]
    public void TheBoundHoldsAndIsTight(int index)
    {
        Kernel shape = Shapes.All[index];
        foreach ((double from, double to) in Shares.Zip(Shares.Skip(2), (low, high) => (shape.Quantile(low), shape.Quantile(high))))
        {
            double highest = Enumerable.Range(0, 2000).Max(step => shape.Density(from + ((to - from) * step / 1999.5)));
            Assert.InRange(shape.Highest(from, to), highest, 1.01 * highest);
        }
    }

    [Theory]
    [MemberData(nameof(Each))]
    public void ItReadsBackFromAModelFileAndHasASpec(int index)
    {
        Kernel shape = Shapes.All[index];
        var model = new HawkesModel([new("a", new ConstantBaseline(1), [new("a", 0.5, shape, delay: 0.25)])]);
        KernelTerm read = HawkesModel.FromJson(model.ToJson()).Terms()[0];
        Assert.Equal(shape.GetType(), read.Shape.GetType());
        Assert.Equal([0.5, .. shape.Values, 0.25], read.ParameterValues);
        Assert.Equal($"kernel=1*{shape.Kind}(delay=fit)", ModelSpec.Of(model).Expansion);
        Assert.All(ModelSpec.Parse($"kernel=grid({shape.Kind},4,1ms,1s,log)").Terms, term => Assert.True(term.IsFixedShape));
    }

    [Fact]
    public void AValueOutOfRangeIsRefused()
    {
        Check.Refuses(() => new ExpKernel(-1), "decay is -1", "above 0");
        Check.Refuses(() => new TruncatedPowerLawKernel(1, 2, 1), "end is 1", "above the start");
        Check.Refuses(() => new TriangularKernel(1, 0, 0), "rise + fall is 0");
        Check.Refuses(() => new GaussKernel(-50, 1), "no mass above 0");
        KernelKind twin = new("exp", [new("a", ParameterRole.Rate)], _ => new ExpKernel(1), (_, at, _) => [at]);
        Assert.Throws<ArgumentException>(() => KernelKind.Register(twin));
    }
}
