using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Simulation;

public sealed class LinkSimulationTests
{
    /// <summary>About 150 tests of each kind use these bounds, which all pass together 97 times in 100.</summary>
    internal static void RequireUnitExponentials(HawkesModel model, EventSeries path, int fewest = 100) =>
        Assert.All(Scorer.Score(model, [path], full: false, Check.Execution()).Types, type =>
        {
            Assert.True(type.Events > fewest && type.Ks.P > 1e-4, $"{type.Events} events, p = {type.Ks.P}");
            Assert.Equal(type.Compensator, type.Events, 3.9 * Math.Sqrt(type.Compensator));
        });

    [Theory]
    [MemberData(nameof(Designs.All), MemberType = typeof(Designs))]
    public void TheScorerTurnsAPathIntoUnitExponentials(int design)
    {
        HawkesModel model = SignedDesigns.Model(design);
        RequireUnitExponentials(model, Designs.Path(model, 300, design), fewest: 40);
    }

    [Theory]
    [MemberData(nameof(Shapes.Indexes), MemberType = typeof(Shapes))]
    public void ThinningOverSpansIsExactForEveryShapeOfEitherSign(int shape)
    {
        HawkesModel model = OneType(
            new KernelTerm("a", 0.7, Shapes.All[shape], delay: 0.05),
            new KernelTerm("a", -0.8, Shapes.All[shape], delay: 0.4),
            new KernelTerm("a", -0.3, new ExpKernel(9))
        );
        (var plan, var random) = (new SimulationPlan(model, new SimulationOptions { To = 400 }), new RandomStream(shape));
        var walker = new PathWalker(plan, random, new SpanThinning(plan, random));
        List<double> times = [];
        while (walker.Step() >= 0)
        {
            times.Add(walker.Time);
        }

        RequireUnitExponentials(model, EventSeries.Create([.. times], times.Select(_ => "a")));
    }

    [Fact]
    public void HugeWeightsThatCancelAreSimulatedExactly()
    {
        HawkesModel model = OneType(new KernelTerm("a", 1e4, new ExpKernel(5)), new KernelTerm("a", 0.3 - 1e4, new ExpKernel(5.001)));
        RequireUnitExponentials(model, Make.Path(model, 300));
    }

    [Fact]
    public void ADeadTimeHoldsFromTheHistoryOn()
    {
        HawkesModel model = OneType(new KernelTerm("a", -6, new UniformKernel(0, 2)));
        var options = new SimulationOptions { From = 10, To = 2010, History = EventSeries.Create([9.5], ["a"]) };
        double[] times = [9.5, .. Simulator.Simulate(model, options, Check.Token).Times];
        double[] gaps = [.. times.Zip(times[1..], (earlier, later) => later - earlier)];
        Assert.True(gaps.Min() >= 2);
        Assert.Equal(2.5, gaps.Average(), 0.06);
    }

    [Fact]
    public void WeakInhibitionDoesNotHideAnExplosion()
    {
        HawkesModel model = OneType(new KernelTerm("a", 2, new ExpKernel(5)), new KernelTerm("a", -0.3, new ExpKernel(1)));
        var options = new SimulationOptions { To = 1000, ExplosionPeriod = 50_000 };
        Check.Mentions(Assert.Throws<ExplosionException>(() => Simulator.Simulate(model, options, Check.Token)).Message, "inhibition");
    }

    [Fact]
    public void ParentsNeedALinearModel()
    {
        var options = new SimulationOptions { To = 50, Parents = true };
        HawkesModel inhibited = OneType(new KernelTerm("a", -0.3, new ExpKernel(1)));
        Check.Refuses(() => Simulator.Simulate(inhibited, options, Check.Token), "no parents", "negative weight");
        Assert.True(Simulator.Simulate(OneType(new KernelTerm("a", 0.3, new ExpKernel(1))), options, Check.Token).HasColumn("parent"));
    }

    private static HawkesModel OneType(params KernelTerm[] terms) =>
        new([new TypeIntensity("a", new ConstantBaseline(2), terms) { Link = Link.Relu }]);
}
