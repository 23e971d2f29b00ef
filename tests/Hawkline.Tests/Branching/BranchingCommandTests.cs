using System.Text.Json;
using System.Text.Json.Nodes;
using Hawkline.Data;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Branching;

[Trait("Kind", "Tool")]
public sealed class BranchingCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly string _table;

    public BranchingCommandTests()
    {
        var path = Make.Path(Places.Model("exp-2d"), 1200);
        _table = _scratch["flow.csv"];
        EventTable.Write(
            _table,
            [Events.EventSeries.Create(path.Times.ToArray(), path.RowTypes().Select(type => type == "a" ? "buy" : "sell"))],
            Check.Token
        );
    }

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("nphc", "halfWidth covariance skewness standardErrors byHalfWidth")]
    [InlineData("wiener-hopf", "halfWidth lagEdges kernels")]
    [InlineData("adm4", "decay lasso nuclear logLikelihood")]
    public void EachMethodWritesItsKeysAndItsReport(string method, string keys)
    {
        JsonNode json = Run.Json("branching", _table, "--method", method, "--report", _scratch["page.html"]);
        Assert.All($"{keys} window types branching spectralRadius baseline meanIntensity descendants slots".Split(' '), key =>
            Assert.NotNull(json[key])
        );
        double[][] matrix = json["branching"].Deserialize<double[][]>();
        Check.Close(
            (Math.Abs(matrix[0][0] - matrix[1][1]) + Math.Abs(matrix[0][1] - matrix[1][0])) / 2,
            (double)json["asymmetry"]["mean"],
            1e-12
        );
        Check.Close(1, json["ancestors"]["fractions"][0].Deserialize<double[]>().Sum() + (double)json["exogenousShare"][0], 0.01);
        Check.Mentions(
            File.ReadAllText(_scratch["page.html"]),
            "The branching matrix G",
            "All descendants",
            "The baseline through the window"
        );
    }

    [Fact]
    public void SlotsAreEstimatesOfTheirOwnAndGiveTheIntradayBaseline()
    {
        string[] common = ["branching", _table, "--half-width", "2", "--bootstrap", "0", "--to", "1200"];
        JsonNode whole = Run.Json([.. common, "--from", "0", "--slot", "10m", "--bin", "5m"]),
            late = Run.Json([.. common, "--from", "600"]);
        Assert.Equal((2, 4), (whole["slots"].AsArray().Count, whole["intraday"].AsArray().Count));
        Assert.True(JsonNode.DeepEquals(late["branching"], whole["slots"][1]["branching"]));
        Check.Close(
            (double)late["baseline"][0],
            ((double)whole["intraday"][2]["baseline"][0] + (double)whole["intraday"][3]["baseline"][0]) / 2,
            1e-9
        );
    }

    [Fact]
    public void GroupsTakeNamesAndPatterns()
    {
        JsonNode ancestors = Run.Json("branching", _table, "--group", "all=buy,s*", "--group", "sellers=sell")["ancestors"];
        Assert.Equal(["buy", "sell"], ancestors["groups"][0]["types"].Deserialize<string[]>());
        Check.Close(1, (double)ancestors["fractions"][0][0] + (double)ancestors["groups"][0]["exogenousShare"], 1e-9);
    }

    [Fact]
    public void AHalfWidthThatIsTooLargeIsRefusedWithOneThatWorks()
    {
        Run.Hawkline("branching", _table, "--from", "0", "--to", "1111.9", "--half-width", "10m").IsRefused("too large", "111.1 seconds");
        Assert.Equal(111.1, (double)Run.Json("branching", _table, "--from", "0", "--to", "1111.9", "--half-width", "111.1")["halfWidth"]);
    }

    [Theory]
    [InlineData("--method em", "nphc, wiener-hopf or adm4")]
    [InlineData("--half-width 0", "above zero")]
    [InlineData("--half-width 1e-20", "resolve")]
    [InlineData("--bootstrap 1", "from 10")]
    [InlineData("--method adm4 --lasso -1", "--lasso")]
    [InlineData("--method wiener-hopf --half-width 1 --shortest-lag 2", "--shortest-lag")]
    [InlineData("--group trades", "trades=T*")]
    [InlineData("--group trades=T*", "buy, sell")]
    [InlineData("--slot 1s", "more than 100")]
    [InlineData("--from 5000 --to 6000", "no events")]
    public void BadOptionsAreRefused(string options, string mend) =>
        Run.Hawkline(["branching", _table, .. options.Split(' ')]).IsRefused(mend);

    [Theory]
    [InlineData("time\n1\n2\n")]
    [InlineData("time,type\n0,a\n0,b\n0,a\n9,b\n")]
    [InlineData("time,type\n0,\n1,a\n1,b\n4,a\n4,b\n5,a\n5,b\n9,\n")]
    [InlineData("time,type\n0,\n5,a\n10,\n")]
    public void AHandfulOfEventsGivesAWarningOrAMessage(string text)
    {
        foreach (string method in new[] { "nphc", "wiener-hopf", "adm4" })
        {
            Run run = Run.Hawkline(
                "branching",
                _scratch.Write("few.csv", text),
                "--method",
                method,
                "--json",
                "--report",
                _scratch["few.html"]
            );
            Assert.True(run.Code == 2 || (run.Code == 0 && JsonNode.Parse(run.Output)["warnings"].AsArray().Count > 0), method + run.Error);
        }
    }

    [Fact]
    public void AnAsymmetryBeyondTheNoiseIsSaid()
    {
        double[] buys = Make.Path(Make.Simple(1, 0.6, 50), 2000).Times.ToArray();
        IEnumerable<string> rows = buys.Select(time => (Time: time, Type: "buy"))
            .Concat(Flows.Poisson(2000, 7, 2).Times.ToArray().Select(time => (Time: time, Type: "sell")))
            .Order()
            .Select(row => FormattableString.Invariant($"{row.Time},{row.Type}\n"));
        Check.Mentions(Run.Hawkline("branching", _scratch.Write("lopsided.csv", "time,type\n" + string.Concat(rows))).Error, "one-sided");
    }

    [Fact]
    public void AnOptionOfAnotherMethodIsSaidToHaveNoEffect()
    {
        Run run = Run.Hawkline("branching", _table, "--decay", "3");
        Check.Mentions(run.Error, "--decay had no effect");
        Check.Mentions(run.Output, "Branching matrix G", "Standard errors", "Oldest ancestors", "Asymmetry");
    }

    [Theory]
    [InlineData("level1-8", 8)]
    [InlineData("level1", 12)]
    public void TheAmznDayIsStableAndLikeItsMirrorImage(string scheme, int types)
    {
        JsonNode json = Run.Json(
            "branching",
            Places.RealData("lobster/amzn-day"),
            "--events",
            scheme,
            "--half-width",
            "100ms",
            "--bootstrap",
            "10"
        );
        Assert.Equal(types, json["types"].AsArray().Count);
        Assert.InRange((double)json["spectralRadius"], 0.6, 0.9);
        Assert.InRange((double)json["asymmetry"]["mean"], 0, 0.05);
    }
}
