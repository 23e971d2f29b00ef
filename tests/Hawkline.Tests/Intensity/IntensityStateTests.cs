using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Tests.Intensity;

public sealed class IntensityStateTests
{
    private static readonly double[] Factors = [0.5, 3, 2];

    /// <summary>The first target has more terms than a vector holds, and the second has none.</summary>
    private static readonly HawkesModel Model = new([
        new TypeIntensity(
            "a",
            new ConstantBaseline(1),
            Enumerable.Range(0, 11).Select(at => new KernelTerm(at % 2 == 0 ? "a" : "c", 0.01 * at, new ExpKernel(1 + at)))
        ),
        new TypeIntensity("b", new ConstantBaseline(1), []),
        new TypeIntensity("c", new ConstantBaseline(1), [new KernelTerm("b", 0.4, new ExpKernel(0.3))]),
    ]);

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void BothLayoutsFollowThePlainSums(int bits)
    {
        var aligned = new IntensityState(Model, 0, (VectorWidth)bits, alignTargets: true);
        var packed = new IntensityState(Model, 0, (VectorWidth)bits, alignTargets: false);
        (var random, double time, double[] ahead) = (new RandomStream(1), 0, new double[3]);
        List<(double Time, int Type, double[] Impacts)> events = [];
        for (int target = 0; target < Factors.Length; target++)
        {
            packed.SetFactor(target, Factors[target]);
        }

        for (int count = 0; count < 100; count++)
        {
            time += 0.2 * random.NextExponential();
            (int type, double[] impacts) = (random.Next(3), [.. Factors.Select(_ => 0.5 + random.NextDouble())]);
            double[] plain = [.. Factors.Select((_, target) => Plain(events, target, time))];
            aligned.ExponentialsAt(time, ahead);
            aligned.Step(time, type, 0, impacts);
            double total = bits switch
            {
                512 => packed.AdvanceTo<Lanes512>(time),
                256 => packed.AdvanceTo<Lanes256>(time),
                _ => packed.AdvanceTo<Lanes128>(time),
            };
            Assert.Equal(Spans.Dot(Factors, plain), total, 1e-11);
            for (int target = 0; target < Factors.Length; target++)
            {
                Assert.Equal(plain[target], ahead[target], 1e-11);
                Assert.Equal(plain[target], aligned.Sums[target].Before, 1e-11);
            }

            packed.Excite(type, 0, impacts, ago: 0);
            events.Add((time, type, impacts));
            Assert.Equal(Spans.Dot(Factors, [.. aligned.Sums.Select(sums => sums.After)]), packed.Total<Lanes128>(), 1e-11);
        }

        double first = Factors[0] * aligned.Sums[0].After;
        Assert.Equal((0, 2), (packed.TargetAt(0.999 * first), packed.TargetAt(1.001 * first)));
    }

    private static double Plain(List<(double Time, int Type, double[] Impacts)> events, int target, double time) =>
        events.Sum(each =>
            each.Impacts[target]
            * Model.Intensities[target].Kernels.Where(term => term.Source == Model.Types[each.Type]).Sum(term => term.At(time - each.Time))
        );
}
