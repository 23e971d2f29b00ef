using Hawkline.Data.Options;
using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Estimation;

public sealed class UnreachedParameterTests
{
    /// <summary>Each of the two types has one side, 10 s to 20 s is halted, and <c>flat</c> and <c>zero</c> never change.</summary>
    [Theory]
    [InlineData("mle", "kernel=exp", 10, 0)]
    [InlineData("mle", "kernel=exp kernel-state=side", 10, 8)]
    [InlineData("em", "kernel=exp kernel-state=side", 10, 8)]
    [InlineData("ls", "kernel=exp kernel-state=side", 10, 8)]
    [InlineData("mle", "kernel=exp kernel-state=side cross=none", 6, 4)]
    [InlineData("mle", "kernel=exp(decay=shared) kernel-state=side", 7, 4)]
    [InlineData("mle", "kernel=rayleigh kernel-state=side", 10, 8)]
    [InlineData("mle", "kernel=exp marks=categorical(side)", 10, 4)]
    [InlineData("mle", "kernel=exp marks=perceptron(x,flat)", 18, 4)]
    [InlineData("mle", "kernel=none baseline=steps(10s)", 6, 2)]
    [InlineData("mle", "kernel=none factor=exp(x,flat)", 4, 2)]
    [InlineData("mle", "kernel=none factor=linear(x,flat)", 4, 2)]
    [InlineData("mle", "kernel=none baseline=linear factor=linear(x,flat)", 6, 2)]
    [InlineData("mle", "kernel=none baseline=linear factor=positive(x,flat,zero)", 6, 2)]
    public void OnlyWhatTheDataReachesIsCounted(string method, string spec, int reached, int unreached)
    {
        FitSummary fit = Fit(method, spec, Rows(absent: false));

        Assert.Equal((reached, unreached), (fit.Parameters, fit.UnreachedParameters));
        Assert.Equal((2 * reached) - (2 * fit.LogLikelihood), fit.Aic);
    }

    [Theory]
    [InlineData("mle", "kernel=exp kernel-state=lot baseline=state(lot)")]
    [InlineData("mle", "kernel=exp(decay=shared) factor=table(lot)")]
    [InlineData("mle", "kernel=exp marks=categorical(lot) baseline=cosine(period=10s)")]
    [InlineData("mle", "kernel=exp marks=perceptron(x) cross=none")]
    [InlineData("mle", "kernel=none baseline=linear factor=bins(x)")]
    [InlineData("mle", "kernel=none baseline=linear factor=positive(x,flat)")]
    [InlineData("mle", "kernel=exp factor=linear(x)")]
    [InlineData("alternating", "kernel=exp factor=bins(x)")]
    [InlineData("ls", "kernel=exp baseline=state(lot)")]
    [InlineData("aslsd", "kernel=exp")]
    public void ATypeAndALabelThatNeverOccurCostNothing(string method, string spec)
    {
        (FitSummary plain, FitSummary wider) = (Fit(method, spec, Rows(absent: false)), Fit(method, spec, Rows(absent: true)));

        Assert.Equal((plain.Parameters, 0), (wider.Parameters, plain.UnreachedParameters));
        Assert.True(wider.UnreachedParameters > 0);
    }

    [Fact]
    public void TransitionsCountFromTheStatesThatATypeSeesToThoseThatItLeaves() =>
        Assert.Equal(
            2,
            TransitionCounts.Parameters([
                [[3, 0, 1], [0, 0, 2], [0, 0, 0]],
                [[0, 5, 0], [0, 5, 0], [0, 5, 0]],
                [[0, 0, 0], [0, 0, 0], [0, 0, 0]],
            ])
        );

    private static FitSummary Fit(string method, string spec, EventSeries rows)
    {
        var keys = new Dictionary<string, string> { ["method"] = method };
        if (method == Fitting.Aslsd)
        {
            keys["steps"] = "20";
        }

        FitOptions options = OptionValues.OfKeys(keys).ToFitOptions() with { Search = Search.Local, Errors = StandardErrors.None };
        return Estimator.Run(ModelSpec.Parse(spec), [rows], options, Check.Execution(), progress: null).Model.Fit;
    }

    private static EventSeries Rows(bool absent)
    {
        var random = new RandomStream(5);
        double[] times = [.. Enumerable.Range(0, 200).Select(_ => 40 * random.NextDouble()).Concat([0, 9.9, 20.1]).Order()];
        string[] types = [.. times.Select(_ => random.Next(2) == 0 ? "a" : "b")];
        int[] lots = [.. times.Select(_ => random.Next(2))];
        Column[] columns =
        [
            Column.OfLabels("side", types.Select(type => type == "a" ? "ask" : "bid")),
            new LabelColumn("lot", times.Length, absent ? ["odd", "round", "block"] : ["odd", "round"], row => lots[row]),
            Column.OfNumbers("x", times.Select(_ => random.NextDouble())),
            Column.OfNumbers("flat", times.Select(_ => 2.0)),
            Column.OfNumbers("zero", times.Select(_ => 0.0)),
            Column.OfNumbers("halted", times.Select(time => time is >= 9.9 and < 20.1 ? 1.0 : 0)),
        ];
        EventSeries rows = EventSeries.Create(times, types, columns).WithWindow(0, 40);
        return absent ? Episodes.WithTypes(rows, ["absent", "a", "b"]) : rows;
    }
}
