using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Selection;

public sealed class HeldOutBlocksTests
{
    [Theory]
    [InlineData("kernel=exp(decay=50) kernel-state=state factor=exp(u,v)")]
    [InlineData("kernel=gamma(shape=2,rate=30) marks=categorical(lot)")]
    public void TheSamplesPartitionTheLikelihood(string spec)
    {
        EventSeries[] episodes = [Make.Awkward(1500, 1), Make.Awkward(12, 2, halt: false), Make.Awkward(700, 3)];
        var blocks = new HeldOutBlocks(episodes, folds: 3);
        HawkesModel model = Make.Fit(spec, blocks.Training(0));
        ModelScore whole = Make.Score(model, episodes);
        ModelScore[] heldOut = [.. Enumerable.Range(0, blocks.Folds).Select(fold => Make.Score(model, blocks.HeldOut(fold)))];
        Assert.True(blocks.IsUsable);
        Assert.Equal(whole.Events, heldOut.Sum(score => score.Events));
        Check.Close(whole.ObservedTime, heldOut.Sum(score => score.ObservedTime), 1e-12);
        Check.Close(whole.LogLikelihood, heldOut.Sum(score => score.LogLikelihood), 1e-9);
        Check.Close(whole.LogLikelihood, model.Fit.LogLikelihood + heldOut[0].LogLikelihood, 1e-9);
    }

    [Fact]
    public void AHandfulOfEventsCannotBeSplit() => Assert.False(new HeldOutBlocks([EventSeries.Create([1, 2, 3])]).IsUsable);
}
