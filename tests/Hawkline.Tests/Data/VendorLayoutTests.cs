using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Tests.Support;
using static Hawkline.Tests.Data.DbnBytes;

namespace Hawkline.Tests.Data;

/// <summary>Made-up files in the layouts of vendors.</summary>
public sealed class VendorLayoutTests
{
    [Theory]
    [InlineData("AAABBB-aggTrades-2025-01-01.csv", null, "buy 2, sell 1")]
    [InlineData("ccxt-trades.csv", null, "buy 9, sell 3")]
    [InlineData("ctp.csv", "mid", "up 11")]
    [InlineData("dukascopy.csv", "mid", "down 2, up 7")]
    [InlineData("dbn_day.parquet", null, "sell 6")]
    [InlineData("dbn_unsided.tbbo.csv", null, "sell 6")]
    [InlineData("dbn_ice.csv", "level1", "T+ 1")]
    [InlineData("gdfl.csv", "trades", "buy 1, sell 5")]
    [InlineData("refinitiv.csv", null, "buy 9, sell 2")]
    [InlineData("refinitiv.csv", "trades", "buy 4")]
    [InlineData("sp_quotes.csv", "level1", "L+ 2, L- 3")]
    [InlineData("tardis_day", "level1", "Ca 1, Ta 1")]
    [InlineData("wrds_complete_nbbo.csv", "level1", "Ca 1, Cb 1, L+ 1, Lb 1")]
    [InlineData("wrds_na.csv", null, "buy 3, sell 2")]
    public void EachLayoutGivesItsEvents(string file, string? scheme, string counts) =>
        Assert.Equal(counts, Counts(Read(file, new() { Settings = new() { Scheme = scheme } })));

    [Fact]
    public void CoinbasesSideIsTheMakers()
    {
        Check.Mentions(Read("coinbase-trades.csv").Warnings.Single(), "Coinbase", "--map maker_side=side");
        EventData data = Read("coinbase-trades.csv", new() { Map = "maker_side=side" });
        Assert.Equal(("buy 9, sell 3", 0), (Counts(data), data.Warnings.Count));
    }

    [Fact]
    public void TwoInstrumentsNeedAChoice() =>
        Check.Refuses(() => Read("okx-two-instruments-trades.csv"), "several instruments", "--symbol", "ABC-USDT");

    [Fact]
    public void ATradeWithNoPriceIsSkipped() => Assert.Equal("noPrice 1", Read("empty-price-trades.csv").Skipped());

    [Theory]
    [InlineData("gdfl.csv")]
    [InlineData("refinitiv.csv")]
    public void ARowOfTradesAndQuotesCountsOnce(string file) => Assert.Equal(12, Read(file).Rows.Read);

    [Fact]
    public void SinglePrecisionIsRoundedOff() =>
        Reads.Paths(null, Places.Fixture("markets/f32_trades.csv"), Places.Fixture("markets/f32_quotes.csv"))
            .Noted("the tick was taken to be 0.01.");

    [Fact]
    public void TaqsNbboFileIsSaidToBeIncomplete()
    {
        Check.Mentions(Read("taq_nbbo").Warnings.Single(), "omits the quotes that are themselves the NBBO");
        Assert.Empty(Read("taq_nbbo_control", new() { Exchange = "all" }).Warnings);
        Assert.Equal(300, Read("wrds_complete_nbbo.csv").Episodes[0].GetColumn("bid_size").NumberAt(0));
    }

    [Fact]
    public void OneSidedAndWithdrawnQuotesActAtOnce()
    {
        ReadOptions all = Reads.Level1 with { Exchange = "all" };
        Assert.Equal("34201 L-", Read("taq_one_sided.psv", all).Events());
        Assert.Equal("2 L-, 3 C+", Reads.Text("DT,EX,BID,OFR\n1,N,10,12\n2,P,9,11\n3,P,0,0\n", all).Events());
    }

    [Fact]
    public void ASplitDayIsPairedByTheSymbol()
    {
        Read("taq_day", new() { Symbol = "BBB" }).Noted("with the quotes in SPLITS_US_ALL_BBO_B_20240102");
        Check.Refuses(() => Read("taq_day"), "Give --symbol");
        Check.Refuses(() => Read("taq_day", new() { Symbol = "CCC" }), "the one that holds 'CCC'");
    }

    [Fact]
    public void FixedWidthTaqIsRefusedByName() => Check.Refuses(() => Read("taq_fixed_width"), "Daily TAQ", "fixed-width");

    [Theory]
    [InlineData("1709632802,50,5,1\n1709632803,51,4,1\n")]
    [InlineData("1,9,3,4,5,6,7,8\n2,9,4,5,6,7,8,9\n")]
    [InlineData("1709632802,1,7,3,4,1\n1709632803,2,8,3,4,-1\n")]
    public void OtherHeaderlessFilesAreNotCalledLobster(string text) =>
        Assert.DoesNotContain("LOBSTER", Assert.Throws<InputException>(() => Reads.Text(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void ARecordOfNoActionMayEndTheEventThatCrossesTheBook()
    {
        EventData data = Read("dbn_last_on_none.csv", Reads.Level1);
        Assert.Equal(Read("dbn_last_control.csv", Reads.Level1).Events(), data.Events());
        Assert.Equal([(52_200, 52_202), (52_260, 52_262)], data.Episodes[0].Intervals.Select(each => ((int)each.From, (int)each.To)));
        Assert.All(data.Table("spread"), row => Assert.EndsWith(",1", row, StringComparison.Ordinal));
    }

    [Fact]
    public void WholePricesAreNotBillionths() =>
        Assert.Equal(105_025, Read("dbn_whole_prices.csv").Episodes[0].GetColumn("mid").NumberAt(0));

    [Fact]
    public void ATradeWithNoSideTakesThatOfTheQueueItShrinks()
    {
        byte[] file = Dbn([
            Order(1, 'A', 'B', 10, 5, 1),
            Order(2, 'A', 'A', 10.5, 5, 2),
            Order(3, 'T', 'N', 10.5, 2, 0, flags: 0),
            Order(3, 'C', 'A', 10.5, 2, 2),
            Order(4, 'T', 'N', 10, 1, 0),
            Order(5, 'T', 'N', 10, 2, 0, flags: 0),
            Order(5, 'C', 'B', 10, 2, 1),
        ]);
        EventData data = Reads.Bytes(file, Reads.Level1);
        Assert.Equal(("3 Ta, 5 Tb", "emptySide 1, hiddenExecution 1"), (data.Events(), data.Skipped()));
    }

    [Fact]
    public void ABookWhoseTradesAllLackASideIsWarnedOf()
    {
        byte[] file = Dbn([Order(1, 'A', 'B', 10, 5, 1), Order(2, 'A', 'A', 10.5, 5, 2), Order(3, 'T', 'N', 10.5, 2, 0)]);
        Check.Mentions(string.Concat(Reads.Bytes(file).Warnings), "had no side", "--hidden");
        Assert.Empty(Reads.Bytes(file, new() { Settings = new() { Hidden = true } }).Warnings);
    }

    private static EventData Read(string file, ReadOptions options = null) => Reads.Paths(options, Places.Fixture($"markets/{file}"));

    private static string Counts(EventData data)
    {
        EventSeries series = data.Episodes.Single();
        IEnumerable<string> types = Enumerable.Range(0, series.Rows).Select(series.TypeAt).OfType<string>().Order(StringComparer.Ordinal);
        return string.Join(", ", types.CountBy(type => type).Select(count => FormattableString.Invariant($"{count.Key} {count.Value}")));
    }
}
