using Hawkline.Data;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

public sealed class TardisBookTests
{
    private const string Snapshot = "0,true,ask,50.02,5|0,true,ask,50.03,7|0,true,bid,50.01,4|0,true,bid,50,1|";

    [Theory]
    [InlineData(Snapshot + "1,false,bid,50.01,9|2,false,ask,50.02,2", "36001 Lb, 36002 Ca", "snapshot 4")]
    [InlineData(Snapshot + "1,false,ask,50.02,0|2,false,ask,50.09,0", "36001 C+", "bestQuotesUnchanged 1, snapshot 4")]
    // The book is whole only at the end of a message, and a level that is still crossed then is stale.
    [InlineData(Snapshot + "1,false,bid,50.02,1|1,false,ask,50.02,0|2,false,ask,50.02,3", "36001 L+, 36002 L-", "snapshot 4")]
    [InlineData("0,false,bid,50.02,1|" + Snapshot + "1,false,bid,50.01,9", "36001 Lb", "beforeSnapshot 1, snapshot 4")]
    [InlineData(Snapshot + "1,false,bid,50.01,9|2,true,bid,40,1|2,true,ask,60,1|3,false,bid,41,1", "36001 Lb, 36003 L+", "snapshot 6")]
    public void RowsGiveTheirEvents(string rows, string events, string skipped)
    {
        EventData data = Reads.Text(Book(rows), Reads.Level1);

        Assert.Equal((events, skipped), (data.Events(), data.Skipped()));
    }

    [Fact]
    public void DeeperLevelsGiveTheirImbalance() =>
        Assert.Equal(["36000,,-0.75", "36001,,0"], Reads.Text(Book(Snapshot + "1,false,bid,50,7")).Table("imbalance2"));

    [Fact]
    public void AFileWithNoSnapshotGetsAWarning() =>
        Check.Mentions(string.Join('\n', Reads.Text(Book("0,false,bid,1,1|0,false,ask,2,1|1,false,ask,2,3")).Warnings), "no snapshot");

    [Fact]
    public void TradesJoinTheBookUnlessQuotesComeToo()
    {
        using var scratch = new Scratch();
        const string Head = "exchange,symbol,timestamp,local_timestamp,",
            Row = "\ndemo,ABC,1709632801000000,1709632801000900,";
        scratch.Write("demo_incremental_book_L2_2024-03-05_ABC.csv", Book(Snapshot + "1,false,ask,50.02,2|2,false,ask,50.02,1"));
        scratch.Write("demo_trades_2024-03-05_ABC.csv", $"{Head}id,side,price,amount{Row}1,buy,50.02,3");
        scratch.Write("demo_liquidations_2024-03-05_ABC.csv", $"{Head}id,side,price,amount{Row}1,buy,50.02,1");

        Assert.Equal("36001 Ta, 36002 Ca", Reads.Paths(Reads.Level1, scratch.Folder).Events());
        scratch.Write("demo_quotes_2024-03-05_ABC.csv", $"{Head}ask_amount,ask_price,bid_price,bid_amount{Row}2,50.02,50.01,4");
        Reads.Paths(Reads.Level1, scratch.Folder).Noted("L2_2024-03-05_ABC.csv was not read");
    }

    [Fact]
    public void SeveralInstrumentsNeedASymbol()
    {
        string text = Book(Snapshot + "1,false,bid,50.01,9") + "\ndemo,XYZ,1709632802000000,1709632802000900,true,bid,1,1";

        Check.Refuses(() => Reads.Text(text), "--symbol one of: ABC, XYZ");
        Assert.Equal("otherSymbol 1, snapshot 4", Reads.Text(text, new() { Symbol = "ABC" }).Skipped());
    }

    [Theory]
    [InlineData("5,maybe,bid,50,1", "true or false")]
    [InlineData("5,false,bid,,1", "the level's price")]
    [InlineData("5,false,bid,50,", "new size")]
    [InlineData("1,false,bid,50,1", "the time goes back")]
    public void ABadRowIsRefused(string row, string cause) =>
        Check.Refuses(() => Reads.Text(Book($"{Snapshot}4,false,bid,50,2|{row}")), "data, line 7", cause);

    /// <summary>Each row begins with one digit, its seconds after 10:00.</summary>
    private static string Book(string rows) =>
        "exchange,symbol,timestamp,local_timestamp,is_snapshot,side,price,amount"
        + string.Concat(rows.Split('|').Select(row => $"\ndemo,ABC,170963280{row[0]}000000,170963280{row[0]}000900{row[1..]}"));
}
