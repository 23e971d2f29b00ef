using System.Text.Json.Nodes;
using Hawkline.Empirical;
using Hawkline.Estimation.Branching;
using Hawkline.Estimation.Branching.WienerHopf;
using Hawkline.Events;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Branching;

/// <summary>Thin, regular and tied events give a finite matrix, or a refusal with the cause and the mend.</summary>
public sealed class DegenerateFlowTests : IDisposable
{
    private static readonly BranchingOptions WienerHopf = new() { Method = BranchingMethod.WienerHopf };

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("ramp", "")]
    [InlineData("ramp", "--half-width 4")]
    [InlineData("twap", "")]
    [InlineData("twap", "--half-width 4")]
    [InlineData("clock", "")]
    [InlineData("copy", "")]
    [InlineData("coarse", "")]
    [InlineData("burst", "")]
    [InlineData("two times", "")]
    public void EveryMethodGivesFiniteFiguresOrARefusal(string flow, string options)
    {
        foreach (string method in new[] { "nphc", "wiener-hopf", "adm4" })
        {
            Run run = Run.Hawkline([
                "branching",
                Table(flow),
                "--method",
                method,
                "--report",
                _scratch["page.html"],
                .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            ]);
            Assert.DoesNotMatch(@"NaN|Infinity|∞|\de\d\d", run.Output + run.Error);
            if (run.Code != 0)
            {
                run.IsRefused("flow.csv", "no usable matrix", "too regular", "--half-width");
            }
        }
    }

    [Theory]
    [InlineData(null)]
    [InlineData(4.0)]
    public void ARisingRateLooksNearlyCritical(double? halfWidth)
    {
        BranchingResult result = Flows.Estimate(WienerHopf with { HalfWidth = halfWidth }, Series("ramp"));
        Assert.InRange(result.Branching[0][0], 0.9, 1);
        Check.Mentions(string.Concat(result.Warnings), "ridge");
    }

    [Theory]
    [InlineData(BranchingMethod.WienerHopf)]
    [InlineData(BranchingMethod.Nphc)]
    public void AClockIsRefusedAndTheMendWorks(BranchingMethod method)
    {
        Check.Refuses(() => Flows.Estimate(new() { Method = method }, Series("clock")), "too regular", "smaller --half-width");
        Assert.InRange(Flows.Estimate(new() { Method = method, HalfWidth = 0.05 }, Series("clock")).Branching[0][0], -0.1, -0.03);
    }

    [Fact]
    public void OnlyTheCopyOfATypeIsShrunk()
    {
        BranchingResult result = Flows.Estimate(WienerHopf, Series("copy"));
        Assert.InRange(result.Branching.Max(row => row.Max(Math.Abs)), 0, 0.05);
        Check.Mentions(result.Warnings[0], "kernels from b,");
    }

    [Fact]
    public void ASlotWithNoMatrixIsNamedAndTheRestIsKept()
    {
        JsonNode json = Run.Json("branching", Table("regular end"), "--method", "wiener-hopf", "--half-width", "0.99", "--to", "3000");
        Assert.Equal(2, json["slots"].AsArray().Count);
        Check.Mentions(json["warnings"].ToJsonString(), "No matrix for 1 of the 3 slots", "3000)");
    }

    [Fact]
    public void AStudyCallsARefusedEstimateFailed()
    {
        Table("twap");
        string study = _scratch.Write("study.toml", "inputs = [\"flow.csv\"]\nbranching = [\"wiener-hopf\"]\n");
        Assert.Equal(1, Run.Hawkline("study", "run", study, "--out", _scratch["out"]).Code);
        Check.Mentions(File.ReadAllText(_scratch["out/branching.csv"]), "failed", "no usable matrix");
    }

    [Fact]
    public void TheKernelsDoNotDependOnTheOrderOfTheTypesAndHardlyOnAFinerDensity()
    {
        EventSeries[] path = [Make.Path(Places.Model("exp-2d"), 3000)];
        double[] edges = LagGrid.Of(0.05, 4, binsPerDecade: 8, mostBins: 100);
        StepKernels Solve(string[] types, int parts) =>
            new WienerHopfSystem(new CovarianceDensity(new EventRuns(path, types), LagGrid.Split(edges, parts), Check.Execution()), parts)
                .Solve(Check.Execution(), _ => { })
                .Kernels;
        (StepKernels plain, StepKernels swapped, StepKernels fine) = (Solve(["a", "b"], 1), Solve(["b", "a"], 1), Solve(["a", "b"], 16));
        foreach ((int target, int source) in new[] { (0, 0), (0, 1), (1, 0), (1, 1) })
        {
            Assert.InRange(Flows.Errors([plain.Integrals(target, source)], [swapped.Integrals(1 - target, 1 - source)]).Max(), 0, 1e-9);
            Assert.InRange(Flows.Errors([plain.Integrals(target, source)], [fine.Integrals(target, source)]).Max(), 0, 0.01);
        }
    }

    [Fact]
    public void TheThinStockIsRefusedAtItsLongestLagAndHasAMatrixAtAShorterOne()
    {
        string[] command = ["branching", Places.RealData("databento/arl-mbo.csv"), "--events", "level1-8", "--method", "wiener-hopf"];
        Run.Hawkline(command).IsRefused("no usable matrix", "smaller --half-width");
        Assert.InRange((double)Run.Json([.. command, "--half-width", "10s"])["spectralRadius"], 0.3, 0.8);
    }

    private static (double Time, string Type)[] Rows(string flow)
    {
        var random = new RandomStream(1);
        IEnumerable<(double Time, string Type)> Each(int count, Func<int, double> time, string type = "a") =>
            Enumerable.Range(0, count).Select(at => (time(at), type));
        IEnumerable<(double, string)> rows = flow switch
        {
            "ramp" => Each(2000, at => Math.Sqrt(at)),
            "twap" => Each(2000, at => at + (0.03 * random.NextDouble())),
            "clock" => Each(2000, at => at),
            "copy" => Each(1500, _ => 1000 * random.NextDouble()).SelectMany(row => new[] { row, (row.Time, "b") }),
            "coarse" => [.. Each(2000, _ => random.Next(300)), .. Each(2000, _ => random.Next(300), "b")],
            "burst" => [(0, "a"), (1000, "b"), .. Each(500, _ => 500 + (0.01 * random.NextDouble()))],
            "two times" => [.. Each(200, at => at % 2), .. Each(100, at => at % 2, "b")],
            "regular end" => [.. Each(2000, _ => 2000 * random.NextDouble()), .. Each(1000, at => 2000.5 + at)],
            _ => throw new ArgumentException(flow, nameof(flow)),
        };
        return [.. rows.Order()];
    }

    private static EventSeries Series(string flow) =>
        EventSeries.Create(Rows(flow).Select(row => row.Time), Rows(flow).Select(row => row.Type));

    private string Table(string flow) =>
        _scratch.Write(
            "flow.csv",
            "time,type\n" + string.Concat(Rows(flow).Select(row => FormattableString.Invariant($"{row.Time:F9},{row.Type}\n")))
        );
}
