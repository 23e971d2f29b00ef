using System.Text.Json.Nodes;
using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Diagnostics;

public sealed class ForbiddenEventTests
{
    [Fact]
    public void AScoreCountsThemAndGivesTheLikelihoodOfTheOthers()
    {
        using var scratch = new Scratch();
        DeadTime(Link.Relu).Save(scratch["model.json"]);
        File.WriteAllText(scratch["events.csv"], "time,type\n1,a\n4,a\n4.5,a\n7,a\n7.25,a\n");
        string[] command = ["score", scratch["model.json"], scratch["events.csv"], "--from", "0", "--to", "10"];

        JsonNode score = Run.Json(command);

        // The rate is 2, except for 1 + 1.5 + 1.25 seconds.
        Assert.Null(score["logLikelihood"]);
        Assert.Equal((3 * Math.Log(2)) - (2 * 6.25), (double)score["forbidden"]["allowedLogLikelihood"], 1e-9);
        JsonNode type = Assert.Single(score["forbidden"]["types"].AsArray());
        Assert.Equal(2, (int)score["forbidden"]["events"]);
        Assert.Equal(("a", 2, 4.5), ((string)type["type"], (int)type["events"], (double)type["first"]));
        Check.Mentions(score["warnings"].ToJsonString(), "no intensity to 2 of 5 events", "the first at 4.5", "-10.42");
    }

    [Fact]
    public void ASoftplusRateThatRoundsToZeroCountsAndKeepsItsLogarithm()
    {
        ModelScore score = Make.Score(DeadTime(Link.Softplus(0.001)), EventSeries.Create([1, 1.5], ["a", "a"]).WithWindow(0, 3));
        Assert.Equal(1, score.Types[0].ForbiddenEvents);
        Assert.Equal(Math.Log(2) - 3, score.AllowedLogLikelihood, 1e-6);
        Assert.Equal(Math.Log(2) + Math.Log(0.001) - 1000 - 3, score.LogLikelihood, 1e-6);
    }

    [Fact]
    public void AComparisonSaysHowManyTestEventsAModelForbids()
    {
        using var scratch = new Scratch();
        IEnumerable<double> times = Make.Path(DeadTime(Link.Relu), 400).Times.ToArray().Concat([402, 402.125]);
        File.WriteAllLines(scratch["events.csv"], times.Select(time => FormattableString.Invariant($"{time},a")).Prepend("time,type"));

        const string Spec = "kernel=uniform(start=0,width=1,weight=-3) link=relu";
        JsonNode ranking = Run.Json("compare", scratch["events.csv"], "--model", "poisson", Spec, "--test-from", "300");

        Assert.Equal([0, 1], ranking["models"].AsArray().Select(model => (int)model["test"]["forbidden"]["events"]));
        Check.Mentions(ranking["warnings"].ToJsonString(), "no intensity to 1 of", "402.125", "ranks last");
    }

    private static HawkesModel DeadTime(Link link) =>
        new([new("a", new ConstantBaseline(2), [new("a", -3, new UniformKernel(0, 1))]) { Link = link }]);
}
