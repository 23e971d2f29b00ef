using System.Text.Json.Nodes;
using Hawkline.Data;
using Hawkline.Models;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

public sealed class RealDataTests
{
    private static readonly JsonNode Expected = JsonNode.Parse(File.ReadAllText(Places.Fixture("amzn-day.json")));

    public static TheoryData<string> Schemes => new(Expected["counts"].AsObject().Select(scheme => scheme.Key));

    public static TheoryData<string, string, double> BestKnownFits =>
        new(Expected["bestKnownFits"].AsArray().Select(fit => ((string)fit["events"], (string)fit["model"], (double)fit["logLikelihood"])));

    private static string Amzn => Places.RealData("lobster/amzn-day");

    [Theory]
    [MemberData(nameof(Schemes))]
    public void TheAmznDayHasTheKnownCounts(string scheme)
    {
        JsonNode actual = Run.Json("events", Amzn, "--events", scheme);
        Assert.True(JsonNode.DeepEquals(Expected["counts"][scheme], actual["counts"]), actual.ToString());
        Assert.True(JsonNode.DeepEquals(Expected["window"], actual["window"]));
    }

    [Fact]
    public void TheAmznDayHasTheKnownImbalanceStates()
    {
        Hawkline.Events.EventSeries day = EventReader.Read(Amzn, options: null, progress: null, Check.Token).Episodes[0];
        Assert.Equal(
            Expected["eventsByImbalanceState"].AsObject().ToDictionary(state => state.Key, state => (int)state.Value),
            day.Texts("imbalance_state").Where((_, row) => day.TypeAt(row) is not null).CountBy(state => state).ToDictionary()
        );
    }

    [Fact]
    public void TheDepthOfAFileDoesNotChangeItsEvents()
    {
        using var scratch = new Scratch();
        string Table(string name)
        {
            Assert.Equal(
                22_022,
                (int)Run.Json("events", Places.RealData($"lobster/{name}"), "--events", "level1", "--out", scratch[name])["events"]
            );
            return File.ReadAllText(scratch[name]);
        }

        Assert.Equal(Table("aapl-hour"), Table("aapl-hour-all-messages"));
    }

    [Theory]
    [InlineData("aapl-10-levels", 999, 34200, 34249.086375027)]
    [InlineData("aapl-50-levels", 672, 34200.004241176, 34210.047459699)]
    [InlineData("msft-50-levels", 1000, 35999.954513652, 36002.746898622)]
    public void ShortFilesAreAccountedForAndFitted(string name, int rows, double from, double to)
    {
        JsonNode read = Run.Json("events", Places.RealData($"lobster/{name}"))["rows"],
            fit = Run.Json("fit", Places.RealData($"lobster/{name}"))["fit"];
        Assert.Equal(
            (rows, rows),
            ((int)read["read"], (int)read["used"] + (int)read["merged"] + read["skipped"].AsObject().Sum(reason => (int)reason.Value))
        );
        Assert.Equal((from, to, true), ((double)fit["window"]["from"], (double)fit["window"]["to"], (bool)fit["converged"]));
    }

    [Theory]
    [InlineData("databento/arl-mbo.csv", 5886, 1)]
    [InlineData("databento/arl-mbp-10.csv", 3928, 1)]
    [InlineData("databento/esh4-glbx-mdp3-20231225.mbo.dbn.zst", 68_792, 1)]
    [InlineData("databento/futures_mbp-1_2024-07-01T23-58_2024-07-02T00-02.dbn.zst", 2288, 2)]
    [InlineData("tardis", 19_998, 1)]
    [InlineData("tardis/trades.csv.gz", 9999, 1)]
    [InlineData("taq", 208_664, 2)]
    public void EveryVendorsFileIsAccountedForAndFitted(string path, int rows, int days)
    {
        EventData data = Reads.Paths(null, Places.RealData(path));
        Assert.Equal((rows, days), ((int)data.Rows.Read, data.Episodes.Count));
        Assert.True((bool)Run.Json("fit", Places.RealData(path), "--model", "std-1")["fit"]["converged"]);
    }

    [Theory]
    [InlineData("mbo", "")]
    [InlineData("mbp-1", "46800.006146661 sell")]
    [InlineData("mbp-10", "")]
    [InlineData("trades", "46800.098821953 sell, 46800.107665963 sell")]
    public void EachVersionOfDbnHoldsTheSameTwoRecords(string schema, string events)
    {
        string[] files = [.. "123".Select(version => Places.RealData($"databento/test_data.{schema}.v{version}.dbn.zst"))];
        Assert.All(files, file =>
        {
            EventData data = Reads.Paths(null, file);
            Assert.Equal((2, events), (data.Rows.Read, data.Events()));
        });
    }

    [Fact]
    public void TheBookRebuiltFromOrdersIsTheVendorsBook()
    {
        string[] Rows(string name) => Reads.Paths(Reads.Level1, Places.RealData($"databento/arl-{name}.csv")).Table();
        Assert.Equal(1678, Rows("mbo").Length);
        Assert.Equal(Rows("mbp-10"), Rows("mbo"));
    }

    [Fact]
    public void TaqsZeroQuotesAreCountedUnlessTheyMoveTheJoinedBook()
    {
        long Zeros(string? exchange) => Reads.Paths(new() { Exchange = exchange }, Places.RealData("taq")).Rows.Skipped["zeroQuote"];
        Assert.Equal((96, 79), (Zeros(exchange: null), Zeros("all")));
    }

    [Theory]
    [MemberData(nameof(BestKnownFits))]
    public void TheDefaultFitReachesTheBestKnownLikelihood(string scheme, string spec, double best)
    {
        FitSummary fit = HawkesModel.FromJson(Run.Json("fit", Amzn, "--events", scheme, "--model", spec).ToString()).Fit;
        Assert.True(fit.Converged);

        // A higher value is a wrong likelihood, or else a better maximum that belongs in the fixture.
        Assert.Equal(best, fit.LogLikelihood, 0.05);
    }
}
