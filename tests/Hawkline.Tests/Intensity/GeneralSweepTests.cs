using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Tests.Support;
using MathNet.Numerics.Integration;

namespace Hawkline.Tests.Intensity;

public sealed class GeneralSweepTests
{
    /// <summary>Exponentials in disguise: an impact of 1 sends them down the general path, where the recursion gives the answer.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ItAgreesWithTheRecursionOnAwkwardEpisodes(bool factor)
    {
        HawkesModel Model(params Impact[] impacts) =>
            new(
                "ab".Select(type => new TypeIntensity(
                    type.ToString(),
                    factor ? new StateBaseline("lot", [new("odd", 0.5), new("round", 2)]) : new ConstantBaseline(1),
                    [new("a", 0.3, new ExpKernel(2e4)), new("a", 0.2, new ExpKernel(0.7)), new("b", 0.4, new ExpKernel(90))],
                    factor ? new ExpFactor([new("v", 0.8)]) : null,
                    impacts
                ))
            );
        EventSeries[] episodes = [Make.Awkward(3000, 1), Make.Awkward(500, 2), Make.Awkward(300, 3, halt: false).WithWindow(-1, 100)];
        (HawkesModel plain, HawkesModel general) = (Model(), Model(new PerceptronImpact("a", 0, [new("v", 0)])));
        IntensityPath Trace(HawkesModel model) =>
            new PathTracer(model, model.Prepare(episodes), null).Trace(0, full: true, Check.Execution(), rows: true);
        (IntensityPath expected, IntensityPath actual) = (Trace(plain), Trace(general));
        Check.Close(expected.SquareIntegral, actual.SquareIntegral, 1e-7);
        Check.Close(expected.LogSum - expected.Compensator, actual.LogSum - actual.Compensator, 1e-9);
        IEnumerable<double> Figures(IntensityPath path) =>
            [
                .. path.Residuals,
                .. path.Intensities,
                .. path.Exogenous,
                .. path.RowIntegrals.Concat(path.RowIntensities).SelectMany(row => row),
            ];
        Check.AllClose(Figures(expected), Figures(actual), 1e-8);
        Check.Close(Make.Score(plain, episodes).LogLikelihood, Make.Score(general, episodes).LogLikelihood, 1e-9);
    }

    [Fact]
    public void NarrowDelayedKernelsAndAWaveMatchDirectSumsAndFineQuadrature()
    {
        double[] times = [0.1, 0.1, 0.13, 0.9, 1.7, 1.75, 2.6];
        KernelTerm[] terms = [new("event", 0.4, new GaussKernel(0.3, 0.004)), new("event", 0.3, new RayleighKernel(0.01), delay: 0.5)];
        var wave = new CosineBaseline(0.2, 1, 40, 1);
        var model = new HawkesModel([new("event", wave, terms)]);
        EventSeries series = EventSeries.Create(times).WithWindow(0.11m, 3);
        double Rate(double time) => wave.RateAt(time) + times.Sum(source => terms.Sum(term => term.At(time - source)));
        double Integral(Func<double, double> of) =>
            Enumerable.Range(11, 289).Sum(step => GaussLegendreRule.Integrate(of, step / 100.0, (step + 1) / 100.0, 16));
        ModelScore score = Make.Score(model, series);
        Check.Close(times.Skip(2).Sum(time => Math.Log(Rate(time))) - Integral(Rate), score.LogLikelihood, 1e-9);
        Check.Close((Integral(time => Rate(time) * Rate(time)) - (2 * times.Skip(2).Sum(Rate))) / 2.89, score.LeastSquares, 1e-7);
        double[] probes = [0.4, 0.615, 2.05];
        Assert.All(new PathTracer(model, [series], null).At(0, 0, probes, Check.Token), (rate, at) =>
            Check.Close(Rate(probes[at]), rate, 1e-9)
        );
    }
}
