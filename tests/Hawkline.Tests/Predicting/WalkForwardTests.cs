using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Predicting;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Predicting;

public sealed class WalkForwardTests
{
    private static readonly PredictionOptions Plain = new() { Horizons = [1] };

    [Fact]
    public void OutcomesComeStrictlyAfterAMomentAndTiedEventsShareOne()
    {
        var series = EventSeries.Create(
            [1, 2, 2, 3, 3.5, 3.75],
            ["down", "other", "up", "down", "other", "other"],
            [Column.OfNumbers("halted", [0, 0, 0, 0, 1, 0])]
        );
        List<Prediction> rows = Predictions.Rows(Predictions.Fit("poisson"), series, Plain);

        Assert.Equal([1, 2, 3, 3.5m, 3.75m], rows.Select(row => row.Time));
        Assert.Equal([true, false, null, null, null], rows.Select(row => row.RealisedUp));
        Assert.Equal([2, 1, null, null, null], rows.Select(row => row.Horizons[0].RealisedCounts?.Sum()));
        Assert.Equal([false, false, false, true, false], rows.Select(row => double.IsNaN(row.NextType[0])));
    }

    [Fact]
    public void TheScoresAreThoseOfTheRowsAndATrueModelBeatsTheBaseRate()
    {
        List<Prediction> rows = [];
        var walk = WalkForward.Of(
            Predictions.Fit("std-1"),
            [Predictions.Series],
            Plain with
            {
                From = 20,
            },
            rows.Add,
            progress: null,
            Check.Token
        );
        (double Chance, bool Up)[] moves =
        [
            .. rows.Where(row => row.RealisedUp is not null).Select(row => (row.UpProbability!.Value.Value, row.RealisedUp!.Value)),
        ];
        PredictionScore Score(string target, string predictor, string measure) =>
            walk.Scores.Single(score => (score.Target, score.Predictor, score.Measure) == (target, predictor, measure));

        Check.Close(
            moves.Average(move => -Math.Log(move.Up ? move.Chance : 1 - move.Chance)),
            Score("up", "model", "logLoss").Score.Value,
            1e-12
        );
        Check.Close(moves.Average(move => Math.Pow(move.Chance - (move.Up ? 1 : 0), 2)), Score("up", "model", "brier").Score.Value, 1e-12);
        double auc = (
            from up in moves
            where up.Up
            from down in moves
            where !down.Up
            select (1 + Math.Sign(up.Chance - down.Chance)) / 2.0
        ).Average();
        Check.Close(auc, Score("up", "model", "auc").Score.Value, 1e-4);
        double squares = rows.Select(row => row.Horizons[0])
            .Where(ahead => ahead.RealisedCounts is not null)
            .Average(ahead => Math.Pow(ahead.Expected.Sum(count => count.Value) - ahead.RealisedCounts!.Sum(), 2));
        Check.Close(Math.Sqrt(squares), Score("events", "model", "rmse").Score.Value, 1e-12);
        Assert.True(Score("up", "baseRate", "logLoss").Difference!.Value.High < 0);
        Assert.True(Score("up", "logistic", "logLoss").Score.Value < Score("up", "baseRate", "logLoss").Score.Value);
        Assert.Equal(moves.Length, walk.Calibration.Sum(bin => bin.Moments));
        Check.Mentions(walk.Warnings[0], "inside the fitting window", "flatter");
    }

    [Fact]
    public void ByDefaultItStartsWhereTheFitEndsAndDoesNotWarn()
    {
        var walk = WalkForward.Of(
            Predictions.Fit("poisson"),
            [Predictions.Series],
            Plain with
            {
                Every = 0.5m,
                Horizons = [0.5m],
            },
            cancellationToken: Check.Token
        );
        Assert.Equal(300, walk.First);
        Assert.Empty(walk.Warnings);
    }

    [Fact]
    public void TheIntervalOfAMeanCoversUnderSerialDependence()
    {
        (var random, int covered) = (new RandomStream(5), 0);
        for (int trial = 0; trial < 400; trial++)
        {
            (var mean, double value) = (new BlockMean(), 0);
            for (int step = 0; step < 4000; step++)
            {
                mean.Add(step / 200, value = (0.9 * value) + random.NextDouble() - 0.5);
            }

            covered += mean.Interval(mean.Values()) is { Low: < 0, High: > 0 } ? 1 : 0;
        }

        Assert.InRange(covered / 400.0, 0.91, 0.98);
    }

    [Fact]
    public void ARefitPredictsEachDayFromTheDaysBeforeItAlone()
    {
        EventSeries[] days = [.. Enumerable.Range(1, 4).Select(day => Make.Path(Make.Simple(day, 0.5, 5), 60, day))];
        double[][] Rows(HawkesModel model, EventSeries[] some)
        {
            List<Prediction> rows = [];
            WalkForward.Of(model, some, Plain with { Every = 10, RefitDays = 2 }, rows.Add, progress: null, Check.Token);
            return [.. rows.Select(row => (double[])[row.Episode, .. Predictions.Numbers(row)])];
        }

        double[][] all = Rows(Make.Fit("std-1", days), days);
        Assert.Equal([1, 2, 3], all.Select(row => row[0]).Distinct());
        Assert.Equal(all.Where(row => row[0] < 3), Rows(Make.Fit("std-1", days[0]), days[..3]));
        Check.AllClose(
            Predictions.Numbers(Predictions.Rows(Make.Fit("std-1", days[1..3]), days[3], Plain with { Every = 10 })[^1]),
            all[^1][1..],
            1e-3
        );
        Check.Refuses(() => Rows(Make.Fit("std-1", days[0]), days[..1]), "the input has one");
    }
}
