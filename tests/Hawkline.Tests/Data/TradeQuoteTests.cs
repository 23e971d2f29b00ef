using Hawkline.Data;
using Hawkline.Models;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

public sealed class TradeQuoteTests : IDisposable
{
    /// <summary>The same market in every layout: a quote, a buy that takes part of the ask, a better bid, and a sell.</summary>
    private const string Expected = "34201 Ta, 34202 L+, 34203.5 Tb";

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData(
        "exchange,symbol,timestamp,local_timestamp,id,side,price,amount\nx,B,1710408601000000,1,1,buy,10.5,0.5\n"
            + "x,B,1710408603500000,1,2,sell,10.25,0.25\n",
        "exchange,symbol,timestamp,local_timestamp,ask_amount,ask_price,bid_price,bid_amount\nx,B,1710408600000000,1,2,10.5,10,1\n"
            + "x,B,1710408601000000,1,1.5,10.5,10,1\nx,B,1710408602000000,1,1.5,10.5,10.25,1\n",
        null
    )]
    [InlineData(
        "1,10.5,0.5,5.25,1710408601000,False,True\n2,10.25,0.25,2.5,1710408603500,True,True\n",
        "update_id,best_bid_price,best_bid_qty,best_ask_price,best_ask_qty,transaction_time,event_time\n"
            + "4,10.25,1,10.5,1.5,1710408602000,1\n"
            + "1,10,1,10.5,2,1710408600000,1\n3,9,1,10.5,1.5,1710408602000,1\n2,10,1,10.5,1.5,1710408601000,1\n",
        null
    )]
    [InlineData(
        "agg_trade_id,price,quantity,first_trade_id,last_trade_id,transact_time,is_buyer_maker\n1,10.5,0.5,1,1,1710408601000,false\n"
            + "2,10.25,0.25,2,2,1710408603500,true\n",
        "1,10,1,10.5,2,1710408600000,1710408600000\n2,10.25,1,10.5,1.5,1710408602000,1710408602000\n",
        null
    )]
    [InlineData(
        "Time|Exchange|Symbol|Sale Condition|Trade Volume|Trade Price|Trade Correction Indicator\n093001000000000|Q|A|@ I|1|10.5|00\n"
            + "093002500000000|Q|A| M|9|10.5|00\n093002600000000|Q|A|@|9|10.5|08\n093003500000000|Q|A|F|1|10.25|00\nEND|20240314|4||||\n",
        "Time|Exchange|Symbol|Bid_Price|Bid_Size|Offer_Price|Offer_Size|Quote_Condition\n93000000000000|T|A|10|1|10.5|2|R\n"
            + "93002000000000|T|A|10.25|1|10.5|2|R\nEND|20240314|2|||||\n",
        null
    )]
    [InlineData(
        "DATE,TIME_M,EX,SYM_ROOT,SYM_SUFFIX,TR_SCOND,SIZE,PRICE,TR_CORR\n20240314,9:30:01.0,N,A,,,1,10.5,00\n"
            + "20240314,9:30:03.5,N,A,,,1,10.25,00\n",
        "DATE,TIME_M,EX,BID,BIDSIZ,ASK,ASKSIZ,SYM_ROOT,SYM_SUFFIX\n14MAR2024,9:30:00,N,10,1,10.5,2,A,\n"
            + "14MAR2024,9:30:02,N,10.25,1,10.5,2,A,\n",
        null
    )]
    [InlineData(
        "Zeit;Kurs;Menge\n34203,5;10,25;1\n34201;10,5;1\n",
        "wann;Geld;Brief;g;b\n34200;10;10,5;1;2\n34202;10,25;10,5;1;2\n",
        "time=Zeit,time=wann,price=Kurs,size=Menge,bid=Geld,ask=Brief,bid_size=g,ask_size=b"
    )]
    [InlineData(
        "time,price,size\n09:30:01,10.5,1\n09:30:03.5,10.25,1\n",
        "time,bid,ask,bid_size,ask_size\n09:30,10,10.5,1,2\n09:30:02,10.25,10.5,1,2\n",
        null
    )]
    public void EveryLayoutGivesTheSameEvents(string trades, string quotes, string? map)
    {
        string[] paths = [_scratch.Write("b.csv", quotes), _scratch.Write("a.csv", trades)];
        Assert.Equal(Expected, Reads.Paths(Reads.Level1 with { Map = map }, paths).Events());
        Assert.Equal(Expected, Reads.Paths(Reads.Level1 with { Map = map }, _scratch.Folder).Events());
    }

    [Theory]
    [InlineData("1,10.5,2")]
    [InlineData("100,10.5,200")]
    public void TaqsLargeTradesAreJudgedInSharesAndItsCrossesAreNoEvents(string sizes)
    {
        _scratch.Write("quotes.csv", $"TIME_M,EX,BID,BIDSIZ,ASK,ASKSIZ\n9:30:00,N,10,{sizes}\n9:30:09,N,10,{sizes}\n");
        _scratch.Write("trades.csv", "TIME_M,EX,TR_SCOND,SIZE,PRICE\n9:30:01,N,,150,10.5\n9:30:02,N,,200,10.5\n9:30:03,N,@X,900,10.5\n");
        _scratch.Write("model.json", "{}");
        EventData data = Reads.Paths(new() { Settings = new() { Scheme = "large-trades" } }, _scratch.Folder);
        Assert.Equal(("34202 buy", 1), (data.Events(), data.Rows.Skipped["cross"]));
        Assert.Equal(200, data.Episodes[0].GetColumn("ask_size").NumberAt(0));
        data.Noted("was read with the quotes in quotes.csv");
        Assert.DoesNotContain(data.Notes, note => note.Contains("model.json", StringComparison.Ordinal));
    }

    [Fact]
    public void TradesAreSignedByTheQuotesBeforeThemAndThenByTicks()
    {
        EventData data = Pair(
            "1,10\n3,11\n4,10.9\n5,11\n6,11\n7,11.5\n",
            "2,10,1,12,1\n7,11.6,1,12,1\n",
            new() { Settings = new() { Scheme = "trades" } }
        );
        Assert.Equal(("4 sell, 5 buy, 6 buy, 7 buy", "beforeFirstQuote 1, tradeWithoutSide 1"), (data.Events(), data.Skipped()));
        data.Noted("5 trades had no side. The quote rule signed 2, the tick rule 2, and 1 could not be signed");
    }

    [Fact]
    public void TradesAloneAreSignedByTicksAndFitted()
    {
        string path = _scratch.Write("trades.csv", "time,price,size\n1,10,1\n2,11,1\n3,11,1\n4,10,1\n4,9,2\n");
        Assert.Equal("2 buy, 3 buy, 4 sell", Reads.Paths(null, path).Events());
        Assert.Equal("trades", (string)Run.Json("fit", path, "--model", "poisson")["data"]["scheme"]);
        Run.Hawkline("events", path, "--events", "pressure").IsRefused("needs quotes");
    }

    [Fact]
    public void ATableWithPricesStaysATableUnlessTradesAreAskedFor()
    {
        const string Table = "time,price,size\n1,10,1\n2,11,1\n";
        Assert.Equal("1 event, 2 event", Reads.Text(Table).Events());
        Reads.Text(Table).Noted("To read it as trades, give --events");
        Assert.Equal("2 buy", Reads.Text(Table, new() { Settings = new() { Scheme = "trades" } }).Events());
    }

    [Theory]
    [InlineData(null, "2 Lb, 7 Lb", "crossedQuote 1, lockedQuote 1, otherExchange 2, zeroQuote 1")]
    [InlineData("p", "3.5 L-", "otherExchange 5, zeroQuote 1")]
    [InlineData("all", "2 Lb, 3 L-, 7 Lb", "crossedQuote 1, lockedQuote 2, zeroQuote 1")]
    public void ExchangesAreChosenOrJoinedAndBadQuotesCounted(string? exchange, string events, string skipped)
    {
        EventData data = Reads.Text(
            "DT,EX,BID,BIDSIZ,OFR,OFRSIZ\n1,N,10,1,12,1\n2,N,10,2,12,1\n3,P,9,1,11,1\n3.5,P,8,1,10,1\n4,P,0,0,11,1\n5,N,13,1,12,1\n"
                + "6,N,12,1,12,1\n7,N,10,3,12,1\n",
            Reads.Level1 with
            {
                Exchange = exchange,
            }
        );
        Assert.Equal((events, skipped), (data.Events(), data.Skipped()));
    }

    [Fact]
    public void TradesLongAfterTheLastQuoteAreLeftOut()
    {
        string Rows(int count, string rest) =>
            string.Concat(Enumerable.Range(1, count).Select(row => FormattableString.Invariant($"{row},{rest}\n")));
        EventData data = Pair(Rows(500, "12"), Rows(100, "10,1,12,1"), null);
        Assert.Equal(("[1, 100]", "beforeFirstQuote 1, outsideOverlap 400"), (data.Episodes[0].Window.ToString(), data.Skipped()));
    }

    [Fact]
    public void EachDayIsAnEpisodeOnTheMarketsClock()
    {
        // New York's clocks went forward on 10 March 2024.
        const string Trades =
            "timestamp,side,price,size\n2024-03-08T14:30:00Z,buy,1,1\n2024-03-09T00:30:00Z,sell,1,1\n2024-03-10T13:00:00Z,buy,1,1\n"
            + "2024-03-10T13:30:00Z,buy,1,1\n"
            + "2024-03-10T13:45:00Z,buy,1,1\n2024-03-11T13:30:00.000000001Z,buy,1,1\n2024-03-11T20:00:00Z,sell,1,1\n";
        var options = new ReadOptions { TimeZone = "America/New_York" };
        EventData data = Reads.Text(Trades, options);
        Assert.Equal("34200 buy, 70200 sell | 28800 buy, 30600 buy, 31500 buy | 34200.000000001 buy, 57600 sell", data.Events());
        Assert.Equal([8, 10, 11], data.Episodes.Select(episode => episode.Date.Value.Day));
        Assert.Equal([34200, 30600, 34200], Reads.Text(Trades, options with { From = 34_200 }).Episodes.Select(day => day.Window.From));
        Reads.Text(Trades, options with { From = 60_000 }).Noted("left out: data (2024-03-10), data (2024-03-11)");
        Assert.Equal(2, Reads.Text(Trades).Episodes.Count);
    }

    [Fact]
    public void ManyDaysArePairedByTheirNames()
    {
        foreach (string day in new[] { "2024-03-14", "2024-03-15" })
        {
            _scratch.Write($"X-trades-{day}.csv", $"time,price,size\n{day} 00:00:02,12,1\n");
            _scratch.Write($"X-quotes-{day}.csv", $"time,bid,ask\n{day} 00:00:01,10,12\n");
        }

        Assert.Equal("2 Ta | 2 Ta", Reads.Paths(Reads.Level1, _scratch["X-*.csv"]).Events());
        File.Delete(_scratch["X-quotes-2024-03-15.csv"]);
        Run.Hawkline("events", _scratch.Folder).IsRefused("X-trades-2024-03-15.csv: no file of quotes");
    }

    [Fact]
    public void AModelKeepsTheChoicesAndUsesThemWhereTheyFit()
    {
        string two = _scratch.Write("two.csv", "t,sym,side,price,size\n1,A,b,1,1\n2,B,s,1,1\n3,B,b,1,1\n9,B,b,1,1\n"),
            one = _scratch.Write("one.csv", "t,sym,side,price,size\n1,C,b,1,1\n2,C,s,1,1\n");
        Run.Json("fit", two, "--symbol", "B", "--model", "poisson", "--out", _scratch["m.json"]);
        var saved = new ReadOptions { Settings = HawkesModel.Load(_scratch["m.json"]).Data };
        Assert.Equal(("2 sell, 3 buy, 9 buy", "1 buy, 2 sell"), (Reads.Paths(saved, two).Events(), Reads.Paths(saved, one).Events()));
    }

    [Theory]
    [InlineData("time,side,price,size\n1,up,1,1\n", null, "line 2: column 'side' holds 'up'")]
    [InlineData("time,side,price,size\n1,buy,cheap,1\n", null, "line 2: column 'price' holds 'cheap'")]
    [InlineData("time,side,price,size\n1,buy,1,-1\n", null, "line 2: column 'size' holds '-1'")]
    [InlineData("time,side,price,size\n1,buy,0.00000000012,1\n", null, "nine decimals")]
    [InlineData("time,price\n1,1\n", "size=qty", "--map names the column 'qty'")]
    [InlineData("time,p\n1,1\n", "price=q", "trades need the roles time and price")]
    [InlineData("time,p\n1,1\n", "cost=p", "--map is 'cost=p'")]
    public void ABadFileGetsItsLineAndCause(string text, string? map, string message) =>
        Check.Refuses(() => Reads.Text(text, new() { Map = map }), message);

    public void Dispose() => _scratch.Dispose();

    private EventData Pair(string trades, string quotes, ReadOptions options) =>
        Reads.Paths(
            options,
            _scratch.Write("t.csv", "time,price\n" + trades),
            _scratch.Write("q.csv", "time,bid,bid_size,ask,ask_size\n" + quotes)
        );
}
