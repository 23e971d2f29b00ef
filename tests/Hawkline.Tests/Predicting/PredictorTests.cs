using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Forecasting;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Online;
using Hawkline.Predicting;
using Hawkline.Simulation;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Predicting;

public sealed class PredictorTests
{
    private static readonly PredictionOptions Short = new()
    {
        Horizons = [0.2m, 1],
        From = 300,
        To = 320,
        Paths = 8,
    };

    public static TheoryData<string> Specs => Predictions.Specs;

    [Theory]
    [InlineData(0.6, 3, 0.01)]
    [InlineData(0.6, 3, 2)]
    [InlineData(0.95, 1e5, 600)]
    [InlineData(1.2, 3, 2)]
    public void TheMeanCountOfOneExponentialIsTheTextbookOne(double weight, double decay, double horizon)
    {
        var filter = new EventFilter(Make.Simple(0.7, weight, decay));
        var predictor = new Predictor(filter, new() { Horizons = [(decimal)horizon] });
        filter.Add(1, "a");

        (double rate, double steady) = (decay * (1 - weight), 0.7 / (1 - weight));
        double expected = (steady * horizon) + ((0.7 + (weight * decay) - steady) * (1 - Math.Exp(-rate * horizon)) / rate);
        Check.Close(1, predictor.Predict().Horizons[0].Expected[0].Value / expected, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Specs))]
    public void APredictionAgreesWithTheForecastOfItsMoment(string spec)
    {
        (HawkesModel model, EventSeries series) = (Predictions.Fit(spec), Predictions.Series);
        decimal time = series.Clock(series.Times[series.RowsBefore(310)]) + 0.0005m;
        Prediction row = Assert.Single(
            Predictions.Rows(
                model,
                series,
                new()
                {
                    Horizons = [1],
                    Times = [time],
                    Paths = 3000,
                }
            )
        );
        var forecast = Forecast.Of(
            model,
            [series],
            new()
            {
                Horizon = 1,
                From = time,
                Paths = 10_000,
            },
            progress: null,
            Check.Token
        );

        Check.AllClose(forecast.Next.Intensities, row.Intensities, 1e-5);
        Check.AllClose(forecast.Next.Probabilities, row.NextType, 1e-3);
        foreach ((Estimate mean, Draws draws) in row.Horizons[0].Expected.Zip(forecast.Counts))
        {
            Assert.InRange((mean.Value - draws.Mean.Value) / double.Hypot(mean.StandardError, draws.Mean.StandardError), -4, 4);
        }
    }

    [Fact]
    public void TheChanceOfAMoveUpIsTheShareOfPathsWhoseFirstMoveIsUp()
    {
        (HawkesModel model, EventSeries past) = (Predictions.Fit("std-1"), EventSeries.Create([0, 1, 1.1], ["up", "other", "other"]));
        Estimate chance = Predictions
            .Rows(
                model,
                past,
                new()
                {
                    Horizons = [1],
                    Times = [1.1m],
                    Paths = 2000,
                }
            )[0]
            .UpProbability!.Value;

        const int Paths = 4000;
        string? FirstMove(int seed) =>
            Simulator
                .Simulate(
                    model,
                    new()
                    {
                        History = past,
                        To = 15,
                        Seed = seed,
                    },
                    Check.Token
                )
                .RowTypes()
                .FirstOrDefault(type => type is "up" or "down");
        var share = Estimate.OfShare(Enumerable.Range(0, Paths).Count(seed => FirstMove(seed) == "up"), Paths);
        Assert.InRange(chance.StandardError, 1e-5, share.StandardError / 2);
        Assert.InRange((chance.Value - share.Value) / share.StandardError, -4, 4);
    }

    [Theory]
    [MemberData(nameof(Specs))]
    public void NoPredictionDependsOnLaterRowsOrOtherMomentsOrThreadsOrBeingLive(string spec)
    {
        (HawkesModel model, EventSeries series) = (Predictions.Fit(spec), Predictions.Series);
        double[][] all = [.. Predictions.Rows(model, series, Short with { Threads = 3 }).Select(Predictions.Numbers)];
        double[][] cut =
        [
            .. Predictions.Rows(model, Predictions.Cut(series, 310), Short with { From = 305, Threads = 1 }).Select(Predictions.Numbers),
        ];
        Assert.InRange(cut.Length, 5, all.Length - 5);
        Assert.Equal(all.Where(row => row[0] is >= 305 and <= 310), cut);

        var filter = new EventFilter(model);
        var predictor = new Predictor(filter, Short);
        for (int row = 0; row < series.RowsUpTo(310); row++)
        {
            foreach (Column column in filter.Columns.Select(series.GetColumn))
            {
                if (column.IsNumeric)
                {
                    filter.Set(column.Name, column.NumberAt(row));
                }
                else
                {
                    filter.Set(column.Name, column.TextAt(row));
                }
            }

            filter.Add(series.Times[row], series.TypeAt(row));
        }

        Assert.Equal(cut[^1], Predictions.Numbers(predictor.Predict()));
        Assert.Throws<ArgumentException>(() => new Predictor(filter, Short));
    }

    [Fact]
    public void TwoPathsGiveNoCertaintyAndNoCountOfZero() =>
        Assert.All(
            Predictions.Rows(Predictions.Fit("std-1 kernel-state=lot"), Predictions.Series, Short with { Paths = 2 }),
            row =>
            {
                Assert.InRange(row.UpProbability!.Value.Value, 0.01, 0.99);
                Assert.All(row.Horizons[0].Expected, count => Assert.True(count.Value > 0));
            }
        );

    [Fact]
    public void AHeldFactorThatWouldExplodeGivesWayToTheMeanAndSaysSo()
    {
        var model = new HawkesModel(
            [new("event", new ConstantBaseline(1), [new("event", 0.3, new ExpKernel(1000))], new ExpFactor([new("x", 1)]))]
        );
        var series = EventSeries.Create(
            Enumerable.Range(0, 20).Select(time => (double)time),
            columns: [Column.OfNumbers("x", Enumerable.Range(0, 20).Select(row => row == 18 ? 2.0 : 0))]
        );
        List<Prediction> rows = [];
        var walk = WalkForward.Of(model, [series], new() { Horizons = [1] }, rows.Add, progress: null, Check.Token);

        (double factor, double mean) = (Math.Exp(2), (18 + Math.Exp(2)) / 19);
        Check.Close(factor * 1.3 / (1 - (0.3 * mean)), rows[18].Horizons[0].Expected[0].Value, 1e-3);
        Check.Mentions(walk.Warnings[0], "At 1 of the 20 moments", "mean factors");
    }

    [Fact]
    public void ASupercriticalModelHasEmptyCountsAndAWarning()
    {
        List<Prediction> rows = [];
        var walk = WalkForward.Of(
            Make.Simple(1, 1.5, 100),
            [EventSeries.Create([0, 5], ["a", "a"])],
            new() { Horizons = [1] },
            rows.Add,
            progress: null,
            Check.Token
        );
        Assert.True(double.IsNaN(rows[0].Horizons[0].Expected[0].Value));
        Check.Mentions(walk.Warnings[0], "multiply without bound");
    }
}
