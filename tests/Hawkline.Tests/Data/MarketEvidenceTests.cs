using System.Globalization;
using System.Text.RegularExpressions;
using Hawkline.Data;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

/// <summary>Market files that could be taken for something else, and options that are for another kind of input.</summary>
public sealed class MarketEvidenceTests
{
    private const string Log = "1,1,add,buy,100.01,5\n1,2,add,sell,100.03,5\n2,3,add,buy,100.02,5\n3,3,cancel,buy,100.02,5\n";

    [Theory]
    [InlineData("time,order_id,side,price,size\n1,1,buy,10,5\n2,2,sell,11,5\n")]
    [InlineData("time,id,side,price,size\n1,1,buy,10,5\n2,2,sell,11,5\n3,1,buy,10,5\n")]
    [InlineData("time,id,action,side,price,size\n1,1,,buy,10,5\n2,2,,sell,11,5\n")]
    public void OrdersWithNoActionsAreWarnedOf(string text)
    {
        Check.Mentions(Reads.Text(text).Warnings.Single(), "looks like an order's id", "--map action=NAME");
        Assert.Empty(Reads.Text(text, new() { Map = "order_id=" }).Warnings);
    }

    [Theory]
    [InlineData("time,id,type,side,price,size\n1,1,,buy,10,5\n2,2,,sell,11,5\n")]
    [InlineData("time,trade_id,order_id,side,price,size\n1,1,7,buy,10,5\n2,2,8,sell,11,5\n")]
    [InlineData("time,isin,user_id,side,price,size\n1,A,7,buy,10,5\n2,A,8,sell,11,5\n")]
    public void SoundTradesHaveNoWarning(string text) => Assert.Empty(Reads.Text(text).Warnings);

    [Fact]
    public void CancellationsUnderAnotherNameAreNoTrades()
    {
        const string Text = "time,order_id,status,side,price,size\n" + Log;

        Check.Refuses(() => Reads.Text(Text), "'status'", "orders");
        Assert.Equal("2 L+, 3 C-", Reads.Text(Text, Reads.Level1 with { Map = "action=status" }).Events());
    }

    [Theory]
    [InlineData("order_action", "submitted", "cancellation")]
    [InlineData("op", "NEW_ORDER", "CANCEL_ORDER")]
    public void OtherWordsMakeALogToo(string column, string add, string cancel)
    {
        string rows = Log.Replace("add", add, StringComparison.Ordinal).Replace("cancel", cancel, StringComparison.Ordinal);

        Assert.Equal("2 L+, 3 C-", Reads.Text($"time,order_id,{column},side,price,size\n{rows}", Reads.Level1).Events());
    }

    [Theory]
    [InlineData("", "add", "orders, give --events")]
    [InlineData("", "limit", "write its types as add")]
    [InlineData(",action", "add", "give --map action=type")]
    public void ALogWithTypesSaysHowToRebuildItsBook(string empty, string add, string advice)
    {
        string rows = Log.Replace("add", add, StringComparison.Ordinal).Replace("\n", empty == "" ? "\n" : ",\n", StringComparison.Ordinal);

        Reads.Text($"time,order_id,type,side,price,size{empty}\n{rows}").Noted(advice);
    }

    [Theory]
    [InlineData("isin", "an instrument")]
    [InlineData("SecID", "an instrument")]
    [InlineData("run_id", "a sequence's key")]
    public void AKeyAmongTradesIsWarnedOf(string column, string kind)
    {
        string text = $"time,{column},side,price,size\n1,A,buy,10,5\n2,B,sell,20,5\n3,A,buy,11,5\n";
        EventData one = Reads.Text(text, new() { Map = $"symbol={column}", Symbol = "A" });

        Check.Mentions(Reads.Text(text).Warnings.Single(), kind, $"symbol={column}");
        Assert.Equal("1 buy, 3 buy", one.Events());
        Assert.Empty(one.Warnings);
    }

    [Fact]
    public void OnlyTheChosenSymbolsValuesCount()
    {
        const string Text = "time,symbol,strike,side,price,size\n1,A,5,buy,10,5\n2,B,6,buy,10,5\n3,B,7,buy,10,5\n4,A,5,buy,10,5\n";

        Assert.Empty(Reads.Text(Text, new() { Symbol = "A" }).Warnings);
        Check.Mentions(Reads.Text(Text, new() { Symbol = "B" }).Warnings.Single(), "'strike'", "split the file");
    }

    [Fact]
    public void SidesOfZeroAndOneAreWarnedOf()
    {
        const string Text = "time,side,price,size\n1,1,10,5\n2,0,11,5\n3,0,11,5\n";

        Check.Mentions(Reads.Text(Text).Warnings.Single(), "only 0 and 1", "--map buyer_maker=side");
        Assert.Equal("1 sell, 2 buy, 3 buy", Reads.Text(Text, new() { Map = "buyer_maker=side" }).Events());
    }

    [Fact]
    public void ARunningTotalIsNoSize()
    {
        string rows = string.Concat(Enumerable.Range(1, 30).Select(row => FormattableString.Invariant($"{row},buy,10,{row * row}\n")));

        Check.Mentions(Reads.Text("time,side,price,volume\n" + rows).Warnings.Single(), "'volume'", "running total");
    }

    [Fact]
    public void AKeyInALogIsWarnedOf()
    {
        string text = "time,order_id,action,side,price,size,stock\n" + Log.Replace("\n", ",A\n", StringComparison.Ordinal);

        Check.Mentions(Reads.Text(text + "4,4,add,buy,20,1,B\n").Warnings[0], "'stock' looks like an instrument");
    }

    [Theory]
    [InlineData("time,order_id,action,side,price,size\n" + Log)]
    [InlineData("timestamp,is_snapshot,side,price,amount\n1,true,bid,100.01,5\n1,true,ask,100.03,5\n2,false,bid,100.02,5\n")]
    [InlineData(
        "ts_event,action,side,price,size,order_id\n1709632801000000000,A,B,100.01,5,1\n1709632801000000000,A,A,100.03,5,2\n"
            + "1709632802000000000,A,B,100.02,5,3\n"
    )]
    public void SinglePrecisionIsUndoneInBooks(string text)
    {
        static string Widen(Match price) =>
            ((double)float.Parse(price.Value, CultureInfo.InvariantCulture)).ToString("R", CultureInfo.InvariantCulture);
        EventData noisy = Reads.Text(Regex.Replace(text, @"100\.0\d", Widen, RegexOptions.None, TimeSpan.FromMinutes(1)));

        noisy.Noted("single precision");
        Assert.Equal(Reads.Text(text).Table("mid", "spread"), noisy.Table("mid", "spread"));
    }

    [Fact]
    public void TheLibraryNamesOptionsForAnotherKindOfInput()
    {
        var options = new ReadOptions { Settings = new() { Scheme = "mid", Hidden = true, Tick = 1 }, Symbol = "A", Exchange = "N" };

        Check.Mentions(
            Reads.Text("time,type\n1,a\n2,b\n", options).Warnings.Single(),
            "--events, --hidden, --tick, --symbol",
            "--exchange had no effect"
        );
    }

    [Fact]
    public void AModelsSettingsSuitATableOfItsScheme() =>
        Assert.Empty(Reads.Text("time,type\n1,up\n2,down\n", new() { Settings = new() { Scheme = "mid", Tick = 1 } }).Warnings);
}
