using System.Text.Json.Nodes;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Prices;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Prices;

public sealed class PriceImpactTests
{
    [Fact]
    public void TheMeansMatchTheBranchingMatrix()
    {
        // G = [[0.25, 0.5], [0.45, 0.15]], so (I − G)⁻¹ = [[0.85, 0.5], [0.45, 0.75]] / 0.4125.
        JsonNode json = Run.Json("impact", Places.Fixture("models/exp-2d.json"));
        (double[] residuals, double[] barren) = ([0.5 * 0.4 / 0.4125, 0.5 * -0.25 / 0.4125], [Math.Exp(-0.7), Math.Exp(-0.65)]);
        foreach ((int at, JsonNode type) in json["types"].AsArray().Index())
        {
            Assert.Equal(residuals[at], (double)type["exactResidualImpact"], 1e-12);
            Assert.Equal(barren[at], (double)type["exactNoDescendants"], 1e-12);
            Assert.Equal(residuals[at], (double)type["residualImpact"], 3.5 * (double)type["residualImpactSe"]);
            Assert.Equal(barren[at], (double)type["noDescendants"], 3.5 * (double)type["noDescendantsSe"]);
            Assert.InRange((double)type["residualImpactSe"], 1e-3, 5e-3);
            Assert.Equal(1, type["residualImpactDistribution"].AsArray().Sum(point => (double)point["share"]), 1e-9);
        }

        Check.Mentions((string)json["warnings"][0], "'a' is taken as up");
    }

    [Fact]
    public void TheCurveSolvesTheRenewalEquation()
    {
        // With cross-excitation w β exp(−β u) alone, the mean is ½ (1 + w exp(−(1 + w) β u)) / (1 + w).
        TypeImpact up = Simulate(Reverting(0.6, new ExpKernel(500)), 40_000)[0];
        Assert.True(up.Curve.Count > 30);
        Assert.All(up.Curve, point =>
            Assert.Equal(0.5 * (1 + (0.6 * Math.Exp(-800 * point.Lag))) / 1.6, point.Impact.Value, (4 * point.Impact.StandardError) + 1e-12)
        );
    }

    [Fact]
    public void TheRelaxationTimeIsTheLagOfTheLastDescendant()
    {
        // Children at 1 + U have none of their own, and the largest of Poisson(2) uniforms has mean 1 − (1 − exp(−2)) / 2.
        var model = new HawkesModel([
            new("up", new ConstantBaseline(1), []),
            new("down", new ConstantBaseline(1), [new("up", 2, new UniformKernel(0, 1), delay: 1)]),
        ]);
        TypeImpact[] types = Simulate(model, 20_000);
        Estimate mean = types[0].RelaxationTimes.Mean,
            median = types[0].RelaxationTimes.Quantile(0.5);
        Assert.Equal(1 + ((1 - Math.Exp(-2)) / 2), mean.Value, 4 * mean.StandardError);
        Assert.Equal(2 - (Math.Log(2) / 2), median.Value, 4 * median.StandardError);
        Assert.Equal(
            (-0.5, 0, 1),
            (types[1].ResidualImpacts.Mean.Value, types[1].RelaxationTimes.Mean.Value, types[1].NoDescendants.Value)
        );
    }

    [Fact]
    public void MarksEnterByTheirDistribution()
    {
        Impact impact = new CategoricalImpact("up", "lot", [new("odd", 0), new("round", 4)]);
        var model = new HawkesModel([
            new("up", new ConstantBaseline(1), []),
            new("down", new ConstantBaseline(1), [new("up", 0.5, new ExpKernel(1))], impacts: [impact]),
        ]);
        var marks = EventSeries.Create([1, 2, 3, 4], ["up", "up", "up", "up"], [Column.OfLabels("lot", ["odd", "odd", "odd", "round"])]);
        TypeImpact up = new ClusterSimulation(model, PriceSigns.ByName(model.Types), marks).Simulate(20_000, 1, Check.Execution())[0];
        Assert.Equal(
            [0.25, 0.75 + (0.25 * Math.Exp(-2))],
            [up.ExactResidualImpact, up.ExactNoDescendants],
            (a, b) => Math.Abs(a - b) < 1e-12
        );
        Assert.Equal(up.ExactResidualImpact, up.ResidualImpacts.Mean.Value, 4 * up.ResidualImpacts.Mean.StandardError);
        Assert.Equal(up.ExactNoDescendants, up.NoDescendants.Value, 4 * up.NoDescendants.StandardError);
    }

    [Fact]
    public void ThreadsChangeNothing()
    {
        string[] command = ["impact", Places.Fixture("models/exp-2d.json"), "--paths", "5000", "--json", "--threads"];
        Assert.Equal(Run.Hawkline([.. command, "1"]).Output, Run.Hawkline([.. command, "2"]).Output);
    }

    [Fact]
    public void ModelsWithoutAFiniteBranchingAreRefused()
    {
        using var files = new Scratch();
        Reverting(1.1, new ExpKernel(1)).Save(files["model.json"]);
        Run.Hawkline("impact", files["model.json"]).IsRefused("supercritical", "1.100");
        Run.Hawkline("impact", Places.Fixture("models/exp-factor-1.json")).IsRefused("no branching representation", "factor", "price-exp");
        Run.Hawkline("impact", Places.Fixture("models/state-kernels-intc.json")).IsRefused("no branching representation", "state");
        Run.Hawkline("impact", Places.Fixture("models/exp-2d.json"), "--up", "c").IsRefused("no type 'c'");
    }

    internal static HawkesModel Reverting(double weight, Kernel shape) =>
        new([
            new("up", new ConstantBaseline(1), [new("down", weight, shape)]),
            new("down", new ConstantBaseline(1), [new("up", weight, shape)]),
        ]);

    private static TypeImpact[] Simulate(HawkesModel model, int paths) =>
        new ClusterSimulation(model, PriceSigns.ByName(model.Types), marks: null).Simulate(paths, 1, Check.Execution());
}
