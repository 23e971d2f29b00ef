using Hawkline.Estimation;
using Hawkline.Estimation.Objectives.Squares;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Solvers.Aslsd;
using Hawkline.Estimation.Starts;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Squares;

/// <summary>Many events lie under one kernel here, which makes least squares flat in the difference between the marks.</summary>
public sealed class MarkedDescentTests
{
    private const string Spec = "kernel=gauss(location=3.5,scale=2) marks=categorical(size)";

    private static readonly CategoricalImpact Sizes = new("a", "size", [new("large", 2), new("small", 1)]);

    private static readonly HawkesModel Truth = new([
        new("a", new ConstantBaseline(1.5), [new("a", 0.3, new GaussKernel(3.5, 2))], impacts: [Sizes]),
    ]);

    private static readonly EventSeries[] Path = [Make.Path(Truth, 10_000)];

    [Fact]
    public void TheDerivativeBetweenTwoMarksIsFarLessNoisyThanWithoutTheirStrata()
    {
        static double Variance(string strata)
        {
            (ParameterMap map, TypeIntensity truth) = (Points.Maps(Spec, Path)[0], Truth.Intensities[0]);
            int size = ParameterMap.Offsets(truth)[^1];
            var index = EventIndex.Of(Points.Maps(strata, Path)[0].Data);
            var estimator = new GradientEstimator(map.Data, index, 0, truth, new bool[size], 1200, new RandomStream(1));
            double[] gradient = new double[size];
            double Contrast(int step)
            {
                estimator.Estimate(truth, gradient);
                return gradient[^1] - gradient[^2];
            }

            return MathNet.Numerics.Statistics.Statistics.Variance(Enumerable.Range(0, 150).Select(Contrast).ToArray()[50..]);
        }

        Assert.InRange(Variance(Spec) / Variance("kernel=gauss(location=3.5,scale=2)"), 0, 0.1);
    }

    [Fact]
    public void TheErrorOfAPointIsItsDistanceFromTheExactMinimum()
    {
        ParameterMap map = Points.Maps(Spec, Path)[0];
        TypeIntensity exact = Fits.Exact(Spec, Path).Intensities[0];
        var pass = new SquaresPass(new SquaresData(map.Data, Check.Execution()), 0, Check.Execution());
        var error = new MarkedError(map, [map.Data.Counts[0] / map.Data.Scales.ObservedTime], pass);
        double[] best = SavedStart.Of(map, new HawkesModel([exact])),
            heavier = [.. best];
        heavier[1] *= 1.15;

        Assert.InRange(error.At(best, Check.Token), 0, 1e-3);
        Assert.Equal(0.15, error.At(heavier, Check.Token), 1e-3);
    }

    [Theory]
    [InlineData(null, 0.05)]
    [InlineData(20, 1)]
    public void TheSamplingErrorCoversTheDistanceFromTheExactMinimum(int? samples, double most)
    {
        static double[] Products(TypeIntensity fit) => [.. fit.Impacts[0].ParameterValues.Select(value => value * fit.Kernels[0].Weight)];
        ParameterMap map = Points.Maps(Spec, Path)[0];
        var pass = new SquaresPass(new SquaresData(map.Data, Check.Execution()), 0, Check.Execution());
        var descent = new Descent(map, EventIndex.Of(map.Data), new StochasticOptions { Samples = samples, Steps = 1200 }, pass);
        double[] found = Products(map.Build(descent.Run(saved: null, scan: null, _ => { }, Check.Token))),
            exact = Products(Fits.Exact(Spec, Path).Intensities[0]);
        double distance = MathNet.Numerics.Distance.Euclidean(found, exact) / Math.Sqrt(Spans.Dot(exact, exact));

        Assert.InRange(distance, 0, Math.Min(most, 1.1 * descent.Error));
    }
}
