using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Estimation.Resampling;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Tests.Estimation;

public sealed class StandardErrorTests
{
    /// <summary>The column <c>far</c> is not centred on zero, so the weights' errors depend on its coefficient's.</summary>
    [Theory]
    [InlineData("kernel=exp factor=exp(far,x2)")]
    [InlineData("kernel=exp factor=table(side)")]
    [InlineData("kernel=exp(decay=5) baseline=state(side)")]
    public void ErrorsAreThoseOfTheScorersOwnHessian(string spec)
    {
        EventSeries path = Make.Path(Places.Model("exp-factor-1"), 1500);
        double[] x1 = [.. Enumerable.Range(0, path.Rows).Select(path.GetColumn("x1").NumberAt)];
        path = path.With(Column.OfNumbers("far", x1.Select(x => x + 3))).With(Column.OfLabels("side", x1.Select(x => x < 0 ? "l" : "r")));
        HawkesModel model = Make.Fit(spec, path);
        IReadOnlyList<ModelPart> parts = model.Intensities[0].Parts;
        (int Part, int Index, double Error)[] free =
        [
            .. from part in parts.Index()
            from name in part.Item.ParameterNames.Index()
            where part.Item.StandardErrors.ContainsKey(name.Item)
            select (part.Index, name.Index, part.Item.StandardErrors[name.Item].Value),
        ];
        Assert.Equal(model.Fit.Parameters / 2, free.Length);

        // Steps are in units of the errors, so the inverse should have ones on its diagonal.
        const double Step = 0.002;
        double At(int one, int up, int other, int right)
        {
            double[][] values = [.. parts.Select(part => part.ParameterValues.ToArray())];
            values[free[one].Part][free[one].Index] += up * Step * free[one].Error;
            values[free[other].Part][free[other].Index] += right * Step * free[other].Error;
            TypeIntensity moved = TypeIntensity.Of("a", [.. parts.Zip(values, (part, own) => part.WithValues(own))]);
            return Make.Score(model.With([moved, model.Intensities[1]]), path).Types[0].LogLikelihood;
        }

        Matrix<double> information = Matrix<double>.Build.Dense(free.Length, free.Length, (i, j) =>
            (At(i, 1, j, -1) + At(i, -1, j, 1) - At(i, 1, j, 1) - At(i, -1, j, -1)) / (4 * Step * Step)
        );
        Assert.All(information.Inverse().Diagonal(), variance => Assert.Equal(1, variance, 0.01));
    }

    /// <summary>Of 600 intervals, 570 should cover, give or take 7 since those of one fit are correlated.</summary>
    [Theory]
    [InlineData(StandardErrors.Observed)]
    [InlineData(StandardErrors.Sandwich)]
    public void IntervalsCoverTheTruth(StandardErrors kind)
    {
        HawkesModel truth = Make.Simple(1, 0.5, 4);
        var options = new FitOptions
        {
            Errors = kind,
            Search = Search.Local,
            Threads = 1,
        };
        int covered = Enumerable
            .Range(1, 200)
            .SelectMany(seed =>
                Make.Fit("std-1", options, Make.Path(truth, 1000, seed)).Intensities[0].Parts.Zip(truth.Intensities[0].Parts)
            )
            .Sum(pair =>
                pair.First.StandardErrors.Values.Where(
                        (error, at) => Math.Abs(pair.First.ParameterValues[at] - pair.Second.ParameterValues[at]) < 1.96 * error
                    )
                    .Count()
            );
        Assert.InRange(covered, 552, 588);
    }

