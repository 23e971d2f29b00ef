using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Estimation;

/// <summary>The papers' designs, simulated and fitted back from no starting values.</summary>
public sealed class RecoveryTests
{
    /// <summary>The tolerances are about four standard errors of the least well determined parameter at that length.</summary>
    [Theory]
    [InlineData("state-kernels-intc", "kernel=exp kernel-state=state", 25_000, 0.02, 0.1)]
    [InlineData("state-kernels-multiscale", "kernel=exp kernel-state=state", 30_000, 0.05, 0.35)]
    [InlineData("exp-factor-1", "kernel=exp factor=exp(x1,x2)", 100_000, 0.025, 0.2)]
    [InlineData("exp-factor-3", "kernel=3*exp factor=exp(x1,x2)", 600_000, 0.03, 0.5)]
    public void TheFitFindsTheTruth(string name, string spec, int length, double weightError, double logDecayError)
    {
        HawkesModel truth = Places.Model(name);
        EventSeries path = Make.Path(truth, length);
        HawkesModel model = Make.Fit(spec, path);
        Assert.True(model.Fit.Converged);
        Assert.Empty(model.Fit.Warnings);

        // Twice the gain over the truth is chi-squared, with a degree of freedom for each parameter.
        Assert.InRange(
            2 * (model.Fit.LogLikelihood - Make.Score(truth, path).LogLikelihood),
            0,
            model.Fit.Parameters + (4 * Math.Sqrt(2 * model.Fit.Parameters))
        );
        Assert.All(truth.Intensities.Zip(model.Intensities), pair =>
        {
            Assert.Equal(1, ((ConstantBaseline)pair.Second.Baseline).Rate / ((ConstantBaseline)pair.First.Baseline).Rate, 0.06);
            Assert.All((pair.First.Factor as ExpFactor)?.Coefficients ?? new Dictionary<string, double>(), theta =>
                Assert.Equal(theta.Value, ((ExpFactor)pair.Second.Factor).Coefficients[theta.Key], 0.03)
            );
            Assert.Equal(pair.First.Kernels.Count, pair.Second.Kernels.Count);
            Assert.All(pair.First.Kernels.Zip(pair.Second.Kernels), terms =>
            {
                (KernelTerm real, KernelTerm fitted) = terms;
                Assert.Equal((real.Source, real.State), (fitted.Source, fitted.State));
                Assert.Equal(real.Weight, fitted.Weight, weightError);
                Assert.Equal(Math.Log(real.Decay()), Math.Log(fitted.Decay()), logDecayError);
            });
        });
        Assert.All(truth.States is null ? [] : truth.Types, type =>
            Assert.Equal(
                truth.States.Transitions[type].SelectMany(row => row),
                model.States.Transitions[type].SelectMany(row => row),
                (a, b) => Math.Abs(a - b) < 0.015
            )
        );
    }

    /// <summary>Four types with 16 free decays each are searched without the factor first.</summary>
    [Fact]
    public void ManyTypesWithAFactorAreFittedAtLeastAsWellAsTheTruth()
    {
        string[] types = ["a", "b", "c", "d"];
        var truth = new HawkesModel(
            types.Select(type => new TypeIntensity(
                type,
                new ConstantBaseline(0.5),
                [new(type, 0.2, new ExpKernel(200)), new("a", 0.2, new ExpKernel(2))],
                new ExpFactor([new("x1", 0.5)])
            ))
        );
        EventSeries path = Make.Path(truth, 300);
        HawkesModel model = Make.Fit("kernel=4*exp factor=exp(x1)", path);
        Assert.InRange(2 * (model.Fit.LogLikelihood - Make.Score(truth, path).LogLikelihood), 0, 2 * model.Fit.Parameters);
        Assert.All(model.Intensities, each => Assert.Equal(0.5, ((ExpFactor)each.Factor).Coefficients["x1"], 0.2));
    }

    [Theory]
    [InlineData("state-kernels-intc", 60)]
    [InlineData("state-kernels-multiscale", 60)]
    [InlineData("exp-factor-1", 600)]
    [InlineData("exp-factor-3", 600)]
    public void TheTrueModelsResidualsFailAtTheNominalRate(string name, int length)
    {
        HawkesModel truth = Places.Model(name);
        TypeScore[] scores = [.. Enumerable.Range(1, 500).SelectMany(seed => Make.Score(truth, Make.Path(truth, length, seed)).Types)];

        // Of 1,000 tests, 50 should fail at the 5% level, give or take 7, and 500 at the 50% level, give or take 16.
        Assert.InRange(scores.Count(score => score.Ks.P < 0.05), 29, 71);
        Assert.InRange(scores.Count(score => score.Ks.P < 0.5), 452, 548);
        Assert.InRange(scores.Count(score => score.Runs.P < 0.05), 29, 71);
    }
}
