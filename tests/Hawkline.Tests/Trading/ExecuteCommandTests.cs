using System.Text.Json.Nodes;
using Hawkline.Data;
using Hawkline.Reports;
using Hawkline.Tests.Support;
using Hawkline.Trading;

namespace Hawkline.Tests.Trading;

[Trait("Kind", "Tool")]
[Collection(nameof(OnTradingDay))]
public sealed class ExecuteCommandTests(TradingDay day, Browser browser) : IClassFixture<Browser>
{
    [Fact]
    public void TheCommandPrintsWhatTheLibraryGives()
    {
        JsonNode json = Run.Json(day.Arguments("--schedule", "pov", "--share", "30%", "--latency", "5ms"));
        TradingCost cost = day.Cost(TradingDay.Order with { Schedule = Schedule.Pov(0.3), Latency = 0.005m });

        Assert.Equal(cost.Shortfall.Mean, new((double)json["shortfall"]["mean"], (double)json["shortfall"]["meanSe"]));
        Assert.Equal(cost.Shortfall.Quantile(0.95).Value, (double)json["shortfall"]["quantiles"]["0.95"]);
        Assert.Equal((cost.FilledShare.Value, cost.FillProbability.Value), ((double)json["filledShare"], (double)json["fillProbability"]));
        Assert.Equal(
            cost.Impact.Select(point => (point.Lag, point.Mean.Value, point.Mean.StandardError)),
            json["impact"].AsArray().Select(point => ((decimal)point["lag"], (double)point["mean"], (double)point["meanSe"]))
        );
        Check.Mentions(
            cost.Summary().ToString(), "not filled counts as if it traded at the mid", "cannot confirm the cost of a large order"
        );
    }

    [Theory]
    [InlineData("time,size\n0,250\n5,250\n10,250\n15,250\n")]
    [InlineData("Plan\n\nQty;Time\n250;15,0\n250;0\n0;2,5\n250;5\n250;10\n")]
    [InlineData("time,weight,side,price\n11:30,1,buy,\n11:30:05,1,B,market\n11:30:10,1,Buy,\n11:30:15,1,buy,\n")]
    [InlineData("time_ms,fraction\n0,25%\n5000,25%\n10s,25%\n15000,0.25\n")]
    public void AFileOfEqualOrdersIsATwap(string text)
    {
        Schedule schedule = ScheduleFile.Read(day.Files.Write("orders.csv", text), cancellationToken: Check.Token);
        ChildOrder[] Children(Schedule each) => ParentOrder.Of(TradingDay.Order with { Schedule = each }, day.Start()).Children;

        Assert.Equal(Children(Schedule.Twap(4)), Children(schedule));
    }

    [Theory]
    [InlineData("", "line 1: the file is empty")]
    [InlineData("when,size\n0,1000\n", "line 1: a schedule needs the columns 'time' and 'size'")]
    [InlineData("time,size\n", "there is no order")]
    [InlineData("time,size,Size\n0,1000,5\n", "line 1: two columns are named 'Size'")]
    [InlineData("time,size\n0,500\nsoon,500\n", "line 3: 'time' is 'soon'. Give")]
    [InlineData("time,size\n0,1500\n1,-500\n", "line 3: 'size' is '-500'. Give")]
    [InlineData("time,size\n0,500\n21,500\n", "line 3: the time 21 is outside the order's duration")]
    [InlineData("time,size\n0,999.5\n1,0.5\n", "line 2: the size is 999.5. Give a multiple")]
    [InlineData("time,size\n0,400\n", "the sizes add up to 400, and --quantity is 1000")]
    [InlineData("time,size,price\n0,1000,50.001\n", "line 2: the price is 50.001. Give a multiple of the tick, 0.01")]
    [InlineData("time,size,side\n0,500,buy\n1,500,sell\n", "line 3: this order is on the other side from --side buy")]
    public void AFaultInTheFileHasItsPlaceAndItsMend(string text, string message) =>
        Run.Hawkline(day.Arguments("--schedule", day.Files.Write("bad.csv", text))).IsRefused("bad.csv", message);

    [Theory]
    [InlineData("--side hold", "buy or sell")]
    [InlineData("--quantity 0", "above zero")]
    [InlineData("--quantity 10.5", "multiple of the data's step of sizes")]
    [InlineData("--quantity 1e30", "Give at most")]
    [InlineData("--quantity 5 --slices 6", "--slices at most 5")]
    [InlineData("--duration 1e20", "--duration is")]
    [InlineData("--latency soon", "--latency is 'soon'")]
    [InlineData("--from 18:00", "give a --from within that")]
    [InlineData("--schedule vwap", "twap, pov, limit, or a file that exists")]
    [InlineData("--schedule pov --share 10", "below 1")]
    [InlineData("--price 50", "--price is for --schedule limit")]
    [InlineData("--schedule limit --price 0", "the best quotes at the start")]
    [InlineData("--schedule limit --price 50.005", "multiple of the tick")]
    public void AnImpossibleOrderIsRefused(string options, string message) =>
        Run.Hawkline(day.Arguments(options.Split(' '))).IsRefused(message);

    [Fact]
    public void AModelWithoutABookIsRefused() =>
        Check.Refuses(() => TradingCost.Of(Places.Model("exp-1d"), day.Episodes, TradingDay.Order), "has no order book", "market");

    [Theory]
    [InlineData("--quantity 50000 --slices 1", "goes beyond the book", "A child order of 50,000", "The quantity, 50,000, is far beyond")]
    [InlineData("--quantity 50000 --schedule limit", "A limit order of 50,000 is far beyond")]
    [InlineData("--quantity 50000 --schedule pov", "of the quantity is filled", "--share")]
    [InlineData("--schedule limit --price 400", "reaches the other side")]
    public void AnOrderBeyondTheDataIsWarnedOf(string options, params string[] warnings) =>
        Check.Mentions(
            string.Concat(Run.Json(day.Arguments(options.Split(' ')))["warnings"].AsArray().Select(each => (string)each)), warnings
        );

    [Fact]
    public void ASmallOrderIsNot() => Assert.Empty(Run.Json(day.Arguments("--quantity", "1", "--latency", "0"))["warnings"].AsArray());

    [Theory]
    [InlineData("twap")]
    [InlineData("limit")]
    public void ThePageShowsTheImpactAndTheCostBySizeAndDuration(string schedule)
    {
        Run.Json(day.Arguments("--schedule", schedule, "--report", day.Files["cost.html"]));

        Assert.Equal(["shortfall", "impact-path", "cost-by-size", "cost-by-duration"], browser.CheckReport(day.Files["cost.html"]));
    }
}
