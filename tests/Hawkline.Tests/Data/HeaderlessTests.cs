using Hawkline.Data;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

/// <summary>Files with no header, and tables of many sequences.</summary>
public sealed class HeaderlessTests
{
    [Theory]
    [InlineData("0,0.5\n1,1.75\n", "2", null, null, "0.5 event, 1.75 event")]
    [InlineData("0,7.5,2\n1,8.5,1\n", "2", "3", null, "7.5 2, 8.5 1")]
    [InlineData("0.5,1\n1.5,2\n", null, "2", null, "0.5 1, 1.5 2")]
    [InlineData("0.5,a\n1.5,b\n", "1", null, null, "0.5 a, 1.5 b")]
    [InlineData("Title;;\n\"a\";0,5;3\r\nb;1,5;4\r\n", "2", "1", null, "0.5 a, 1.5 b")]
    [InlineData("2024-03-05 x 10:00\n2024-03-06 y 10:00\n", "1+3", "2", null, "36000 x, 122400 y")]
    [InlineData("a,3,0.5\nb,4,1.5\n", null, null, "type,x,time", "0.5 a, 1.5 b")]
    [InlineData("a,3,0.5\nb,4,1.5\n", "3", "1", "kind,x,at", "0.5 a, 1.5 b")]
    [InlineData("0,1,2\na,3,0.5\nb,4,1.5\n", null, null, "type,,time", "0.5 a, 1.5 b")]
    [InlineData("a,3,0.5\nb,4,1.5\n", null, null, "time,type;type,x,time", "0.5 a, 1.5 b")]
    [InlineData("1709632802,50.02,5,buy\n1709632806,50.01,4,sell\n", null, null, "time,price,size,side", "36002 buy, 36006 sell")]
    public void TheOptionsGiveTheHeader(string text, string? time, string? type, string? header, string events)
    {
        EventData data = Reads.Text(text, new() { TimeColumn = time, TypeColumn = type, Header = header });
        Assert.Equal((events, 2, 0), (data.Events(), data.Rows.Read, data.Warnings.Count));
    }

    [Fact]
    public void RolesTakePositions() =>
        Assert.Equal("1 buy, 2 sell", Reads.Text("1,50.02,5,B\n2,50.01,4,S\n", new() { Map = "time=1,price=2,size=3,side=4" }).Events());

    [Fact]
    public void AMisfitIsSaid()
    {
        Check.Refuses(() => Reads.Text("0,1709632800.5\n1,1709632801.75\n"), "line 1", "--time-column 1", "--columns");
        Check.Refuses(() => Reads.Text("1,2\n3,4\n", new() { Header = "time,x,y" }), "3 names", "2 cells");
        Check.Refuses(() => Reads.Text("1,2\n3,4\n", new() { TimeColumn = "5" }), "no column '5'");
        Check.Refuses(() => Reads.Text("1,2\nsoon,4\n", new() { TimeColumn = "1" }), "line 2: the time is 'soon'");
        Check.Refuses(() => Reads.Text("0,1.5\n1,2.5,a,7\n2,3.5,b,8\n", new() { TimeColumn = "2" }), "line 1", "has 2 cells");
        Check.Mentions(Reads.Text("1,2,5\n3,4,5\n", new() { Header = "time,x" }).Warnings.Single(), "2 names", "3 cells");
        Check.Mentions(Reads.Text("time,x\n3,4\n", new() { Header = "x,time" }).Warnings.Single(), "--columns had no effect");
        Check.Mentions(Reads.Text("0,1\n3,4\n", new() { TimeColumn = "1" }).Warnings.Single(), "taken for a header");
    }

    [Fact]
    public void AModelsNamesApplyWhereTheyFit()
    {
        var saved = new ReadOptions { Settings = Reads.Text("7,1,5\n", new() { Header = "id,time,x", EpisodeColumn = "id" }).Settings };
        Assert.Equal("1 event | 2 event", Reads.Text("7,1,5\n8,2,5\n", saved).Events());
        Assert.Equal("1 a, 2 a", Reads.Text("time,type\n1,a\n2,a\n", saved).Events());
    }

    [Theory]
    [InlineData("0.5 1.25 4.0 4.5\n0.25 3.0 3.5\n")]
    [InlineData("# Two\r\n0.5,1.25,4,4.5\r\n\r\n0.25,3,3.5,")]
    [InlineData("0.5, 1.25, 4.0, 4.5\r0.25, 3.0, 3.5\r")]
    [InlineData("0,5;1,25;4;4,5\n0,25;3;3,5;\n")]
    public void EachLineIsASequence(string text) =>
        Assert.Equal("0.5 event, 1.25 event, 4 event, 4.5 event | 0.25 event, 3 event, 3.5 event", Reads.Text(text).Events());

    [Fact]
    public void ASequenceMayBeLongerThanATablesLine()
    {
        string line = string.Join(' ', Enumerable.Range(1, 200_000));
        Assert.Equal([200_000, 2], Reads.Text($"{line}\n5 6\n").Episodes.Select(episode => episode.Rows));
        Check.Refuses(() => Reads.Text($"{line}\n5 six\n"), "line 2: the time is 'six'");
        Check.Refuses(() => Reads.Text("1,50.5,100\n2,50.5,200\n3,50.25,100\n4,51.5,100\n"), "--columns");
    }

    [Fact]
    public void AColumnNamesTheEpisodes()
    {
        const string Table = "id,time,event,x\n1,1,a,10\n2,1.5,b,20\n1,4,a,11\n2,0.5,a,21\n3,2,a,30\n3,3,b,31\n";
        EventData data = Reads.Text(Table, new() { TypeColumn = "event", EpisodeColumn = "id" });
        Assert.Equal(["1,a,10", "4,a,11", "0.5,a,21", "1.5,b,20", "2,a,30", "3,b,31"], data.Table());
        Assert.Equal((3, 0), (data.Episodes.Count, data.Warnings.Count));
        Check.Mentions(string.Concat(Reads.Text(Table).Warnings), "--episode-column id");
        Check.Refuses(() => Reads.Text(Table, new() { EpisodeColumn = "user" }), "no column 'user'", "--episode-column");
        Reads.Text(Table, new() { EpisodeColumn = "id", From = 1.75m }).Noted("were left out: data, episode 2.");
    }

    [Fact]
    public void AShortEpisodeTakesLittleMemory()
    {
        const int Episodes = 2000;
        string text = "episode,time\n" + string.Concat(Enumerable.Range(0, 2 * Episodes).Select(row => $"{row / 2},{row % 2}\n"));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(Episodes, Reads.Text(text).Episodes.Count);
        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) / Episodes, 0, 5000);
    }

    [Fact]
    public void ASequenceOfOneEventDoesNotStopAFit()
    {
        using var scratch = new Scratch();
        scratch.Write("s.txt", "0.5 1.25 4.0 4.5\n2\n0.25 3.0 3.5\n");
        Check.Mentions(Run.Hawkline("fit", scratch["s.txt"], "--json").Output, "\"events\": 8");
    }
}
