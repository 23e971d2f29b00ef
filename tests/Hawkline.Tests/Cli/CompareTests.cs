using System.Text.Json.Nodes;
using Hawkline.Selection;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Cli;

[Trait("Kind", "Tool")]
public sealed class CompareTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly string _table;

    public CompareTests() =>
        Run.Json("simulate", Places.Fixture("models/state-kernels-multiscale.json"), "--to", "200", "--out", _table = _scratch["path.csv"]);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void TheTestSampleIsScoredAsScoreWouldScoreIt()
    {
        string best = _scratch["best.json"];
        string[] arguments =
        [
            "compare",
            _table,
            "--model",
            "poisson",
            "std-1",
            "--model",
            "std-1 kernel-state=state",
            "--test-from",
            "150",
        ];
        JsonNode json = Run.Json([.. arguments, "--out", best]),
            score = Run.Json("score", best, _table, "--from", "150");
        JsonArray models = json["models"].AsArray();
        Assert.Equal(["std-1 kernel-state=state", "std-1", "poisson"], models.Select(model => (string)model["model"]));
        Assert.Equal((double)score["logLikelihood"], (double)models[0]["test"]["logLikelihood"]);
        Assert.Equal((double)score["nextTypeAccuracy"], (double)models[0]["test"]["nextTypeAccuracy"]);
        Assert.Equal((double)score["nextTypeForecastAccuracy"], (double)models[0]["test"]["nextTypeForecastAccuracy"]);
        Assert.Equal(-(double)models[2]["test"]["zRobust"], (double)json["pairwise"]["zRobust"][0][2]);
        Assert.Equal(-(double)models[2]["test"]["zAgainstBest"], (double)json["pairwise"]["z"][0][2]);
        Assert.Equal(Run.Hawkline([.. arguments, "--json", "--threads", "1"]).Output, Run.Hawkline([.. arguments, "--json"]).Output);
    }

    [Fact]
    public void OneModelThatFailsLeavesTheRest()
    {
        Run run = Run.Hawkline("compare", _table, "--model", "msd-I-1", "--model", "std-1");
        Assert.Equal(0, run.Code);
        Check.Mentions(run.Output, "AIC picks std-1");
        Check.Mentions(run.Error, "msd-I-1 is left out", "no column 'imbalance'");
    }

    [Fact]
    public void TheSeedReachesAStochasticMethod()
    {
        double With(string seed) =>
            (double)Run.Json("compare", _table, "--to", "30", "--model", "std-1", "--method", "aslsd", "--seed", seed)["models"][0]["aic"];

        Assert.NotEqual(With("1"), With("2"));
    }

    [Fact]
    public void TheSetsHaveTheirSizes()
    {
        Assert.Equal((43, 7), (SpecSets.Sfendourakis.Distinct().Count(), SpecSets.Mucciante.Length));
        Assert.Equal(7, Run.Json("compare", _table, "--to", "30")["models"].AsArray().Count);
    }

    [Theory]
    [InlineData("--test-from 900", "leaves no events to test on")]
    [InlineData("--test-from 0", "leaves no events to fit")]
    [InlineData("--test-last 1", "of 1 episode")]
    [InlineData("--test-last 1 --test-from 9", "Give one of them")]
    [InlineData("--set all", "sfendourakis or mucciante")]
    [InlineData("--rival regime", "no column 'regime'")]
    [InlineData("--model msd-I-1", "no column 'imbalance'")]
    public void BadOptionsAreRefused(string options, string message) =>
        Run.Hawkline(["compare", _table, .. options.Split(' ')]).IsRefused(message);
}
