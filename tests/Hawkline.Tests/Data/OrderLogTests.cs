using Hawkline.Data;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

public sealed class OrderLogTests
{
    private const string Open = "time,id,action,side,price,size\n1,1,add,bid,10,5\n1,2,add,ask,12,5\n1,3,add,ask,13,5\n1,4,add,bid,9,5\n";

    [Theory]
    [InlineData("2,5,add,bid,10,1|3,1,cancel,,,2|4,1,delete,,,|5,5,cancel,,,", "2,Lb,1|3,Cb,2|4,Cb,3|5,C-,1")]
    [InlineData("2,2,modify,ask,12,7|3,2,modify,,,4|4,2,modify,ask,11,4", "2,La,2|3,Ca,3|4,L-,4")]
    [InlineData("2,2,execute,,,2|3,1,execute,bid,10,5|4,,trade,,12,1", "2,Ta,2|3,T-,5|4,Ta,1")]
    // The incoming order's own fills do not count, whether it has a price or not, and however late they are stamped.
    [InlineData("2,5,add,bid,12,2|2,5,fill,,12,2|2,2,fill,,12,2", "2,Ta,2")]
    [InlineData("2,5,add,bid,,2|2,2,fill,,12,2|2,5,fill,,12,2", "2,Ta,2")]
    [InlineData("2,5,add,bid,12,2|2.1,5,fill,,12,2|2.1,2,fill,,12,2|3,1,cancel,,,1", "2,Ta,2|3,Cb,1")]
    // With no executions, an order is filled if an incoming one reaches it and its row states less than it had.
    [InlineData("2,5,created,bid,99,7|2,2,deleted,ask,12,0|2,5,deleted,bid,13,0|2,3,changed,ask,13,3", "2,T+,7")]
    [InlineData("2,5,created,bid,12,1|2,5,deleted,bid,12,1|2,2,deleted,ask,12,5", "2,C+,5")]
    [InlineData("2,2,changed,ask,12,3", "2,Ca,2")]
    // An order that is never deleted leaves when a newer one crosses it.
    [InlineData("2,5,add,bid,12,1|3,5,delete,,,", "2,L+,1|3,C-,1")]
    // Fractions add up exactly, so an order that comes and goes at one time is no event.
    [InlineData("2,5,add,bid,10,0.1|3,6,add,bid,10,0.7|3,6,delete,,,|4,5,delete,,,", "2,Lb,0.1|4,Cb,0.1")]
    public void RowsGiveTheirEvents(string rows, string events) =>
        Assert.Equal(events.Split('|'), Sized(Reads.Text(Open + rows.Replace('|', '\n'), Reads.Level1)));

    [Fact]
    public void ABookThatStaysCrossedIsAHalt()
    {
        EventData data = Reads.Text(Open + "10,5,add,bid,12,5\n40,2,execute,,,5\n40,5,execute,,,5\n50,1,cancel,,,1\n50,1,cancel,,,1\n");
        EventData traded = Reads.Text(Open + "5,2,execute,,,1\n10,5,add,bid,12,4\n40,2,execute,,,4\n40,5,execute,,,4\n50,1,cancel,,,1\n");

        Assert.Equal("50 sell", data.Events());
        Assert.Equal(19, traded.Episodes[0].ObservedTime);
    }

    [Fact]
    public void ALogIsNeverReadAsTrades()
    {
        EventData data = Reads.Text(
            "id,timestamp,price,volume,action,direction\n0,1709632800000,50.00,3,created,bid\n0,1709632800700,50.00,3,deleted,bid\n"
        );

        data.Noted("log of orders");
        Assert.Equal(("", "emptySide 2"), (data.Events(), data.Skipped()));
        Check.Mentions(string.Join('\n', data.Warnings), "shows no trades");
    }

    [Fact]
    public void TradesJoinTheLogOnTheExchangesClock()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "orders.csv",
            "order_id,timestamp,exchange_timestamp,action,side,price,size\na-1,1.5,1,new,B,10,5\na-2,1.5,1,new,S,12,5\n"
                + "a-2,2.5,2,update,S,12,3\na-1,3.5,3,update,B,10,4\n"
        );
        scratch.Write("trades.csv", "timestamp,exchange_timestamp,price,amount,side\n2.7,2,12,2,buy\n9.7,9,12,1,buy\n");

        EventData data = Reads.Paths(Reads.Level1, scratch.Folder);

        Assert.Equal(("2 Ta, 3 Cb", "outsideOverlap 1"), (data.Events(), data.Skipped()));
    }

    [Fact]
    public void AColumnOfTypesStaysAnEventTableUnlessASchemeIsGiven()
    {
        string log = Open.Replace("action", "type", StringComparison.Ordinal) + "2,1,cancel,bid,10,1\n";

        Assert.Equal("1 add, 1 add, 1 add, 1 add, 2 cancel", Reads.Text(log).Events());
        Assert.Equal("2 Cb", Reads.Text(log, Reads.Level1).Events());
    }

    [Fact]
    public void OddRowsAreCountedAndToldOf()
    {
        EventData data = Reads.Text(Open + "2,5,add,bid,NA,1\n3,9,delete,,,\n4,1,add,bid,10,6\n");

        Assert.Equal("incomingOrder 1, unknownOrder 1", data.Skipped());
        Check.Mentions(string.Join('\n', data.Warnings), "1 order had no price", "not in the book", "the id of a resting one");
    }

    [Fact]
    public void MapNamesTheColumnsOfALog()
    {
        string log = Open.Replace("id,action", "ref,what", StringComparison.Ordinal) + "2,1,cancel,bid,10,1\n";

        Assert.Equal("2 Cb", Reads.Text(log, Reads.Level1 with { Map = "order_id=ref,action=what" }).Events());
    }

    [Theory]
    [InlineData("2,5,wobble,bid,10,1", "'wobble'", "add, modify, cancel, delete or execute")]
    [InlineData("2,5,add,up,10,1", "'up'", "bid or ask")]
    [InlineData("2,5,add,,10,1", "'side' is empty", "bid or ask")]
    [InlineData("2,5,add,bid,10,", "'size' is empty", "the size")]
    [InlineData("2,2.00235E+15,add,bid,10,1", "'2.00235E+15'", "all its digits")]
    public void ABadRowIsRefused(string row, string cause, string mend) =>
        Check.Refuses(() => Reads.Text(Open + row), "data, line 6", cause, mend);

    private static string[] Sized(EventData data) =>
        Array.FindAll(data.Table("size"), row => !row.Contains(",,", StringComparison.Ordinal));
}
