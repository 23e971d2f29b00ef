using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Estimation.History;
using Hawkline.Events;
using Hawkline.Events.Symmetry;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.History;

public sealed class HistoryFitTests
{
    private const string Columns = "imbalance,bid_size,ask_size";

    private static readonly EventSeries Training = Flows.Book(6000, 1),
        Test = Flows.Book(6000, 2);

    private static readonly Lazy<HawkesModel> Neural = new(() => Make.Fit($"kernel=none factor=neural({Columns})", Training));

    [Fact]
    public void ItPredictsNewDataBetterThanKernelsAndItsParametersSayByHowMuch()
    {
        HawkesModel kernels = Make.Fit("std-2 factor=exp(imbalance)", Training);
        double Gain(HawkesModel model) => (Make.Score(model, Test).LogLikelihood - Make.Score(kernels, Test).LogLikelihood) / Test.Rows;
        Assert.InRange(Gain(Neural.Value), 0.03, 0.2);
        Assert.InRange(Gain(Make.Fit($"kernel=none factor=history({Columns})", Training)), 0.02, 0.2);

        // AIC is an estimate of the log-likelihood on as much new data.
        Check.Close(Gain(Neural.Value), (kernels.Fit.Aic - Neural.Value.Fit.Aic) / 2 / Training.Rows, 0.04);
        Assert.Equal(Neural.Value.Fit.LogLikelihood, Make.Score(HawkesModel.FromJson(Neural.Value.ToJson()), Training).LogLikelihood);
    }

    [Fact]
    public void TheResponseShowsInhibitionAndExcitationAndTheirEnd()
    {
        HistoryResponse trade = HistoryResponse
            .Of(Neural.Value.History, [Training], [0.015, 1], 2000, Check.Token)
            .Single(each => each.Kind == "Ta");
        Assert.InRange(Math.Exp(trade.LogRatios[0][0]), 0, 0.5);
        Assert.InRange(Math.Exp(trade.LogRatios[1][0]), 2.5, 7);
        Assert.All(trade.LogRatios, logs => Assert.InRange(logs[1], -0.05, 0.05));
    }

    [Fact]
    public void OnlyTheInputsThatMatterAddOutOfSample()
    {
        HawkesModel model = Make.Fit($"kernel=none factor=history({Columns})", Training);
        var gains = InputGains.Of(model, [Training], Check.Execution(), null).ToDictionary(each => each.Group, each => each.Gain);
        Assert.True(gains["imbalance"].Value > Math.Max(0.05, 4 * gains["imbalance"].StandardError));
        Assert.True(gains["all inputs"].Value > gains["imbalance"].Value);
        Assert.InRange(gains["bid_size"].Value, -0.01, 0.01);
    }

    [Fact]
    public void TheSeedDecidesTheFitAndTheThreadsDoNot()
    {
        string Json(int threads, long seed) =>
            Make.Fit("kernel=none factor=neural(imbalance)", new FitOptions { Threads = threads, Seed = seed }, Flows.Book(500, 3))
                .ToJson();
        Assert.Equal(Json(1, 1), Json(2, 1));
        Assert.NotEqual(Json(2, 1), Json(2, 2));
    }

    [Fact]
    public void RowsAfterTheWindowChangeNothing()
    {
        string Json(int rows) => Make.Fit("kernel=none factor=history(imbalance)", Flows.Book(rows, 3).WithWindow(0, 100)).ToJson();
        Assert.Equal(Json(1000), Json(120_000));
    }

    [Theory]
    [InlineData($"kernel=none factor=neural({Columns})")]
    [InlineData($"kernel=exp factor=history({Columns})")]
    public void UnderTheSymmetryTheMirrorImageHasTheSameLikelihood(string spec)
    {
        EventSeries series = Flows.Book(1200, 4);
        HawkesModel model = Make.Fit($"{spec} symmetry=mirror", series);
        EventSeries image = new Mirror([series], [.. Columns.Split(','), "kind"]).WithImages([series])[1];
        Check.Close(Make.Score(model, series).LogLikelihood, Make.Score(model, image).LogLikelihood, 1e-5);
    }

    [Theory]
    [InlineData("kernel=exp factor=history()")]
    [InlineData("kernel=gamma(shape=2,rate=30) factor=neural(v)*table(lot) marks=categorical(lot) baseline=linear")]
    [InlineData("kernel=exp(decay=20) link=relu kernel-state=state factor=exp(u)*history(v,lot)")]
    [InlineData("kernel=exp(decay=20) penalty=ridge(1) factor=history(log1p(v))")]
    public void ItCombinesWithTheOtherPartsAndEndsAboveThem(string spec)
    {
        EventSeries series = Make.Awkward(500, 6);
        FitResult fit = Estimator.Fit(ModelSpec.Parse(spec), [series], null, null, Check.Token);
        ModelSpec rest = Hawkline.Estimation.Methods.HistoryFit.Rest(fit.Spec);
        Assert.True(fit.LogLikelihood > Estimator.Fit(rest, [series], null, null, Check.Token).LogLikelihood);
        Assert.Contains(fit.Parameters, parameter => parameter.StandardError > 0);
        Assert.Contains(fit.Warnings, warning => warning.Contains("needs thousands of events", StringComparison.Ordinal));
        Check.Close(fit.LogLikelihood, Make.Score(HawkesModel.FromJson(fit.Model.ToJson()), series).LogLikelihood, 1e-12);
    }

    [Fact]
    public void ACoarseClockGivesItNothingToLearn()
    {
        static EventSeries Poisson(long seed)
        {
            (var random, double time) = (new RandomStream(seed), 0);
            return EventSeries.Create(Enumerable.Range(0, 8000).Select(_ => Math.Round(time += random.NextExponential() / 50, 3)));
        }

        double Score(string spec) => Make.Score(Make.Fit(spec, Poisson(1)), Poisson(2)).LogLikelihood / 8000;
        Assert.InRange(Score("kernel=none factor=neural") - Score("poisson"), -0.01, 0.01);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public void AHandfulOfEventsGivesAFiniteFit(int events)
    {
        EventSeries series = EventSeries.Create(Enumerable.Range(1, events).Select(time => (double)time)).WithWindow(0, 10);
        Assert.True(double.IsFinite(Make.Fit("kernel=none factor=neural()", series).Fit.LogLikelihood));
    }

    [Fact]
    public void WhatDoesNotApplyIsRefused()
    {
        Check.Refuses(() => Make.Fit("factor=history(imbalance)*neural(bid_size)", Training), "two history factors");
        Check.Refuses(() => Make.Fit("factor=history(depth)", Training), "no column 'depth'");
        Check.Refuses(
            () => Estimator.Fit(ModelSpec.Parse("factor=history()"), [Training], new() { Bootstrap = 20 }, null, Check.Token),
            "history factor"
        );
        Check.Refuses(
            () => Estimator.Fit(ModelSpec.Parse("factor=history()"), [Training], new() { Method = FitMethod.Em }, null, Check.Token),
            "mle"
        );
        Check.Refuses(() => Make.Score(Neural.Value, EventSeries.Create([1, 2], ["buy", "sell"])), "no column 'kind'");
    }
}
