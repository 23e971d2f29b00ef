using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

public sealed class ClassificationTests : IDisposable
{
    private const string Opening = "34200.1,1,1,100,100000,1 | 100400,300,100000,100";

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("4,2,300,100400,-1 | 100500,50,100000,100", "T+", "P+", "buy", "buy", "buy", "up")]
    [InlineData("4,2,100,100000,1  | 100400,300,99900,70", "T-", "P-", "sell", "sell", "sell", "down")]
    [InlineData("1,2,10,100100,1   | 100400,300,100100,10", "L+", "P+", "buy", "", "", "up")]
    [InlineData("1,2,10,100300,-1  | 100300,10,100000,100", "L-", "P-", "sell", "", "", "down")]
    [InlineData("3,2,300,100400,-1 | 100500,50,100000,100", "C+", "P+", "buy", "", "", "up")]
    [InlineData("3,2,100,100000,1  | 100400,300,99900,70", "C-", "P-", "sell", "", "", "down")]
    [InlineData("4,2,10,100400,-1  | 100400,290,100000,100", "Ta", "Ta", "buy", "buy", "", "")]
    [InlineData("4,2,10,100000,1   | 100400,300,100000,90", "Tb", "Tb", "sell", "sell", "", "")]
    [InlineData("1,2,10,100400,-1  | 100400,310,100000,100", "La", "La", "sell", "", "", "")]
    [InlineData("1,2,10,100000,1   | 100400,300,100000,110", "Lb", "Lb", "buy", "", "", "")]
    [InlineData("2,2,10,100400,-1  | 100400,290,100000,100", "Ca", "Ca", "buy", "", "", "")]
    [InlineData("2,2,10,100000,1   | 100400,300,100000,90", "Cb", "Cb", "sell", "", "", "")]
    public void EachUpdateHasItsTypeInEachScheme(
        string row,
        string level1,
        string level8,
        string pressure,
        string trades,
        string large,
        string mid
    )
    {
        string[] schemes = ["level1", "level1-8", "pressure", "trades", "large-trades", "mid"];
        Assert.Equal(
            [level1, level8, pressure, trades, large, mid],
            schemes.Select(scheme => Read(new() { Scheme = scheme }, Opening, $"34201,{row}").Episodes[0].RowTypes()[1])
        );
    }

    [Fact]
    public void RowsOfOneTimestampAreOneUpdate()
    {
        EventData data = Level1(
            Opening,
            "34201,4,2,200,100400,-1 | 100400,100,100000,100",
            "34201,4,3,100,100400,-1 | 100600,40,100000,100",
            "34202,1,4,5,100500,-1 | 100500,5,100000,100",
            "34202,1,5,7,100100,1 | 100500,5,100100,7",
            "34203,1,6,9,100100,1 | 100500,5,100100,16",
            "34203,3,6,9,100100,1 | 100500,5,100100,7",
            "34204,1,7,9,90000,1 | 100500,5,100100,7"
        );
        Assert.Equal(["", "T+", "La"], data.Episodes[0].RowTypes());
        Assert.Equal(["0", "300", "5"], data.Episodes[0].Texts("size"));
        Assert.Equal((8, 3, 2, 3), (data.Rows.Read, data.Rows.Used, data.Rows.Merged, data.Rows.Skipped["bestQuotesUnchanged"]));
    }

    [Fact]
    public void ColumnsDescribeTheBookAfterTheUpdate()
    {
        EventSeries series = Level1(Opening, "34201,1,2,200,100300,1 | 100400,300,100300,200").Episodes[0];
        string[] names =
        [
            "kind",
            "size",
            "mid",
            "bid_size",
            "ask_size",
            "imbalance",
            "imbalance_state",
            "spread",
            "spread_state",
            "spread_s2",
        ];
        Assert.Equal(["L+", "200", "10.035", "200", "300", "-0.2", "neutral", "1", "1", "-1"], names.Select(name => series.Texts(name)[1]));
        Assert.Equal(["4", "2+", "1"], names[^3..].Select(name => series.Texts(name)[0]));
        Assert.Equal(1e4 * 0.01 / 10.035, series.GetColumn("spread_bp").NumberAt(1), 1e-9);
        Assert.Equal("8", Read(new() { Tick = 0.005m }, Opening).Episodes[0].Texts("spread")[0]);
    }

    [Theory]
    [InlineData(99, 400, "sell++")]
    [InlineData(100, 400, "sell+")]
    [InlineData(200, 300, "neutral")]
    [InlineData(300, 200, "buy+")]
    [InlineData(399, 100, "buy+")]
    [InlineData(400, 100, "buy++")]
    public void AnImbalanceStateIncludesItsLowerEdge(int bid, int ask, string state) =>
        Assert.Equal(
            state,
            Level1(FormattableString.Invariant($"34201,1,1,1,100000,1 | 100100,{ask},100000,{bid}")).Episodes[0].Texts("imbalance_state")[0]
        );

    [Fact]
    public void ASubPennyTickIsFoundAndNoted()
    {
        EventData data = Level1("34201,1,1,1,5001,1 | 5004,1,5001,1");
        Assert.Equal("3", data.Episodes[0].Texts("spread")[0]);
        Check.Mentions(string.Concat(data.Notes), "tick was taken to be 0.0001");
    }

    [Fact]
    public void HiddenExecutionsAreLeftOutOrSignedByTheirPrice()
    {
        string[] rows =
        [
            Opening,
            "34201,5,0,9,100300,1 | 100400,300,100000,100",
            "34202,5,0,9,100100,1 | 100400,300,100000,100",
            "34203,5,0,9,100200,1 | 100400,300,100000,100",
        ];
        Assert.Equal((1, 3), (Level1(rows).Episodes[0].Rows, Level1(rows).Rows.Skipped["hiddenExecution"]));
        EventData signed = Read(new() { Scheme = "trades", Hidden = true }, rows);
        Assert.Equal(["", "buy", "sell"], signed.Episodes[0].RowTypes());
        Assert.Equal(1, signed.Rows.Skipped["hiddenAtMid"]);
    }

    [Fact]
    public void ACrossAndAnEmptySideYieldNoEvents()
    {
        EventData data = Level1(
            Opening,
            "34201,6,-1,5000,100200,-1 | 100500,10,100000,100",
            "34202,1,2,10,100500,-1 | 100500,20,100000,100",
            "34203,3,2,20,100500,-1 | 9999999999,0,100000,100",
            "34204,3,1,100,100000,1 | 9999999999,0,-9999999999,0",
            "34205,1,3,10,100100,1 | 9999999999,0,100100,10",
            "34206,1,4,10,100200,-1 | 100200,10,100100,10",
            "34207,1,5,10,100100,1 | 100200,10,100100,20"
        );
        Assert.Equal(["", "", "La", "", "Lb"], data.Episodes[0].RowTypes());
        Assert.Equal((1, 3), (data.Rows.Skipped["cross"], data.Rows.Skipped["emptySide"]));
    }

    [Fact]
    public void AHaltYieldsNoEventsAndIsNotTimeObservedEvenInAWrittenTable()
    {
        EventData data = Level1(
            Opening,
            "34210,1,2,10,100000,1 | 100400,300,100000,110",
            "34210,7,0,0,-1,-1 | 100400,300,100000,110",
            "34220,7,0,0,0,-1 | 100400,300,100000,110",
            "34225,1,3,10,100000,1 | 100400,300,100000,120",
            "34230,7,0,0,1,-1 | 100400,300,100000,120",
            "34231,1,4,10,100000,1 | 100400,300,100000,130",
            "34259,1,5,10,100000,1 | 100400,300,100000,140"
        );
        Assert.Equal(["", "Lb", "", "", "", "Lb"], data.Episodes[0].RowTypes());
        Assert.Equal(
            (40, 4, 2),
            (data.Episodes[0].ObservedTime, data.Rows.Skipped["halt"], Episodes.Counts(data.Episodes, data.Episodes[0].Types).Sum())
        );
        EventTable.Write(_scratch["t.csv"], data.Episodes, progress: null, Check.Token);
        Assert.Equal(
            40,
            EventReader
                .Read(_scratch["t.csv"], new ReadOptions { From = 34200, To = 34260 }, progress: null, Check.Token)
                .Episodes[0]
                .ObservedTime
        );
    }

    [Theory]
    [InlineData(
        "34200.1,7,0,0,-1,-1 | 9999999999,0,-9999999999,0",
        "34220,7,0,0,1,-1 | 9999999999,0,-9999999999,0",
        "34221,1,1,1,100,1 | 200,1,100,1",
        40
    )]
    [InlineData(Opening, "34215,7,0,0,-1,-1 | 100400,300,100000,100", "34259,1,2,10,100000,1 | 100400,300,100000,110", 15)]
    public void AHaltCanOpenOrCloseTheDay(string first, string second, string third, double observed) =>
        Assert.Equal(observed, Level1(first, second, third).Episodes[0].ObservedTime);

    public void Dispose() => _scratch.Dispose();

    private EventData Level1(params string[] rows) => Read(new DataSettings { Scheme = "level1" }, rows);

    private EventData Read(DataSettings settings, params string[] rows)
    {
        EventData data = EventReader.Read(_scratch.Lobster(rows), new ReadOptions { Settings = settings }, progress: null, Check.Token);
        Assert.Equal((rows.Length, rows.Length), (data.Rows.Read, data.Rows.Used + data.Rows.Merged + data.Rows.Skipped.Values.Sum()));
        return data;
    }
}
