using System.Text.Json;
using System.Text.Json.Nodes;
using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Branching;

public sealed class JointTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void RowsAreMergedOnTheTimeThatAllCoverAndColumnsHold()
    {
        EventSeries joint = Read(
            "time,type,size,level,halted\n5000.1,up,1,7,0\n5002.3,down,2,8,1\n5004,,3,9,0\n5009,up,4,6,0\n",
            "time,type,size,level\n5001,up,10,70\n5002.3,up,20,80\n5007,up,30,90\n"
        );
        Assert.Equal(["A:up", "B:up", "A:down", "B:up", "", "B:up", "A:up"], joint.RowTypes());
        Assert.Equal(new Window(5001, 5007, IncludesEnd: true), joint.Window);
        Assert.Equal(joint.Times[2], joint.Times[3]);
        Assert.Equal(["70", "70", "70", "80", "80", "90", "90"], joint.Texts("B:level"));
        Assert.Equal(["7", "7", "8", "8", "9", "9", "6"], joint.Texts("level"));
        Assert.Equal(["1", "10", "2", "20", "3", "30", "4"], joint.Texts("size"));
        Check.Close(6 - 1.7, joint.ObservedTime, 1e-9);
    }

    [Fact]
    public void InstrumentsThatCannotBeMatchedAreRefused()
    {
        Check.Refuses(() => Read("time\n1\n2\n", "time\n3\n4\n"), "share no time", "[1, 2]", "[3, 4]");
        Check.Refuses(() => Read("time\n1\n2\n", "time,episode\n1,1\n2,1\n1,2\n2,2\n"), "A has 1, B has 2");
        Run.Hawkline("events", "--joint", "a.csv").IsRefused("--joint", "AAPL=");
        Run.Hawkline("events", "--joint", "A:B=a.csv").IsRefused("cannot name an instrument");
    }

    [Fact]
    public void DaysAreMatchedByDate()
    {
        string Day(string name, int date) =>
            _scratch.Write($"{name}{date}.csv", $"time\n2024-03-0{date}T10:00:00\n2024-03-0{date}T11:00:00\n");
        EventData data = JointReader.Read(
            [("A", Day("a", 4)), ("A", Day("a", 5)), ("B", Day("b", 5)), ("B", Day("b", 6))],
            cancellationToken: Check.Token
        );
        Assert.Equal("a5.csv with b5.csv", Assert.Single(data.Episodes).Name);
        Check.Mentions(string.Concat(data.Notes), "a4.csv", "b6.csv");
        Check.Refuses(
            () => JointReader.Read([("A", Day("a", 4)), ("B", Day("b", 5))], cancellationToken: Check.Token),
            "no date in common"
        );
    }

    [Fact]
    public void EveryCommandSeesTheProcessThatTheInstrumentsWereSplitFrom()
    {
        EventSeries path = Make.Path(Places.Model("exp-2d"), 500);
        string Part(string type)
        {
            EventTable.Write(
                _scratch[$"{type}.csv"],
                [EventSeries.Create(path.Times.ToArray().Where((_, row) => path.TypeAt(row) == type))],
                Check.Token
            );
            return _scratch[$"{type}.csv"];
        }

        string[] joint = [Part("a"), "--joint", $"b={Part("b")}", "--from", "0", "--to", "500"];
        JsonNode counts = Run.Json(["events", .. joint, "--out", _scratch["both.csv"]])["counts"];
        Assert.Equal(path.RowTypes().Count(type => type == "b"), (int)counts["b:event"]);
        double best = Make.Fit("std-1", path).Fit!.LogLikelihood;
        Check.Close(best, (double)Run.Json(["fit", .. joint, "--out", _scratch["model.json"]])["fit"]["logLikelihood"], 1e-7);
        Check.Close(best, (double)Run.Json(["score", _scratch["model.json"], .. joint])["logLikelihood"], 1e-7);
        Check.Close(
            best,
            (double)Run.Json("score", _scratch["model.json"], _scratch["both.csv"], "--from", "0", "--to", "500")["logLikelihood"],
            1e-7
        );
        double[][] matrix = Run.Json(["branching", .. joint, "--method", "wiener-hopf"])["branching"].Deserialize<double[][]>();
        Assert.InRange(
            Flows
                .Errors(Flows.Estimate(new() { Method = Hawkline.Estimation.Branching.BranchingMethod.WienerHopf }, path).Branching, matrix)
                .Max(),
            0,
            1e-9
        );
    }

    [Fact]
    public void AmznWithAaplHasSixteenTypesAndBlocksOfItsOwn()
    {
        JsonNode json = Run.Json(
            "branching",
            "--joint",
            $"AMZN={Places.RealData("lobster/amzn-day")}",
            "--joint",
            $"AAPL={Places.RealData("lobster/aapl-hour")}",
            "--events",
            "level1-8",
            "--method",
            "wiener-hopf",
            "--report",
            _scratch["page.html"]
        );
        Assert.Equal((16, "AAPL:P+", 37800), (json["types"].AsArray().Count, (string)json["types"][8], (int)json["window"]["to"]));
        Check.Mentions(File.ReadAllText(_scratch["page.html"]), "G between instruments", "AAPL → AMZN");
    }

    private EventSeries Read(string first, string second) =>
        JointReader
            .Read([("A", _scratch.Write("a.csv", first)), ("B", _scratch.Write("b.csv", second))], cancellationToken: Check.Token)
            .Episodes[0];
}
