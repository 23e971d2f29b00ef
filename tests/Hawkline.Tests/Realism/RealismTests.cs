using System.Text.Json.Nodes;
using Hawkline.Data;
using Hawkline.Data.Demo;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Realism;
using Hawkline.Reports;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Realism;

public sealed class RealismTests(FittedMarket market, Browser browser) : IClassFixture<FittedMarket>, IClassFixture<Browser>
{
    private static readonly RealismOptions HalfHour = new()
    {
        To = 39_600,
        Paths = 5,
        Starts = 24,
    };

    [Fact]
    public void APoissonBookIsToldThatItsEventsDoNotCluster()
    {
        RealismCheck check = Of(market.Model, HalfHour);

        Assert.Equal(new Window(37_800, 39_600), check.Window);
        Assert.True(Find(check, "wait") is { Differs: true, MarketChanged: false });
        Check.Mentions(string.Concat(check.Findings), "The simulated wait between events is too long");
        Assert.Equal((5, 0, 0, 0), (check.Paths, check.RanAway, check.Died, check.Crossed));
        Assert.Equal(market.Model.Book.Observed.Spread, Find(check, "spread").Fitted.Value, 0.01);
        Assert.NotNull(Find(check, "wait").Fitted);
        Assert.Contains("best quotes", check.LeftOut.Single(each => each.Name == "timeToCancel").Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void AModelPassesOnItsOwnSimulation()
    {
        string own = market.Files["own"];
        Run.Json("simulate", market.ModelFile, "--history", market.Day, "--from=10:30", "--to=11:30", "--lobster", own, "--seed=9");
        EventData read = EventReader.Read(own, new ReadOptions { Settings = market.Model.Data }, null, Check.Token);

        var check = RealismCheck.Of(market.Model, read.Episodes, new RealismOptions { Paths = 8, Starts = 60 }, null, Check.Token);

        Assert.InRange(check.Statistics.Count(each => each.Differs), 0, 1);
        Assert.Empty(check.Summary().Warnings);
        Assert.InRange(Find(check, "coverage:10s").Real, 0.8, 1);
        Assert.InRange(Find(check, "wait").Distance, 0, 0.03);
        Assert.Null(Find(check, "wait").Fitted);
    }

    [Theory]
    [InlineData(30, 2, 0, "2 ran away")]
    [InlineData(0.001, 0, 2, "2 died")]
    public void RunsThatRunAwayOrDieAreCounted(double factor, int ranAway, int died, string warning)
    {
        RealismCheck check = Of(Scaled(_ => factor), HalfHour with { Paths = 2, Starts = 0 });

        Assert.Equal((ranAway, died), (check.RanAway, check.Died));
        Check.Mentions(check.Summary().Warnings[0], warning);
        Assert.Contains("Findings", check.Summary().ToString(), StringComparison.Ordinal);
        Assert.Contains(warning, check.Summary().ToHtml(cancellationToken: Check.Token), StringComparison.Ordinal);
    }

    [Fact]
    public void ADriftIsNamed()
    {
        RealismCheck check = Of(Scaled(type => type.EndsWith('+') ? 2 : 1), HalfHour with { Paths = 10, Starts = 0 });

        Check.Mentions(string.Concat(check.Findings), "mid drifts up");
    }

    [Fact]
    public void ThreadsChangeNothingAndTheSeedDoes()
    {
        string Json(int threads, long seed) => Of(market.Model, HalfHour with { Threads = threads, Seed = seed }).Summary().ToJson();
        string first = Json(1, 1);

        Assert.Equal(first, Json(4, 1));
        Assert.NotEqual(JsonNode.Parse(first)["statistics"].ToJsonString(), JsonNode.Parse(Json(1, 2))["statistics"].ToJsonString());
    }

    [Fact]
    public void ItCanBeCancelled() =>
        Assert.Throws<OperationCanceledException>(() =>
            RealismCheck.Of(market.Model, market.Episodes, HalfHour, null, new CancellationToken(canceled: true))
        );

    [Fact]
    public void AWindowInTheFittingWindowIsNoted() =>
        Assert.Contains(
            Of(market.Model, HalfHour with { From = 36_000, Starts = 0 }).Summary().Notes,
            note => note.Contains("flatters", StringComparison.Ordinal)
        );

    [Fact]
    public void OfSeveralEpisodesTheLastIsCompared()
    {
        EventSeries[] two = [market.Episodes[0], market.Episodes[0].WithWindow(from: 57_000)];

        var check = RealismCheck.Of(market.Model, two, new RealismOptions { Paths = 1, Starts = 0 }, null, Check.Token);

        Assert.Equal(57_000, check.Window.From);
        Check.Mentions(check.Summary().Notes[0], "2 episodes", "the last");
    }

    [Fact]
    public void TheCommandGivesJsonAndAPage()
    {
        string page = market.Files["realism.html"];

        JsonNode json = Run.Json("realism", market.ModelFile, market.Day, "--from=14:00", "--to=14:20", "--starts=20", "--report", page);

        Assert.All(json["statistics"].AsArray(), statistic =>
            Assert.All(["name", "real", "simulated", "distance", "noiseFloor"], key => Assert.NotNull(statistic[key]))
        );
        Assert.Equal([10, 60], json["bands"].AsArray().Select(band => (int)band["horizon"]));
        Assert.Equal("distances rates book orders durations paths returns trades bands".Split(' '), browser.CheckReport(page));
    }

    [Fact]
    public void ADeepBookHasItsDepthCompared()
    {
        (string input, string model) = (DeepBook.Write(market.Files, "DEEP", DeepBook.Rows(1)), market.Files["deep.json"]);
        Run.Json("fit", input, "--model", "market factor=none", "--out", model);

        JsonNode json = Run.Json("realism", model, input, "--paths", "2");

        Assert.Contains("depth", json["statistics"].AsArray().Select(statistic => (string)statistic["name"]), StringComparer.Ordinal);
        Assert.Contains("coverage:60s", json["leftOut"].AsArray().Select(statistic => (string)statistic["name"]), StringComparer.Ordinal);
    }

    [Fact]
    public void AnotherKindOfModelIsRefused()
    {
        DemoDay.Truth.Save(market.Files["plain.json"]);

        Run.Hawkline("realism", market.Files["plain.json"], market.Day).IsRefused("no market model", "--model market");
    }

    [Theory]
    [InlineData("17:00", "18:00")]
    [InlineData("14:00", "13:00")]
    [InlineData("14:00", "14:00:01")]
    public void AWindowWithTooFewEventsIsRefused(string from, string to) =>
        Run.Hawkline("realism", market.ModelFile, market.Day, "--from", from, "--to", to).IsRefused("needs 100", "--from");

    private static RealismStatistic Find(RealismCheck check, string name) => check.Statistics.Single(each => each.Name == name);

    private HawkesModel Scaled(Func<string, double> factor)
    {
        JsonNode file = JsonNode.Parse(market.Model.ToJson());
        file["book"]["rateFactors"] = new JsonArray([.. market.Model.Types.Select(type => (JsonNode)factor(type))]);
        return HawkesModel.Load(market.Files.Write("scaled.json", file.ToJsonString()));
    }

    private RealismCheck Of(HawkesModel model, RealismOptions options) =>
        RealismCheck.Of(model, market.Episodes, options, null, Check.Token);
}
