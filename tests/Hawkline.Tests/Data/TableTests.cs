using System.Text;
using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

public sealed class TableTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("time,type,x\n0.5,é,1.5\n1,,2\n2,b,-3\n", "utf-8")]
    [InlineData("time,type,x\r\n0.5,é,1.5\r\n\r\n1,,2\r\n2,b,-3\r\n,,\r\n", "utf-16")]
    [InlineData("Time;TYPE;X\n0,5;é;1,5\n1;;2\n2;b;-3", "latin1")]
    [InlineData("Order flow\n# exported\n\ntime\ttype\tx\n0.5\té\t1.5\n1\t\t2\n2\tb\t-3\n", "utf-8")]
    [InlineData("\"\",\"time\",\"type\",\"x\"\n\"1\",5e-1,\"é\",1.5\n\"2\",1,\"\",2\n\"3\", 2 , b ,-3\n", "utf-8")]
    [InlineData("x,type,time\n-3,b,0:00:02\n2,,0:00:01\n1.5,é,0:00:00.5\n", "utf-8")]
    [InlineData("time  type x\n 0.5 é  1.5\n 1   \"\" 2\n 2 b -3\n", "utf-8")]
    public void EveryUsualFormGivesTheSameRows(string text, string encoding)
    {
        File.WriteAllText(_scratch["t.csv"], text, Encoding.GetEncoding(encoding));
        EventSeries series = ReadFile().Episodes[0];
        Assert.Equal([0.5, 1, 2], series.Times.ToArray());
        Assert.Equal(["é", "", "b"], series.RowTypes());
        Assert.Equal(["1.5", "2", "-3"], series.Texts("x"));
        Assert.Single(series.Columns);
    }

    [Theory]
    [InlineData("1\n2\n4\n")]
    [InlineData("time\n1\n2\n4\n")]
    [InlineData("arrival\n1\n2\n4\n")]
    public void WithoutATypeColumnThereIsOneType(string text) => Assert.Equal(["event", "event", "event"], Read(text).RowTypes());

    [Theory]
    [InlineData("1700000000.000000001", "1700000000.000000003", null)]
    [InlineData("1700000000000000001", "1700000000000000003", TimeUnit.Nanoseconds)]
    public void NanosecondsSurviveALargeClock(string first, string second, TimeUnit? unit)
    {
        EventSeries series = Read(
            $"at,side\n{first},a\n{second},a\n",
            new ReadOptions
            {
                TimeColumn = "at",
                TypeColumn = "side",
                TimeUnit = unit,
            }
        );
        Assert.Equal([1e-9, 3e-9], series.Times.ToArray());
        Assert.Equal(1, Episodes.Counts([series.WithWindow(to: 1700000000.000000003m)], ["a"])[0]);
        EventTable.Write(_scratch["t.csv"], [series], progress: null, Check.Token);
        Assert.Equal("time,type\n1700000000.000000001,a\n1700000000.000000003,a\n", File.ReadAllText(_scratch["t.csv"]));
    }

    [Theory]
    [InlineData("latin1", 1)]
    [InlineData("utf-8", 0)]
    public void AnAccentFarIntoTheFileSettlesItsEncoding(string encoding, int notes)
    {
        File.WriteAllBytes(
            _scratch["t.csv"],
            Encoding.GetEncoding(encoding).GetBytes($"time,type\n{string.Concat(Enumerable.Repeat("1,a\n", 40_000))}2,é\n3,è\n")
        );
        Assert.Equal(["a", "è", "é"], ReadFile().Episodes[0].Types);
        Assert.Equal(notes, ReadFile().Notes.Count);
    }

    [Fact]
    public void TypesThatDifferOnlyInCaseAreNoted() =>
        Check.Mentions(
            Run.Hawkline("events", _scratch.Write("t.csv", "time,type\n1,sell\n2,SELL\n")).Error,
            "SELL, sell differ only in case"
        );

    [Fact]
    public void ReadingShortFilesCanBeCancelled()
    {
        string[] paths = [_scratch.Write("a.csv", "time\n1\n2\n"), _scratch.Write("b.csv", "time\n1\n2\n")];
        Assert.ThrowsAny<OperationCanceledException>(() =>
            EventReader.ReadAll(paths, options: null, progress: null, new CancellationToken(canceled: true))
        );
    }

    [Fact]
    public void WrittenEpisodesReadBackExactly()
    {
        EventSeries[] episodes = [Make.Awkward(3000, 1), Make.Awkward(50, 2)];
        EventTable.Write(_scratch["t.csv"], episodes, progress: null, Check.Token);
        IReadOnlyList<EventSeries> read = ReadFile().Episodes;
        Assert.Equal(2, read.Count);
        Assert.All(episodes.Zip(read), pair =>
        {
            Assert.Equal(pair.First.Times.ToArray(), pair.Second.Times.ToArray());
            Assert.Equal(pair.First.RowTypes(), pair.Second.RowTypes());
            Assert.All(pair.First.Columns, column => Assert.Equal(pair.First.Texts(column.Name), pair.Second.Texts(column.Name)));
        });
    }

    [Fact]
    public void LabelsStayTextAndReadBackUnchanged()
    {
        string[] labels = ["=SUM(A1)", "+x", "@a", "-", "'=b", "'c", "P+", "2+", "-1", "a,b", "a;b", "say \"hi\"", "two\nlines"];
        EventTable.Write(
            _scratch["t.csv"],
            [EventSeries.Create(labels.Select((_, row) => (double)row), labels, [Column.OfLabels("=name", labels)])],
            progress: null,
            Check.Token
        );
        Assert.DoesNotMatch(",\"?([=+@]|-[^0-9])", File.ReadAllText(_scratch["t.csv"]));
        Assert.Equal(labels, ReadFile().Episodes[0].RowTypes());
        Assert.Equal(labels, ReadFile().Episodes[0].Texts("=name"));
    }

    [Fact]
    public void TiesCanGiveWayToTheLastOrBeSpread()
    {
        const string Table = "time,type,x\n1.001,a,1\n1.005,a,2\n1.005,b,3\n1.005,,4\n1.012,a,5\n1.012,a,6\n";
        EventSeries With(Ties ties, long seed = 1) =>
            Read(
                Table,
                new ReadOptions
                {
                    Settings = new DataSettings { Ties = ties, Seed = seed },
                }
            );
        Assert.Equal(["a", "", "b", "", "", "a"], With(Ties.Last).RowTypes());
        double[] spread = With(Ties.Jitter).Times.ToArray();
        Assert.All(With(Ties.Keep).Times.ToArray().Zip(spread), pair => Assert.InRange(pair.Second - pair.First, 0, 0.001));
        Assert.Equal(spread.Distinct().Order(), spread);
        Assert.Equal((1.001, 5), (spread[0], Episodes.Counts([With(Ties.Jitter)], ["a", "b"]).Sum()));
        Assert.Equal(spread, With(Ties.Jitter).Times.ToArray());
        Assert.NotEqual(spread, With(Ties.Jitter, 2).Times.ToArray());
    }

    [Theory]
    [InlineData("", "line 1: the file is empty")]
    [InlineData(
        "when,type\n1,a\n",
        "line 1: there is no column 'time'; the line holds 'when', 'type'. Name the column of times with --time-column"
    )]
    [InlineData("time,x,x\n1,2,3\n", "two columns are named 'x'")]
    [InlineData("time,x\n1,1\n\nsoon,1\n", "line 4: the time is 'soon'")]
    [InlineData("time,x\n", "no rows of data")]
    [InlineData("time,x\n1,1\n#N/A,1\n3,1\n", "line 3: the time is '#N/A'")]
    [InlineData("time,x\n1,1\nNaN,1\n", "line 3: the time is 'NaN'")]
    [InlineData("time,x\n1,1\n\n2,high\n3,2\n", "line 4: column 'x' is used as a number, but holds 'high'")]
    [InlineData("time,x\n5,1\n2,\n3,2\n", "line 3: column 'x' is used as a number, but is empty")]
    [InlineData("time,type,x\n1,a,1\n2,a", "line 3: the row '2,a' has 2 cells, and the header has 3. If the file was cut off")]
    [InlineData("time,x\n1,1\n2,1,7\n", "line 3: the row '2,1,7' has 3 cells")]
    [InlineData("time,x,note\n1,1,5\" disk\n2,1,b\n3,1,7\" disk\n", "line 2: a quote is not closed")]
    [InlineData("time;x\n1;1,5\n2;1.25\n", "line 3: '1.25' has a decimal point, and line 2 of its column")]
    [InlineData("time,y\n1,1\n2,2\n", "no column 'x'. Add it, or use one of those that it has: y")]
    [InlineData("\u001f\0\0binary", "not a text file")]
    public void ABadTableGetsItsLineAndCause(string text, string message) =>
        Run.Hawkline("fit", _scratch.Write("t.csv", text), "--model", "factor=exp(x)").IsRefused("t.csv", message);

    [Fact]
    public void AColumnOfManyValuesIsNumbersAndNotLabels()
    {
        string path = _scratch.Write(
            "t.csv",
            "time,x\n"
                + string.Concat(
                    Enumerable.Range(0, 1500).Select(row => FormattableString.Invariant($"{row},{(row == 1200 ? "?" : row)}\n"))
                )
        );
        Run.Hawkline("fit", path, "--model", "factor=exp(x)").IsRefused("line 1202", "'?'");
        Run.Hawkline("fit", path, "--model", "kernel-state=x").IsRefused("more than 1,000 different values");
        Run.Hawkline("fit", path, "--type-column", "x").IsRefused("line 1002", "--type-column");
    }

    public void Dispose() => _scratch.Dispose();

    private EventData ReadFile(ReadOptions options = null) => EventReader.Read(_scratch["t.csv"], options, progress: null, Check.Token);

    private EventSeries Read(string text, ReadOptions options = null)
    {
        _scratch.Write("t.csv", text);
        return ReadFile(options).Episodes[0];
    }
}
