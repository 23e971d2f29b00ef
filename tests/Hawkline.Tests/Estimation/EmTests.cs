using Hawkline.Estimation;
using Hawkline.Estimation.Objectives.Exponential;
using Hawkline.Estimation.Parameters;
using Hawkline.Events;
using Hawkline.Intensity.Exponential;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Estimation;

public sealed class EmTests
{
    private static readonly FitOptions Em = new() { Method = FitMethod.Em };

    [Fact]
    public void OnePassGivesTheSumsOfTheQuadraticEStep()
    {
        EventSeries path = Make.Path(Make.Simple(1, 0.5, 4), 100);
        (double rate, double weight, double decay, double[] times) = (0.8, 0.3, 2.5, path.Times.ToArray());
        (double offspring, double lags) = (0, 0);
        foreach (double time in times)
        {
            double[] before = [.. times.Where(other => other < time).Select(other => decay * (time - other))];
            double predictor = rate + before.Sum(x => weight * decay * Math.Exp(-x));
            offspring += before.Sum(x => weight * decay * Math.Exp(-x)) / predictor;
            lags += before.Sum(x => x * weight * decay * Math.Exp(-x)) / predictor;
        }

        var data = new FitData(ModelSpec.Parse("std-1"), [path]);
        var part = new ExponentialLikelihood(new(data, 0), data.TimelineOf(0), Check.Execution());
        LikelihoodPoint point = part.Point;
        part.Loop.Evaluate([rate, weight, Math.Log(decay)], Derivatives.First, point);
        Check.Close(offspring, weight * (point.Gradient[1] + point.Exposures[1]), 1e-10);
        Check.Close(lags, offspring - (weight * point.ExposureDerivatives[0]) - point.Gradient[2], 1e-10);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ItAgreesWithDirectMaximisationOnTheFactorDesign(int seed)
    {
        EventSeries path = Make.Path(Places.Model("exp-factor-1"), 1000, seed);
        (HawkesModel em, HawkesModel direct) = (
            Make.Fit("kernel=exp factor=exp(x1,x2)", Em, path),
            Make.Fit("kernel=exp factor=exp(x1,x2)", path)
        );
        Assert.Equal(("em", true), (em.Fit.Method, em.Fit.Converged));
        Assert.Equal(direct.Fit.LogLikelihood, em.Fit.LogLikelihood, 1e-4);
        static IEnumerable<double> Values(HawkesModel model) =>
            model.Intensities.SelectMany(each => each.Parts).SelectMany(part => part.ParameterValues);
        Check.AllClose(Values(direct), Values(em), 0.005);
    }

    [Theory]
    [InlineData("poisson factor=table(lot)")]
    [InlineData("kernel=exp kernel-state=lot baseline=state(state)")]
    [InlineData("kernel=exp(decay=10)+exp(decay=1e4) factor=table(state)")]
    [InlineData("kernel=2*exp(decay=shared) factor=exp(u,v)")]
    [InlineData("kernel=exp(weight=0.2) factor=exp(v)")]
    public void ItReachesTheMaximumOfEveryExponentialModel(string spec)
    {
        EventSeries path = Make.Awkward(1200, 4);
        HawkesModel em = Make.Fit(spec, Em, path);
        Assert.True(em.Fit.Converged);
        Assert.Equal(Make.Fit(spec, path).Fit.LogLikelihood, em.Fit.LogLikelihood, 0.01);
    }

    [Fact]
    public void OtherKernelsAreSentToTheDirectMethod() =>
        Check.Refuses(() => Make.Fit("kernel=gauss", Em, Make.Awkward(100, 1)), "does not apply", "--method mle");
}
