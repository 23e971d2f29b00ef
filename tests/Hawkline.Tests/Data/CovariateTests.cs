using Hawkline.Data;
using Hawkline.Data.OrderBooks;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Events.Encodings;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

public sealed class CovariateTests : IDisposable
{
    private const string Deeper = "100500,10,99900,30,100600,0,99800,5";

    private readonly Scratch _scratch = new();

    [Fact]
    public void AChangeAtADeeperLevelIsARowWithNoType()
    {
        string path = DeepBook.Write(
            _scratch,
            "A",
            [
                $"34201,1,1,100,100000,1 | 100400,300,100000,100,{Deeper}",
                "34202,1,2,20,100500,-1 | 100400,300,100000,100,100500,30,99900,30,100600,0,99800,5",
                "34203,1,3,20,90000,1 | 100400,300,100000,100,100500,30,99900,30,100600,0,99800,5",
                "34204,1,4,15,100600,-1 | 100400,300,100000,100,100500,30,99900,30,100600,15,99800,5",
            ]
        );
        EventSeries series = Read(path).Episodes[0];
        Assert.Equal(["", "", ""], series.RowTypes());
        Assert.Equal(["0.5", "0", "0"], series.Texts("imbalance2"));
        Assert.Equal(["1", "1", "-0.5"], series.Texts("imbalance3"));
    }

    [Fact]
    public void TradesAreSmoothedAsInThePaper()
    {
        EventSeries series = Read(
            _scratch.Lobster(
                "34200,1,1,100,100000,1 | 100400,300,100000,100",
                "34201,4,2,100,100400,-1 | 100400,200,100000,100",
                "34202,1,3,10,100000,1 | 100400,200,100000,110",
                "34204,4,1,50,100000,1 | 100400,200,100000,60",
                "34205,4,1,10,100000,1 | 100400,200,100000,50"
            )
        ).Episodes[0];
        Close([0, 1, 1, 97 / 99.0, ((0.98 * 97) - 0.2) / ((0.98 * 99) + 0.2)], series, "trade_imbalance98");
        Close([0, 0, 0, 3, (0.98 * 3) + 0.02], series, "duration98");
        Close([0, 0, 0, 3, (0.9 * 3) + 0.1], series, "duration90");
        Close([0, 1 / 25_200.0, 2 / 25_200.0, 4 / 25_200.0, 5 / 25_200.0], series, "time_of_day");
    }

    [Fact]
    public void TheAveragesRestartAtMidnightAndSkipAHalt()
    {
        static BookRow Trade(sbyte sign) => new(default, 10, Level1.TradeAsk, Mechanism.Trade, sign, IsLarge: false, Halted: false);
        TradeFlow flow = default;
        flow.Add(100, Trade(1));
        flow.Add(102, Trade(1));
        flow.Add(103, BookRow.Setting(default, halted: true));
        flow.Add(900, Trade(1));
        Assert.Equal(new TradeAverages(1, 2, 2), flow.Averages);
        flow.Add(86_401, Trade(-1));
        Assert.Equal(new TradeAverages(-1, 0, 0), flow.Averages);
    }

    [Fact]
    public void EachEventHasItsMechanism()
    {
        EventSeries series = Read(
            _scratch.Lobster(
                "34200,1,1,100,100000,1 | 100400,300,100000,100",
                "34201,4,2,100,100400,-1 | 100400,200,100000,100",
                "34202,2,1,10,100000,1 | 100400,200,100000,90",
                "34203,3,1,40,100000,1 | 100400,200,100000,50",
                "34203,1,3,40,100100,1 | 100400,200,100100,40",
                "34204,1,4,10,100300,-1 | 100300,10,100100,40"
            )
        ).Episodes[0];
        Assert.Equal(["", "trade", "deletion", "modification", "provision"], series.Texts("mechanism"));
    }

    [Fact]
    public void SizesMayBeFractionsOrHugeAndComeFromTheQuotesAlone()
    {
        var classifier = new BookClassifier(hidden: false, new RowCounts());
        classifier.Add(new(1, BookAction.Snapshot, OnBid: false, 0, 0, new(-2, 1, 5e13, 0.8)));
        classifier.Add(new(2, BookAction.Execute, OnBid: false, 1, 0.1, new(-2, 1, 5e13, 0.8)));
        classifier.Add(new(2, BookAction.Execute, OnBid: false, 1, 0.7, new(-2, 1, 5e13, 0.8)));
        classifier.Add(new(3, BookAction.Quote, OnBid: false, 0, 0, new(-2, 1, 5e13, 0.7)));
        classifier.Add(new(4, BookAction.Quote, OnBid: false, 0, 0, new(-3, 1, 7, 0.7)));
        classifier.Finish();
        Assert.Equal(
            [(Level1.TradeAsk, 0.8, true), (Level1.CancelAsk, 0.1, false), (Level1.CancelDown, 5e13, false)],
            Enumerable.Range(1, 3).Select(row => classifier.Rows[row]).Select(row => (row.Kind, row.Size, row.IsLarge))
        );
    }

