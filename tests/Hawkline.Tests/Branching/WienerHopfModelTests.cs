using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Estimation.Branching;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Tests.Simulation;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Branching;

public sealed class WienerHopfModelTests
{
    private static readonly HawkesModel Truth = new([
        new TypeIntensity("a", new ConstantBaseline(2), [new("a", 0.4, new ExpKernel(6))]),
        new TypeIntensity("b", new ConstantBaseline(4), [new("a", -0.3, new ExpKernel(3))]) { Link = Link.Relu },
    ]);

    [Fact]
    public void TheModelHasTheEstimatesKernelsAndSimulatesExactly()
    {
        var options = new BranchingOptions { Method = BranchingMethod.WienerHopf, HalfWidth = 2, ShortestLag = 0.05 };
        BranchingResult result = BranchingEstimator.Estimate([Make.Path(Truth, 4000)], options, cancellationToken: Check.Token);
        HawkesModel model = HawkesModel.FromJson(result.ToModel().ToJson());
        Assert.Equal(Link.Relu, model.Intensities[1].Link);
        Check.AllClose(result.Baseline, model.Intensities.Select(each => ((ConstantBaseline)each.Baseline).Rate), 1e-12);
        IEnumerable<double> middles = result.Kernels.Edges.Zip(result.Kernels.Edges.Skip(1), (from, to) => (from + to) / 2);
        KernelTerm[] terms = [.. model.Intensities[1].Kernels.Where(term => term.Source == "a")];
        Check.AllClose(result.Kernels.Values(1, 0), middles.Select(lag => terms.Sum(term => term.At(lag))), 1e-9);
        Assert.Equal(-0.3, terms.Sum(term => term.Weight), 0.08);
        LinkSimulationTests.RequireUnitExponentials(model, Make.Path(model, 500));
    }

    /// <summary>A term of no weight to speak of, and of another kind, sends the model to the general integrals.</summary>
    [Fact]
    public void SumsOverStepsEqualTheGeneralIntegrals()
    {
        KernelTerm[] steps = [new("a", -0.5, new UniformKernel(0, 0.03)), new("b", 0.7, new UniformKernel(0.001, 0.4), delay: 0.002)];
        TypeScore Score(Link link, params KernelTerm[] more) =>
            Make.Score(
                new HawkesModel([
                    new("a", new ConstantBaseline(3), [.. steps, .. more]) { Link = link },
                    new("b", new ConstantBaseline(1), []),
                ]),
                Make.Awkward(300, 1)
            ).Types[0];
        Assert.All([Link.Relu, Link.Softplus(2)], link =>
        {
            (TypeScore fast, TypeScore general) = (Score(link), Score(link, new KernelTerm("a", 1e-14, new ExpKernel(1))));
            Assert.Equal(general.Residuals.ToArray(), fast.Residuals.ToArray(), (left, right) => Math.Abs(left - right) < 1e-7);
            Check.Close(general.Path.SquareIntegral, fast.Path.SquareIntegral, 1e-7);
        });
    }

    [Fact]
    public void OnlyWienerHopfSavesAModel()
    {
        using var files = new Scratch();
        (string path, string saved) = (files["path.csv"], files["model.json"]);
        EventTable.Write(path, [Make.Path(Truth, 500)], Check.Token);
        Run.Hawkline("branching", path, "--out", saved).IsRefused("--method wiener-hopf");
        Run.Json("branching", path, "--method", "wiener-hopf", "--half-width", "1", "--out", saved);
        Assert.Equal(2, Run.Json("score", saved, path)["types"].AsArray().Count);
    }
}