    /// <summary>The count of a Hawkes process of weight 0.5 varies twice as much as a Poisson count.</summary>
    [Fact]
    public void TheSandwichHoldsForAWrongModel()
    {
        EventSeries path = Make.Path(Make.Simple(1, 0.5, 4), 50_000);
        double Error(StandardErrors kind) =>
            Make.Fit("poisson", new FitOptions { Errors = kind }, path).Intensities[0].Baseline.StandardErrors["rate"].Value;
        Assert.Equal(Math.Sqrt(path.Rows) / 50_000, Error(StandardErrors.Observed), 1e-6);
        Assert.Equal(2, Error(StandardErrors.Sandwich) / Error(StandardErrors.Observed), 0.25);
    }

    [Fact]
    public void AWeightAtZeroAndItsDecayAreMarked()
    {
        EventSeries regular = EventSeries.Create(Enumerable.Range(0, 300).Select(at => (double)at)).WithWindow(0.5m, 299.5m);
        HawkesModel model = HawkesModel.FromJson(Make.Fit("std-1", regular).ToJson());
        KernelTerm term = Assert.Single(model.Terms());
        Assert.Equal([null, null], term.StandardErrors.Values);
        Assert.Equal(["at zero", "not identified"], term.StandardErrorNotes.Values);
        Assert.Equal(1 / Math.Sqrt(299), model.Intensities[0].Baseline.StandardErrors["rate"].Value, 1e-4);
    }

    /// <summary>The bootstrap is told of an explosive model, and its blocks find the process behind the data.</summary>
    [Fact]
    public void BlocksOfTheDataStandInForSimulationsThatRunAway()
    {
        (ModelSpec spec, var options) = (ModelSpec.Parse("std-1"), new FitOptions { Search = Search.Local });
        FitResult fit = Estimator.Run(spec, [Make.Path(Make.Simple(1, 0.5, 4), 1000)], options, Check.Execution());
        BootstrapBands bands = Bootstrap
            .Run(
                new FitResult(fit.Model.With(Make.Simple(1, 1.5, 4).Intensities), fit.Score, fit.Ranges, fit.Regimes),
                60,
                seed: 1,
                (episodes, execution) => Estimator.Run(spec, episodes, options, execution).Model,
                Check.Execution(),
                progress: null
            )
            .Bands;
        (Band band, KernelTerm term) = (bands.Regimes[0].Band.Value, fit.Model.Terms()[0]);
        Assert.True(bands.Resampled);
        Assert.InRange(term.Weight, band.Low, band.High);
        Assert.Equal(1, (band.High - band.Low) / (2 * 1.96 * term.StandardErrors["weight"].Value), 0.5);
    }

    [Fact]
    public void TheBootstrapAgreesWithTheErrorsOnAnyNumberOfThreads()
    {
        (ModelSpec spec, var options) = (ModelSpec.Parse("kernel=exp factor=exp(x1,x2)"), new FitOptions { Search = Search.Local });
        FitResult fit = Estimator.Run(spec, [Make.Path(Places.Model("exp-factor-1"), 1500)], options, Check.Execution());
        FitResult Banded(int replicates, int threads) =>
            Bootstrap.Run(
                fit,
                replicates,
                seed: 5,
                (episodes, execution) => Estimator.Run(spec, episodes, options with { Start = fit.Model }, execution).Model,
                Check.Execution(threads: threads),
                progress: null
            );
        Assert.Equal(Banded(20, 1).Model.ToJson(), Banded(20, 2).Model.ToJson());

        FitResult banded = Banded(100, 1);
        Assert.All(banded.Regimes, regime => Assert.InRange(regime.SpectralRadius, regime.Band.Value.Low, regime.Band.Value.High));
        (Band drawn, Band delta) = (
            banded.Bands.Norms.Curves[0].TotalBand.Value,
            Assessment.Of(fit, Check.Execution(), progress: null).Norms.Curves[0].TotalBand.Value
        );
        Assert.Equal(1, (drawn.High - drawn.Low) / (delta.High - delta.Low), 0.3);
        Assert.Equal(fit.Model.Fit.LogLikelihood, HawkesModel.FromJson(banded.Model.ToJson()).Fit.LogLikelihood);
    }
}
