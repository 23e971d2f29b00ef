using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Simulation;

public sealed class EveryModelTests
{
    [Theory]
    [MemberData(nameof(Designs.All), MemberType = typeof(Designs))]
    public void TheScorerTurnsAPathIntoUnitExponentials(int design)
    {
        HawkesModel model = Designs.Model(design);
        EventSeries path = Designs.Path(model, 400, design);

        // There are 80 tests of each kind, so the bounds are those that all pass together 99 times in 100.
        Assert.All(Scorer.Score(model, [path], full: false, Check.Execution()).Types, type =>
        {
            Assert.True(type.Events > 200 && type.Ks.P > 1e-4, $"{type.Events} events, p = {type.Ks.P}");
            Assert.Equal(type.Compensator, type.Events, 3.9 * Math.Sqrt(type.Compensator));
        });
    }

    [Fact]
    public void TheCommandWritesMarksAndParentsThatScoreReadsBack()
    {
        using var files = new Scratch();
        Designs.Model(1).Save(files["model.json"]);
        Hawkline.Data.EventTable.Write(files["book.csv"], [Designs.Covariates(500)], Check.Token);
        Run.Json(
            "simulate",
            files["model.json"],
            "--to",
            "500",
            "--covariates",
            files["book.csv"],
            "--parents",
            "--seed",
            "2",
            "--out",
            files["path.csv"]
        );
        Assert.Equal("time,type,state,x1,x2,lot,id,parent,generation", File.ReadLines(files["path.csv"]).First());
        Assert.All(Run.Json("score", files["model.json"], files["path.csv"])["types"].AsArray(), type =>
            Assert.True((double)type["ks"]["p"] > 0.005)
        );

        Designs.Model(10).Save(files["marked.json"]);
        Check.Mentions(
            Run.Hawkline("simulate", files["marked.json"], "--to", "5", "--out", files["path.csv"]).Error,
            "size",
            "uniform",
            "--marks"
        );
    }
}
