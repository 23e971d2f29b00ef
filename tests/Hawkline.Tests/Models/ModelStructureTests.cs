using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;

namespace Hawkline.Tests.Models;

public sealed class ModelStructureTests
{
    private static readonly Capability[] OfModels =
    [
        Capability.ExponentialScoring,
        Capability.BranchingSimulation,
        Capability.Thinning,
        Capability.Declustering,
        Capability.PriceImpact,
    ];

    private static readonly KeyValuePair<string, double>[] ByLabel = [new("x", 1)];

    [Theory]
    [InlineData("plain", "")]
    [InlineData("delay", "ExponentialScoring Thinning")]
    [InlineData("gauss", "ExponentialScoring Thinning")]
    [InlineData("moving baseline", "ExponentialScoring Thinning")]
    [InlineData("marks", "ExponentialScoring")]
    [InlineData("factor", "PriceImpact")]
    [InlineData("state kernel", "PriceImpact")]
    [InlineData("state baseline", "PriceImpact")]
    public void EachPartRulesOutItsOwnMethods(string part, string refused) => Assert.Equal(refused, Refused(With(part).Structure));

    [Fact]
    public void ANegativeWeightRulesOutWhatCountsOffspringAndSaysWhy()
    {
        ModelStructure inhibited = With("plain").Structure with { HasNegativeWeights = true };

        Assert.Equal("BranchingSimulation Thinning Declustering PriceImpact", Refused(inhibited));
        Assert.Equal(
            "The model cannot be declustered: a term has a negative weight, so events inhibit others and no event has one parent.",
            Assert.Throws<InputException>(() => inhibited.Require(Capability.Declustering, "declustered")).Message
        );
    }

    private static string Refused(ModelStructure structure) => string.Join(' ', OfModels.Where(each => !structure.Supports(each)));

    /// <summary>A model with a state, which nothing reads unless the part does.</summary>
    private static HawkesModel With(string part)
    {
        Baseline baseline = part switch
        {
            "moving baseline" => new LinearBaseline(1, 0.1),
            "state baseline" => new StateBaseline("state", ByLabel),
            _ => new ConstantBaseline(1),
        };
        Kernel shape = part == "gauss" ? new GaussKernel(1, 0.2) : new ExpKernel(1);
        var intensity = new TypeIntensity(
            "a",
            baseline,
            [new KernelTerm("a", 0.5, shape, part == "state kernel" ? "x" : null, part == "delay" ? 1 : 0)],
            part == "factor" ? new TableFactor("side", ByLabel) : null,
            part == "marks" ? [new CategoricalImpact("a", "side", ByLabel)] : null
        );
        return new HawkesModel([intensity], new StateProcess("state", ["x"], [KeyValuePair.Create<string, double[][]>("a", [[1]])]));
    }
}
