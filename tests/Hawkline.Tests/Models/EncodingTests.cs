using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Events.Encodings;
using Hawkline.Models;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Models;

public sealed class EncodingTests
{
    /// <summary>Before time 10 the spread is 1 for 1 s, 2 for 6 s and 3 for 3 s. Later it is far wider.</summary>
    private static readonly EventSeries Day = EventSeries.Create(
        [0, 1, 7, 8, 9, 10, 100],
        columns: [Column.OfNumbers("spread", [1, 2, 3, 3, 3, 9, 9])]
    );

    [Fact]
    public void SpreadCodesAreLearntByTimeOnTheWindowAlone()
    {
        EventSeries coded = LearntEncoding.Apply(LearntEncoding.Learn(["spread_s1", "spread_s3"], [Day.WithWindow(to: 10)]), Day);
        Assert.Equal(["-1", "-1", "1", "1", "1", "1", "1"], coded.Texts("spread_s1"));
        Assert.Equal(
            [-1, 1, -0.2, -0.2, -0.2, -1, -1],
            Enumerable.Range(0, 7).Select(row => Math.Round(coded.GetColumn("spread_s3").NumberAt(row), 9))
        );
    }

    [Fact]
    public void ScoringUsesTheSavedRuleAndDoesNotLearnAgain()
    {
        HawkesModel model = HawkesModel.FromJson(Make.Fit("msd-S1-0", Day.WithWindow(to: 10)).ToJson());
        Assert.Equal("1", Make.Score(model, Day.WithWindow(from: 10)).Episodes[0].Texts("spread_s1")[^1]);
    }

    [Fact]
    public void AModelWithoutItsRuleLearnsItFromTheDataAndSaysSo()
    {
        HawkesModel fitted = Make.Fit("msd-S1-0", Day.WithWindow(to: 10));
        Hawkline.Diagnostics.ModelScore score = Make.Score(new HawkesModel(fitted.Intensities), Day.WithWindow(to: 10));
        Assert.Equal(fitted.Fit.LogLikelihood, score.LogLikelihood);
        Check.Mentions(Assert.Single(score.Warnings), "no saved rule for spread_s1");
    }

    [Fact]
    public void AModelOfADayWithOneSpreadCanScoreADayWithTwo()
    {
        HawkesModel model = Make.Fit("ksd-S1-1", EventSeries.Create([0, 1, 2], columns: [Column.OfNumbers("spread", [1, 1, 1])]));
        Assert.Equal(["-1", "1"], model.States.Names);
        Hawkline.Diagnostics.ModelScore score = Make.Score(model, Day);
        Assert.Equal(["-1", "1", "1", "1", "1", "1", "1"], score.Episodes[0].Texts("spread_s1"));
        Check.Close(new PlainScore(model, 0, [.. score.Episodes]).LogLikelihood, score.Types[0].LogLikelihood, 1e-9);
        Assert.True(double.IsFinite(score.LogLikelihood));
    }

    [Fact]
    public void QueueBinsIncludeTheirLowerEdgeAndMergeRepeatedOnes()
    {
        double[] times = [.. Enumerable.Range(0, 12).Select(row => (double)row)];
        var day = EventSeries.Create(
            times,
            columns: [Column.OfNumbers("bid_size", times), Column.OfNumbers("ask_size", times.Select(time => time < 8 ? 100.0 : 500))]
        );
        Assert.Equal(
            ["b1a1", "b1a1", "b2a1", "b2a1", "b3a1", "b3a1", "b4a1", "b4a1", "b5a2", "b5a2", "b5a2", "b5a2"],
            LearntEncoding.Apply(LearntEncoding.Learn(["queue_state"], [day]), day).Texts("queue_state")
        );
    }
}
