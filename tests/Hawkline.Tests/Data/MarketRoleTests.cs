using Hawkline.Data;
using Hawkline.Tests.Support;
using static System.FormattableString;

namespace Hawkline.Tests.Data;

public sealed class MarketRoleTests
{
    private static readonly ReadOptions Trades = new() { Settings = new() { Scheme = "trades" } };

    [Theory]
    [InlineData("side", "B", "A")]
    [InlineData("side", "bid", "ask")]
    [InlineData("side", "Buy", "S")]
    [InlineData("maker_side", "ask", "bid")]
    [InlineData("maker_side", "sell", "buy")]
    [InlineData("is_buyer_maker", "f", "t")]
    [InlineData("type", "BUY", "SELL")]
    public void SidesHaveManySpellings(string column, string buy, string sell) =>
        Assert.Equal("1 buy, 2 sell", Reads.Text($"time,price,size,{column}\n1,10,1,{buy}\n2,11,1,{sell}\n", Trades).Events());

    [Theory]
    [InlineData("NA")]
    [InlineData("n/a")]
    [InlineData("None")]
    [InlineData("NULL")]
    [InlineData("\\N")]
    [InlineData("#N/A")]
    public void MissingValuesHaveManySpellings(string missing)
    {
        EventData data = Reads.Text($"time,price,size,side\n1,10,1,sell\n2,11,1,{missing}\n3,{missing},1,buy\n4,11,{missing},buy\n");
        Assert.Equal(("1 sell, 2 buy", "noPrice 1, noVolume 1"), (data.Events(), data.Skipped()));
    }

    [Fact]
    public void AColumnOfTypesHidesNoTradesThatAreAskedFor()
    {
        const string Text = "time,type,side,price,size\n1,limit,buy,10,1\n2,market,sell,10,1\n";
        Assert.Equal("1 buy, 2 sell", Reads.Text(Text, Trades).Events());
        Assert.Equal("1 limit, 2 market", Reads.Text(Text).Events());
    }

    [Theory]
    [InlineData("time,type,size,price\n1,,0,10\n1,sell,1,10\n2,sell,1,11\n", "1 sell, 2 sell")]
    [InlineData("time,type,side,price,size\n1,add,buy,10,1\n2,cancel,buy,10,1\n", "1 add, 2 cancel")]
    public void EventTablesKeepTheirTypes(string text, string events) => Assert.Equal(events, Reads.Text(text, Trades).Events());

    [Theory]
    [InlineData(null)]
    [InlineData("side=")]
    public void OrdersNeverBecomeTrades(string? map) =>
        Check.Refuses(
            () => Reads.Text("time,price,size,action,side\n1,10,1,created,bid\n2,10,1,deleted,bid\n", new() { Map = map }),
            "orders or changes of a book"
        );

    [Fact]
    public void SidesOfABookAreDoubtedUnlessTheFileIsOfTrades()
    {
        const string Text = "time,side,price,size\n1,bid,10,1\n2,ask,11,1\n";
        Check.Mentions(Reads.Text(Text).Warnings.Single(), "levels of a book");
        Assert.Empty(Reads.Text(Text, name: "trades.csv").Warnings);
    }

    [Fact]
    public void SidesThatThePricesContradictAreWarnedOf()
    {
        string text = "time,side,price,size\n" + Rows(20, row => row % 2 == 0 ? "buy,10,1" : "sell,11,1");
        Check.Mentions(Reads.Text(text).Warnings.Single(), "19 of the 19", "maker_side");
        Assert.Empty(Reads.Text(text, new() { Map = "maker_side=side" }).Warnings);
    }

    [Theory]
    [InlineData("time,bid,bid_size,ask,ask_size\n1,10,1,,\n2,,,12,1\n3,11,1,,\n4,,,12,2\n")]
    [InlineData("time,bid,bid_size,ask,ask_size\n1,10,1,0,0\n2,0,0,12,1\n3,11,1,0,0\n4,0,0,12,2\n")]
    [InlineData("time,type,price,size\n1,BID,10,1\n2,ASK,12,1\n2.5,TRADE,12,0\n3,BID,11,1\n4,ASK,12,2\n")]
    [InlineData("time,type,price,bid,bid_size,ask,ask_size\n2,Quote,,10,1,12,1\n3,Quote,,11,,,\n3.5,Auction,9,,,,\n4,Quote,,,,,2\n")]
    public void RowsMayGiveOnlyWhatChanged(string text) => Assert.Equal("3 L+, 4 La", Reads.Text(text, Reads.Level1).Events());

    [Fact]
    public void TradesWithTheirQuotesAreSignedByThem() =>
        Assert.Equal("1 sell, 2 sell", Reads.Text("time,price,size,bid,ask\n1,10,1,10,11\n2,11,1,11,12\n", Trades).Events());

    [Theory]
    [InlineData(110, 1.0 / 256, false, "0.00390625")]
    [InlineData(67_123, 0.001, false, "0.001")]
    [InlineData(67_123, 0.1, true, "0.1")]
    [InlineData(1.1, 0.000_01, true, "0.00001")]
    [InlineData(0.000_5, 0.000_000_1, true, "0.0000001")]
    public void OnlyPricesThatWereFloatsAreRounded(double start, double tick, bool wasSingle, string found)
    {
        double Price(int ticks) => wasSingle ? (float)(start + (ticks * tick)) : Math.Round(start + (ticks * tick), 9);
        string text = "time,bid,ask\n" + Rows(30, row => Invariant($"{Price(row)},{Price(row + 1)}"));
        Reads.Text(text, Reads.Level1).Noted($"the tick was taken to be {found}.");
    }

    [Fact]
    public void OneSidesSizesAloneMakeNoImbalance() =>
        Assert.Equal(["1,,0"], Reads.Text("time,bid,ask,bid_size\n1,10,11,31\n", Reads.Level1).Table("imbalance"));

    [Fact]
    public void TheCapOnPricesIsNamed() =>
        Check.Refuses(() => Reads.Text("time,side,price,size\n1,buy,2500000000,1\n"), "line 2", "limit for a price is 2,000,000,000");

    private static string Rows(int count, Func<int, string> rest) =>
        string.Concat(Enumerable.Range(0, count).Select(row => Invariant($"{row},{rest(row)}\n")));
}
