using System.Text;
using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

public sealed class LobsterFileTests : IDisposable
{
    private const string Messages = "34200.000000001,1,1,100,100000,1\n34230.123456789004,1,2,150,100000,1\n34259.5,1,3,10,100400,-1\n";
    private const string Book = "100400,300,100000,100\n100400,300,100000,250\n100400,310,100000,250\n";

    private readonly Scratch _scratch = new();

    private string MessageFile => _scratch[$"{Scratch.Day}_message_1.csv"];

    private string BookFile => _scratch[$"{Scratch.Day}_orderbook_1.csv"];

    [Theory]
    [InlineData("", "", "\n", "\n")]
    [InlineData("", "", ",null\n", "\n")]
    [InlineData("", "", "\r\n", ",9999999999,0,-9999999999,0\r\n")]
    [InlineData("time,type,order_id,size,price,direction\n", "ask,ask_size,bid,bid_size\n", "\n", "\n")]
    [InlineData("Time,Type,Id,Size,Price,Side,Firm\n", "", ",GSCO\n\n", "\n")]
    [InlineData("0,1,2,3,4,5\n", "0,1,2,3\n", "\n", "\n")]
    public void HeadersAndExtraColumnsChangeNothing(string messageHeader, string bookHeader, string messageEnd, string bookEnd)
    {
        File.WriteAllText(MessageFile, messageHeader + Messages.Replace("\n", messageEnd, StringComparison.Ordinal));
        File.WriteAllText(BookFile, bookHeader + Book.Replace("\n", bookEnd, StringComparison.Ordinal).TrimEnd(), Encoding.Unicode);
        Assert.All(new[] { [MessageFile], [BookFile], [_scratch.Folder], new[] { MessageFile, BookFile } }, paths =>
        {
            EventSeries series = Assert.Single(EventReader.ReadAll(paths, options: null, progress: null, Check.Token).Episodes);
            Assert.Equal([34200.000000001, 34230.123456789, 34259.5], series.Times.ToArray());
            Assert.Equal(["", "buy", "sell"], series.RowTypes());
            Assert.Equal(new Window(34200, 34260), series.Window);
        });
    }

    [Theory]
    [InlineData("X_2020-01-02_34200000_57600000_message_1.csv", "X_2020-01-02_34200000_57600000_orderbook_1.csv", "[34200, 34259.5]")]
    [InlineData(
        "X_2020-01-02_30000000_34260000_message_1.csv",
        "X_2020-01-02_30000000_34260000_orderbook_1.csv",
        "[34200.000000001, 34260)"
    )]
    [InlineData("messages.csv", "OrderBook.csv", "[34200.000000001, 34259.5]")]
    [InlineData("first.csv", "second.csv", "[34200.000000001, 34259.5]")]
    public void TheWindowIsTheHoursInTheNameCutToTheData(string messages, string book, string window)
    {
        _scratch.Write(book, Book);
        Assert.Equal(
            window,
            EventReader.Read(_scratch.Write(messages, Messages), options: null, progress: null, Check.Token).Episodes[0].Window.ToString()
        );
    }

    [Fact]
    public void AMissingPartnerIsNamed()
    {
        File.WriteAllText(MessageFile, Messages);
        Run.Hawkline("fit", MessageFile).IsRefused(MessageFile, BookFile, "is missing");
        File.Move(MessageFile, _scratch["renamed.csv"]);
        Run.Hawkline("fit", _scratch["renamed.csv"]).IsRefused("LOBSTER pair", "partner is missing");
    }

    [Theory]
    [InlineData("34259.5,1,3,10,100400,-1\n", "", "orderbook_1.csv, line 3: the files differ in length: this one has 3 rows")]
    [InlineData("100400,310,100000,250\n", "", "message_1.csv, line 3: the files differ in length")]
    [InlineData(",100400,-1\n", "", "message_1.csv, line 3: the last line is cut off")]
    [InlineData("-1\n", "-", "message_1.csv, line 3: the last line is cut off")]
    [InlineData("310,100000,250\n", "31", "orderbook_1.csv, line 3: the last line is cut off")]
    [InlineData("310,100000,250\n", "310,100000,", "orderbook_1.csv, line 3: the last line is cut off")]
    [InlineData(
        "310,100000,250\n",
        "310,100000,25",
        "orderbook_1.csv, line 3: the last line is cut off: the bid size is 25, and should be 250"
    )]
    [InlineData(",150,", ",many,", "message_1.csv, line 2: the size is 'many', which is not a number")]
    [InlineData("34200.000000001", "early", "message_1.csv, line 1: the time is 'early'")]
    [InlineData("310,100000", "310,NaN", "orderbook_1.csv, line 3: the bid price is 'NaN'")]
    [InlineData("310,100000", "310,10.5", "line 3: the bid price is '10.5', where LOBSTER has a whole number")]
    [InlineData(",1,2,", ",9,2,", "line 2: the kind of message is '9'")]
    [InlineData(",150,", ",", "line 2: the row '34230.123456789004,1,2,100000,1' has 5 cells, and should have 6")]
    [InlineData("34259.5", "34201", "line 3: the time goes back")]
    public void ADamagedFileGetsItsLineAndCause(string good, string bad, string message)
    {
        File.WriteAllText(MessageFile, Messages.Replace(good, bad, StringComparison.Ordinal));
        File.WriteAllText(BookFile, Book.Replace(good, bad, StringComparison.Ordinal));
        Run.Hawkline("events", MessageFile, "--out", _scratch["out.csv"]).IsRefused(message);
        Assert.False(File.Exists(_scratch["out.csv"]));
    }

    [Fact]
    public void AWordInADeepLevelAndASwappedBookAreRefused()
    {
        Run.Hawkline("events", _scratch.Lobster("34201,1,1,1,100,1 | 200,1,100,1,300,1,x,1"))
            .IsRefused("line 1: the bid price at level 2 is 'x'");
        Run.Hawkline("events", _scratch.Lobster("34201,1,1,1,100,1 | 100,1,200,1")).IsRefused("bid is at or above the ask");
    }

    public void Dispose() => _scratch.Dispose();
}
