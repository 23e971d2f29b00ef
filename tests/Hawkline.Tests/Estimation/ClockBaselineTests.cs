using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Estimation;

/// <summary>Steps with chosen edges, steps that repeat, and a cosine with a held phase.</summary>
public sealed class ClockBaselineTests
{
    private static readonly PeriodicBaseline Cycle = new(10, [2, 7], [4, 0.5, 2]);

    [Theory]
    [InlineData("steps(edges=100,0:07:30)", FitMethod.Mle)]
    [InlineData("steps(edges=100,450)", FitMethod.Ls)]
    [InlineData("periodic(10,edges=2,7)", FitMethod.Mle)]
    [InlineData("periodic(10,edges=2,7)", FitMethod.Ls)]
    [InlineData("periodic(10s,2.5s)", FitMethod.Ls)]
    public void WithoutKernelsEachRateIsItsStepsCountOverItsTime(string baseline, FitMethod method)
    {
        EventSeries path = Make.Path(Of(Cycle), 600);
        Func<double, int> step =
            baseline[0] == 's'
                ? time =>
                    time < 100 ? 0
                    : time < 450 ? 1
                    : 2
            : baseline.Contains("edges", StringComparison.Ordinal)
                ? time =>
                    time % 10 < 2 ? 0
                    : time % 10 < 7 ? 1
                    : 2
            : time => (int)(time % 10 / 2.5);
        var seconds = Enumerable.Range(0, 1200).CountBy(half => step((half + 0.5) / 2)).ToDictionary();

        Check.AllClose(
            path.Times.ToArray().CountBy(step).OrderBy(each => each.Key).Select(each => each.Value / (seconds[each.Key] / 2.0)),
            Fit($"kernel=none baseline={baseline}", path, method).Parameters.Select(each => each.Value),
            1e-4
        );
    }

    [Theory]
    [InlineData(FitMethod.Mle)]
    [InlineData(FitMethod.Ls)]
    [InlineData(FitMethod.Aslsd)]
    public void APeriodicBaselineIsToldFromExcitation(FitMethod method)
    {
        HawkesModel model = Fit("baseline=periodic(10,edges=2,7)", Make.Path(Of(Cycle, weight: 0.4), 3000), method).Model;

        Assert.All(Cycle.Rates, (rate, step) => Assert.Equal(rate, model.Intensities[0].Baseline.ParameterValues[step], 0.12 * rate));
        Assert.Equal(0.4, model.Terms()[0].Weight, 0.04);
        Assert.Equal(model.ToJson(), HawkesModel.FromJson(model.ToJson()).ToJson());
        Check.Mentions(model.ToJson(), "\"version\": 2");
    }

    [Theory]
    [InlineData(3.5, 0.25)]
    [InlineData(8, 3)]
    [InlineData(-13, 47.5)]
    public void APeriodicIntegralAndBoundAreThoseOfAFineGrid(double start, double length)
    {
        double[] rates = [.. Enumerable.Range(0, 19_000).Select(at => Cycle.RateAt(start + (length * (at + 0.5) / 19_000)))],
            gradient = new double[3];

        Check.Close(length * rates.Average(), Cycle.IntegralGradient(start, length, gradient), 1e-3);
        Check.Close(Cycle.Integral(start, length), Spans.Dot(gradient, [.. Cycle.Rates]), 1e-12);
        Assert.Equal(rates.Max(), Cycle.Highest(start, start + length));
    }

    [Theory]
    [InlineData("cosine(phase=1.2)", FitMethod.Mle, 3)]
    [InlineData("cosine(phase=1.2)", FitMethod.Ls, 3)]
    [InlineData("cosine(period=50,phase=1.2)", FitMethod.Mle, 2)]
    public void AHeldPhaseStaysAndTheRestIsRecovered(string baseline, FitMethod method, int parameters)
    {
        EventSeries path = Make.Path(Of(new CosineBaseline(1, 2, Math.Tau / 50, 1.2)), 3000).WithWindow(from: 1000);
        HawkesModel model = Fit($"kernel=none baseline={baseline}", path, method).Model;

        var wave = (CosineBaseline)model.Intensities[0].Baseline;
        Assert.Equal((1.2, parameters), (wave.Phase, model.Fit.Parameters));
        Assert.Equal(Math.Tau / 50, wave.Frequency, 1e-4);
        Assert.Equal(2, wave.Amplitude, 0.15);
    }

    [Theory]
    [InlineData("steps(edges=20,10)", "do not rise")]
    [InlineData("steps(edges=noon)", "not a time")]
    [InlineData("steps(edges=10,900)", "900, which is not inside the window")]
    [InlineData("periodic(10,edges=2,12)", "do not fit in the period")]
    [InlineData("periodic(10)", "periodic(PERIOD,WIDTH)")]
    [InlineData("periodic(1us,100ns)", "longer period")]
    [InlineData("cosine(phase=1,phase=2)", "wrong arguments")]
    public void AWrongSpecGetsItsCause(string baseline, string cause) =>
        Check.Refuses(() => Fit($"baseline={baseline}", Make.Path(Of(Cycle), 100), FitMethod.Mle), cause);

    [Theory]
    [InlineData("steps(edges=10,20,30)", "steps(edges=20)", true)]
    [InlineData("steps(edges=10,30)", "steps(edges=20)", false)]
    [InlineData("steps(edges=10)", "steps(10)", false)]
    [InlineData("periodic(60,10)", "periodic(60,20)", true)]
    [InlineData("periodic(60,10)", "periodic(30,10)", false)]
    [InlineData("cosine", "cosine(phase=1)", true)]
    [InlineData("cosine(phase=1)", "cosine(period=5)", false)]
    public void ComparisonKnowsWhichAreNested(string outer, string inner, bool contains) =>
        Assert.Equal(
            contains,
            Hawkline.Selection.Nesting.Contains(ModelSpec.Parse($"baseline={outer}"), ModelSpec.Parse($"baseline={inner}"))
        );

    private static HawkesModel Of(Baseline baseline, double weight = 0) =>
        new([new TypeIntensity("a", baseline, [new KernelTerm("a", weight, new ExpKernel(20))])]);

    private static FitResult Fit(string spec, EventSeries path, FitMethod method) =>
        Estimator.Fit(ModelSpec.Parse(spec), [path], new FitOptions { Method = method }, cancellationToken: Check.Token);
}
