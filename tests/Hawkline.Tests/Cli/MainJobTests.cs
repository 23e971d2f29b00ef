using System.Text.Json.Nodes;
using Hawkline.Models;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Cli;

/// <summary>The commands one after another, on the demo's simulated day.</summary>
public sealed class MainJobTests(DemoDayFixture day) : IClassFixture<DemoDayFixture>, IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public void TheDemoPrintsTheSummaryAndFindsItsOwnModel()
    {
        Assert.Equal(0, day.Demo.Code);
        Check.Mentions(
            day.Demo.Output,
            "msd-I-S1-3",
            "09:30:00 to 16:00:00",
            "converged",
            " us",
            " ms",
            "imbalance",
            "spectral radius",
            "KS verdict: passes"
        );
        Check.Mentions(day.Demo.Error, "simulated");
        FitSummary fit = HawkesModel.Load(day.Files["model.json"]).Fit;
        Assert.InRange(fit.Events, 40_000, 100_000);
        JsonNode truth = Run.Json("score", day.Files["true-model.json"], day.Messages);
        Assert.InRange(2 * (fit.LogLikelihood - (double)truth["logLikelihood"]), 0, 61);
        Assert.All(truth["types"].AsArray(), type => Assert.True((double)type["ks"]["p"] > 0.01));
    }

    [Fact]
    public void TheDemosDayHasEveryKindOfEvent() =>
        Assert.Equal(12, Run.Json("events", day.Messages, "--events", "level1")["counts"].AsObject().Count(kind => (int)kind.Value > 100));

    [Theory]
    [InlineData("trades", "msd-I-S3-1")]
    [InlineData("mid", "ksd-I-S-1")]
    [InlineData("large-trades", "qr-1")]
    [InlineData("trades", "ksd-S1-1")]
    public void AWrittenTableFitsAsItsRawFileDoesAndScoreRepeatsTheFit(string scheme, string spec)
    {
        string[] window = ["--from", "10:00", "--to", "15:00"];
        JsonNode model = Run.Json(["fit", day.Messages, "--events", scheme, "--model", spec, "--out", _scratch["m.json"], .. window]);
        Assert.True(JsonNode.DeepEquals(model, JsonNode.Parse(File.ReadAllText(_scratch["m.json"]))));
        double value = (double)model["fit"]["logLikelihood"];
        Assert.Equal((2 * (int)model["fit"]["parameters"]) - (2 * value), (double)model["fit"]["aic"]);
        Assert.Equal(value, (double)Run.Json(["score", _scratch["m.json"], day.Messages, .. window])["logLikelihood"]);
        Run.Json("events", day.Messages, "--events", scheme, "--out", _scratch["t.csv"]);
        Assert.Equal(value, (double)Run.Json(["score", _scratch["m.json"], _scratch["t.csv"], .. window])["logLikelihood"], 1e-3);
        Assert.Equal(value, (double)Run.Json(["fit", _scratch["t.csv"], "--model", spec, .. window])["fit"]["logLikelihood"], 1e-3);
        Assert.Equal(
            value,
            (double)Run.Json(["fit", day.Messages, "--start", _scratch["m.json"], "--search", "local", .. window])["fit"]["logLikelihood"],
            1e-3
        );
    }

    [Fact]
    public void AWindowsTableHoldsItsEventsAndTheBookAtItsStart()
    {
        JsonNode summary = Run.Json("events", day.Messages, "--from", "12:00", "--to", "12:30", "--out", _scratch["t.csv"]);
        string[] lines = File.ReadAllLines(_scratch["t.csv"]);
        Assert.Equal((int)summary["events"] + 2, lines.Length);
        Assert.StartsWith("43200,,", lines[1], StringComparison.Ordinal);
        Check.Mentions(
            lines[0],
            "time,type,kind,mechanism,size,mid,bid_size,ask_size,imbalance,imbalance_state,spread,spread_bp,spread_state",
            "spread_s1",
            "spread_s2",
            "spread_s3"
        );
    }

    [Fact]
    public void AFittedModelContinuesTheDayAlongItsBook()
    {
        JsonNode run = Run.Json(
            "simulate",
            day.Files["model.json"],
            "--history",
            day.Messages,
            "--covariates",
            day.Messages,
            "--from",
            "14:00",
            "--to",
            "16:00",
            "--out",
            _scratch["s.csv"]
        );
        JsonNode score = Run.Json("score", day.Files["model.json"], _scratch["s.csv"]);
        Assert.Equal(50_400, (int)score["window"]["from"]);
        Assert.All(score["types"].AsArray(), type =>
            Assert.Equal(((int)run["counts"][(string)type["type"]], true), ((int)type["events"], (double)type["ks"]["p"] > 0.01))
        );
    }

    public void Dispose() => _scratch.Dispose();
}
