using Hawkline.Models.Kernels;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Models;

public sealed class ExpKernelTests
{
    [Theory]
    [InlineData(0.1)]
    [InlineData(2)]
    [InlineData(10)]
    public void TheIntegralIsThatOfTheDensity(double lag)
    {
        var kernel = new ExpKernel(3);
        double step = lag / 100_000;
        Assert.Equal(Enumerable.Range(0, 100_000).Sum(at => step * kernel.Density((at + 0.5) * step)), kernel.Integral(lag), 1e-8);
        Assert.Equal((0, 0), (kernel.Density(0), kernel.Integral(-lag)));
    }

    [Fact]
    public void ADecayMustBeAboveZero() => Check.Refuses(() => new ExpKernel(-1), "decay is -1", "above 0");
}
