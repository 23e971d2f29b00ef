using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Estimation;

public sealed class NestedFitTests
{
    /// <summary>The added part has nothing to explain, so it cannot make up for a worse local maximum of the shapes.</summary>
    [Theory]
    [InlineData("kernel=triangular", "factor=exp(u)")]
    [InlineData("kernel=triangular", "baseline=linear")]
    [InlineData("kernel=uniform", "marks=categorical(lot)")]
    [InlineData("kernel=uniform", "factor=bins(v)")]
    [InlineData("kernel=gauss", "marks=perceptron(v)")]
    [InlineData("kernel=triangular factor=table(state)", "baseline=steps(10)")]
    [InlineData("kernel=exp(decay=shared)+uniform", "factor=linear(u)")]
    public void AModelDoesNotEndBelowOneNestedInIt(string smaller, string part) =>
        Assert.All([1, 2, 3], seed =>
        {
            EventSeries series = Make.Awkward(200, seed);
            (HawkesModel small, HawkesModel large) = (Make.Fit(smaller, series), Make.Fit($"{smaller} {part}", series));
            Assert.InRange(large.Fit.LogLikelihood - small.Fit.LogLikelihood, -1e-5, double.MaxValue);
        });
}
