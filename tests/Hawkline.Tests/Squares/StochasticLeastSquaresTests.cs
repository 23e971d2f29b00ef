using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Squares;

public sealed class StochasticLeastSquaresTests
{
    [Theory]
    [InlineData(StochasticSolver.Adam, 1e-6)]
    [InlineData(StochasticSolver.RmsProp, 1)]
    [InlineData(StochasticSolver.Momentum, 86400)]
    public void EverySolverFindsTheExactMinimumInAnyUnit(StochasticSolver solver, double unit)
    {
        EventSeries[] path = [Make.Path(Make.Simple(1.55 / unit, 0.45, 1.95 / unit), (decimal)(10_000 * unit))];
        HawkesModel model = Fits.Stochastic("std-1", path, new StochasticOptions { Solver = solver });

        Fits.Near(Fits.Exact("std-1", path), model, path, 0.02);
        Check.Close(1, Make.Score(model, path).LeastSquares / model.Fit!.LeastSquares!.Value, 1e-9);
    }

    [Theory]
    [InlineData("exp-2d", "kernel=exp", 0.07)]
    [InlineData("gauss-1d", "kernel=gauss", 0.04)]
    [InlineData("powerlaw-1d", "kernel=powerlaw", 0.12)]
    public void RecoversTheThesisDesigns(string design, string spec, double error)
    {
        HawkesModel truth = Places.Model(design);

        // On a shorter path even the likelihood misses the Gaussian by 5%.
        EventSeries[] path = [Make.Path(truth, design == "gauss-1d" ? 150_000 : 20_000)];

        Fits.Near(truth, Fits.Stochastic(spec, path), path, error);
    }

    [Fact]
    public void RecoversAGaussianFromManyShortEpisodes()
    {
        HawkesModel truth = Places.Model("gauss-1d");
        EventSeries[] episodes = [.. Enumerable.Range(1, 1000).Select(seed => Make.Path(truth, 100, seed))];

        Fits.Near(truth, Fits.Stochastic("kernel=gauss", episodes), episodes, 0.04);
    }

    [Fact]
    public void FindsALatencyOfMicrosecondsAmongGapsOfSeconds()
    {
        var truth = new HawkesModel([new("a", new ConstantBaseline(1), [new("a", 0.3, new ExpKernel(5e4), delay: 40e-6)])]);
        EventSeries[] path = [Make.Path(truth, 10_000)];
        KernelTerm term = Fits.Stochastic("kernel=exp(delay=fit)", path).Terms()[0];

        Assert.Equal(0.3, term.Weight, 0.02);
        Assert.Equal(40e-6, term.Delay, 1e-6);
        Assert.Equal(5e4, term.Decay(), 5e3);
    }

    [Fact]
    public void RecoversMarksAndACosine()
    {
        var impact = new CategoricalImpact("a", "size", [new("large", 2), new("small", 1)]);
        var truth = new HawkesModel([
            new("a", new CosineBaseline(0.5, 0.8, 0.004, 1), [new("a", 0.3, new GaussKernel(0.5, 0.2))], impacts: [impact]),
        ]);
        EventSeries[] path = [Make.Path(truth, 15_000)];

        // The default tolerance would leave each weight × impact uncertain by 0.01, on top of the data's own error.
        var options = new StochasticOptions { Tolerance = 0.004 };
        TypeIntensity fitted = Fits.Stochastic("kernel=gauss baseline=cosine marks=categorical(size)", path, options).Intensities[0];

        foreach ((string mark, double value) in ((CategoricalImpact)fitted.Impacts[0]).Values)
        {
            Assert.Equal(0.3 * impact.Values[mark], fitted.Kernels[0].Weight * value, 0.03);
        }

        Assert.All(fitted.Baseline.ParameterValues.Zip(truth.Intensities[0].Baseline.ParameterValues), pair =>
            Assert.Equal(1, pair.First / pair.Second, 0.12)
        );
        Assert.Equal(0.5, fitted.Kernels[0].Shape.Values[0], 0.02);
    }

    [Fact]
    public void TheSeedAloneDecidesTheFitAndTooFewStepsAreOwnedUpTo()
    {
        EventSeries[] episodes = Points.Episodes(600);
        var few = new StochasticOptions { Steps = 20, Samples = 100 };
        HawkesModel Fit(long seed) => Fits.Stochastic("kernel=gamma", episodes, few with { Seed = seed });
        HawkesModel model = Fit(1);

        Assert.Equal(model.ToJson(), Fit(1).ToJson());
        Assert.NotEqual(model.ToJson(), Fit(2).ToJson());
        Assert.False(model.Fit!.Converged);
        Check.Mentions(model.Fit.Warnings[0], "did not converge", "--steps");
    }
}
