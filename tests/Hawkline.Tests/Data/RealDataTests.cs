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
    [MemberData(nameof(BestKnownFits))]
    public void TheDefaultFitReachesTheBestKnownLikelihood(string scheme, string spec, double best)
    {
        FitSummary fit = HawkesModel.FromJson(Run.Json("fit", Amzn, "--events", scheme, "--model", spec).ToString()).Fit;
        Assert.True(fit.Converged);
        Assert.InRange(fit.LogLikelihood, best - 1, best + 100);
    }
}