    [Fact]
    public void LiveColumnsAreTheStoredOnes()
    {
        (var stored, var random) = (new BookClassifier(hidden: false, new RowCounts(), levels: 3), new RandomStream(1));
        (List<string[]> seen, Column[] columns) = ([], []);
        var latest = new LatestBookRow(3, () => seen.Add([.. columns.Select(column => column.TextAt(0))]));
        columns = BookColumns.Of(latest, new BookUnits(100), 1, halts: false);
        var live = new BookClassifier(hidden: false, new RowCounts(), latest);
        for (long time = 0; time < 200_000_000_000; time += 1_000_000_000L * random.Next(2))
        {
            var message = new BookMessage(
                time,
                (BookAction)random.Next(3),
                random.Next(2) == 0,
                9,
                3,
                new(9, 10 + random.Next(2), 1 + random.Next(2), 2)
            );
            var depth = new Depth(random.Next(2), 1, 1, random.Next(2));
            stored.Add(message, depth);
            live.Add(message, depth);
        }

        stored.Finish();
        live.Finish();
        Column[] all = BookColumns.Of(stored.Rows, new BookUnits(100), 1, halts: false);
        Assert.Equal(Enumerable.Range(0, stored.Rows.Count).Select(row => all.Select(column => column.TextAt(row)).ToArray()), seen);
    }

    [Fact]
    public void AnotherInstrumentIsSampledAtTheModelledOnesUpdates()
    {
        static string Row(int time, int bid) => $"{time},1,1,1,100000,1 | 100400,100,100000,{bid},{Deeper}";
        string own = DeepBook.Write(_scratch, "A", [Row(34201, 1), Row(34203, 2), Row(34205, 3), Row(34259, 4)]),
            other = DeepBook.Write(_scratch, "B", [Row(34202, 25), Row(34203, 300), Row(34204, 900), Row(34206, 100), Row(34259, 400)]);
        EventSeries series = Read(own, $"B={other}").Episodes[0];
        Assert.Equal(["0", "0.5", "0.8", "0.6"], series.Texts("B.imbalance"));
        Assert.Equal(15, BookCovariates.Resolve(["book"], [series], Assert.Fail).Length);
    }

    [Fact]
    public void DaysArePairedByDateInAnyOrder()
    {
        string[] dates = ["2020-01-02", "2020-01-03"];
        string[] own = [.. dates.Select((date, day) => DeepBook.Write(_scratch, "A", DeepBook.Rows(day), date))],
            others = [.. dates.Select((date, day) => DeepBook.Write(_scratch, "B", DeepBook.Rows(day), date))];
        var options = new ReadOptions { With = [$"B={others[1]}", $"B={others[0]}"] };
        EventData data = EventReader.ReadAll(own, options, progress: null, Check.Token);
        Assert.All(data.Episodes, day => Assert.Equal(day.Texts("duration90"), day.Texts("B.duration90")));
    }

    [Fact]
    public void InstrumentsThatDoNotOverlapAreRefused()
    {
        string own = DeepBook.Write(_scratch, "A", DeepBook.Rows(1)),
            nextDay = DeepBook.Write(_scratch, "B", DeepBook.Rows(2), "2020-01-03"),
            later = DeepBook.Write(_scratch, "C", [.. DeepBook.Rows(2).Select(row => "44" + row[2..])], hours: "44200000_44260000"),
            half = DeepBook.Write(_scratch, "D", DeepBook.Rows(2)[..600]);
        Check.Refuses(() => Read(own, $"B={nextDay}"), "2020-01-02", "B has only 2020-01-03", "do not overlap");
        Check.Refuses(() => Read(own, $"C={later}"), "do not overlap", "[44200, 44260)");
        Check.Refuses(() => Read(own, nextDay), "NAME=INPUT");
        Check.Mentions(string.Concat(Read(own, $"D={half}").Notes), "D covers", "--from and --to");
    }

    [Fact]
    public void RepeatedEdgesAreMerged()
    {
        static double[] Edges(Func<int, double> value) => BinEdges.Learn([Series(1000, value)], "v");
        Assert.Equal([10, 100, 250, 500, 750, 900, 990], Edges(row => row));
        Assert.Equal([2, 3], Edges(row => row < 300 ? 1 : (row < 950 ? 2 : 3)));
        Assert.Empty(Edges(_ => 4));
    }

    [Fact]
    public void EdgesOfLongDataAreNearTheQuantilesEvenIfItHasAPeriod()
    {
        const int Rows = 1 << 19;
        double[] edges = BinEdges.Learn([Series(Rows, row => row % 1024 / 2048.0), Series(Rows, row => 0.5 + (0.5 * row / Rows))], "v");
        Assert.Equal([0.01, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99], edges, (exact, edge) => Math.Abs(edge - exact) < 0.005);
    }

    public void Dispose() => _scratch.Dispose();

    private static EventSeries Series(int rows, Func<int, double> value) =>
        new(
            "test",
            0,
            [.. Enumerable.Range(0, rows).Select(row => (double)row)],
            new short[rows],
            ["a"],
            [new NumberColumn("v", rows, value)],
            null
        );

    private static void Close(double[] expected, EventSeries series, string column) =>
        Assert.Equal(expected, Enumerable.Range(0, series.Rows).Select(series.GetColumn(column).NumberAt), (a, b) =>
            Math.Abs(a - b) < 1e-12
        );

    private static EventData Read(string path, params string[] with) =>
        EventReader.Read(
            path,
            new ReadOptions
            {
                Settings = new DataSettings { Scheme = "level1" },
                With = with,
            },
            progress: null,
            Check.Token
        );
}
