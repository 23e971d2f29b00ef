using Hawkline.Diagnostics.Measures;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Squares;

public sealed class MeasureTests
{
    private static readonly EventSeries[] Any = [EventSeries.Create([0, 10], ["a", "a"])];

    [Fact]
    public void DistancesBetweenExponentialsHaveTheirClosedForms()
    {
        ModelDistance distance = ModelDistance.Between(Make.Simple(1, 0.4, 3), Make.Simple(2, 0.5, 2), Any, Check.Token);

        // The squared norm of w β exp(−βu) is w² β / 2, and two exponentials' Wasserstein distance is the gap between their means.
        Assert.Equal(0.25 + ((0.24 + 0.25 - (2 * 0.2 * 6 / 5)) / 0.25), distance.L2RelErr, 1e-10);
        Assert.Equal(1 + 0.1 + (1.0 / 6), distance.WassErr, 1e-9);
    }

    [Fact]
    public void ADelayIsItsOwnWassersteinDistanceAndATailWithNoMeanHasNone()
    {
        static HawkesModel Of(Kernel shape, double delay) =>
            new([new("a", new LinearBaseline(1, 0.1), [new("a", 0.5, shape, delay: delay)])]);
        ModelDistance Between(Kernel shape, double delay) => ModelDistance.Between(Of(shape, delay), Of(shape, 0), Any, Check.Token);

        Assert.Equal(0.25, Between(new UniformKernel(1, 1), 0.25).WassErr, 1e-10);
        Assert.Equal(0.5, Between(new UniformKernel(1, 1), 0.25).L2RelErr, 1e-10);
        Assert.Equal(new ModelDistance(0, 0, 0), Between(new PowerLawKernel(1, 2), 0));
        Assert.Equal(
            double.PositiveInfinity,
            ModelDistance.Between(Of(new PowerLawKernel(1, 2), 0), Of(new ExpKernel(1), 0), Any, Check.Token).WassErr
        );
        Check.Refuses(() => ModelDistance.Between(Places.Model("exp-2d"), Places.Model("exp-1d"), Any, Check.Token), "same types");
    }

    [Fact]
    public void CovariancesAreThoseOfTheCentredCounts()
    {
        double[] covariances = MomentErrors.Covariances(
            [
                [
                    [1, 0, 2, 5],
                    [0, 3, 0, 3],
                ],
            ],
            1,
            Check.Token
        );

        // Earlier counts 1, 0, 2 and 0, 3, 0, against later ones 0, 2, 5 and 3, 0, 3.
        Assert.All(covariances.Zip([1.0, 1, -1.0 / 3, -2]), pair => Assert.Equal(pair.Second, pair.First, 1e-12));
    }

    [Fact]
    public void APoissonModelOfPoissonDataHasTheErrorsOfTheory()
    {
        var model = new HawkesModel([new("a", new ConstantBaseline(3), []), new("b", new ConstantBaseline(1), [])]);
        EventSeries[] path = [Make.Path(model, 1000, seed: 5)];
        OneStepErrors step = OneStepErrors.Of(model, path, Check.Execution());

        // Two independent counts of mean m differ by 2m in square, and an exponential wait's variance is half its mean square.
        Assert.Equal(Math.Sqrt(2.0 * (6 + 2) / (36 + 6 + 4 + 2)), MomentErrors.Of(model, path, 2, 1, Check.Execution()).M1, 0.03);
        Assert.Equal(Math.Sqrt(0.5), step.WaitError, 0.06);
        Assert.Equal(0.75, step.TypeAccuracy, 0.06);
        Assert.Equal(1, step.NaiveWaitError, 0.15);
        Assert.Equal(0.625, step.NaiveTypeAccuracy, 0.07);
    }

    [Fact]
    public void M2TellsTheTruthFromAPoissonModel()
    {
        HawkesModel truth = Make.Simple(0.5, 0.8, 1);
        EventSeries[] path = [Make.Path(truth, 40_000, seed: 5)];

        Assert.InRange(MomentErrors.Of(truth, path, 1, 1, Check.Execution()).M2, 0, 0.3);
        Assert.Equal(1, MomentErrors.Of(Make.Fit("poisson", path), path, 1, 1, Check.Execution()).M2, 0.05);
    }
}
