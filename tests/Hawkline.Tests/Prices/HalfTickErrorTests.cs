using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Prices;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Prices;

[Trait("Kind", "Tool")]
public sealed class HalfTickErrorTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Model => _scratch["price.json"];

    private string Page => _scratch["page.html"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void EveryResultWithAPriceSaysHowLargeTheRealJumpsAre()
    {
        string data = Walk(ticks: 3);
        string[][] commands =
        [
            ["fit", data, "--model", "price-poisson", "--out", Model],
            ["score", Model, data],
            ["forecast", Model, data, "--horizon", "2s", "--paths", "50"],
            ["impact", Model, "--paths", "50"],
        ];

        Assert.All(commands, command =>
        {
            Run run = Run.Hawkline([.. command, "--report", Page]);
            string[] parts = ["100.0% of 400 jumps", "mean jump was 3.00 ticks", "6.00 times half a tick"];
            Check.Mentions(run.Error, parts);
            Check.Mentions(File.ReadAllText(Page), parts);
        });
        Check.Mentions(Run.Json(commands[2])["warnings"].ToJsonString(), "Over spans of 2.00 s, the real change was 6.00 times");
    }

    [Fact]
    public void JumpsOfHalfATickGetNoWarning()
    {
        string data = Walk(ticks: 0.5);

        Assert.Equal("", Run.Hawkline("fit", data, "--model", "price-poisson", "--out", Model).Error);
        Assert.Equal("", Run.Hawkline("forecast", Model, data, "--horizon", "2s", "--paths", "50").Error);
        Assert.Equal("", Run.Hawkline("impact", Model, "--paths", "50").Error);
    }

    [Fact]
    public void AForecastMeasuresOnlyItsOwnHistory()
    {
        Run.Json("fit", Walk(ticks: 0.5), "--model", "price-poisson", "--out", Model);

        Run run = Run.Hawkline("forecast", Model, Walk(ticks: 2), "--from", "100.5", "--horizon", "1s", "--paths", "50");

        Check.Mentions(run.Error, "in the history 100.0% of 100 jumps", "4.00 times half a tick");
    }

    [Fact]
    public void TheRecordSurvivesSavingAndAFileWithoutItGetsTheCaution()
    {
        JsonNode file = Run.Json("fit", Walk(ticks: 3), "--model", "price-poisson", "--out", Model);

        Assert.Equal(File.ReadAllText(Model), HawkesModel.Load(Model).ToJson());
        Assert.Equal([("up", 3.0), ("down", -3.0)], HawkesModel.Load(Model).Fit.PriceJumps.Select(jumps => (jumps.Type, jumps.Mean)));
        Assert.True(file["fit"].AsObject().Remove("priceJumps"));
        string old = _scratch.Write("old.json", file.ToJsonString());
        Check.Mentions(Run.Hawkline("impact", old, "--paths", "50").Error, HalfTickError.Caution);
    }

    [Fact]
    public void SignsThatTheUserGivesAreCheckedToo()
    {
        Run.Json("fit", Walk(ticks: 0.5), "--model", "price-poisson", "--out", Model);

        Check.Mentions(Run.Hawkline("impact", Model, "--up", "down", "--down", "up", "--paths", "50").Error, "mean jump was -0.500 ticks");
    }

    [Fact]
    public void AGapInTheQuotesDoesNotStopAFit()
    {
        string data = _scratch.Write("gap.csv", "time,type,mid,spread,spread_bp\n1,up,100,1,1\n2,down,none,1,1\n3,up,100,1,1\n");

        Assert.Null(Run.Json("fit", data, "--model", "price-poisson")["fit"]["priceJumps"]);
    }

    /// <summary>A made-up mid that jumps once a second by this many ticks of 0.01.</summary>
    private string Walk(double ticks)
    {
        (var random, var table, double mid) = (new RandomStream(1), new StringBuilder("time,type,mid,spread,spread_bp\n0,,100,7,7\n"), 100);
        for (int time = 1; time <= 400; time++)
        {
            bool rises = random.Next(2) == 0;
            mid += (rises ? 0.01 : -0.01) * ticks;
            table.Append(CultureInfo.InvariantCulture, $"{time},{(rises ? "up" : "down")},{mid},7,{700 / mid}\n");
        }

        return _scratch.Write("walk.csv", table.ToString());
    }
}
