using Hawkline.Data;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

/// <summary>Evidence of a misreading is a warning, wherever the result goes.</summary>
public sealed class ReadingWarningTests
{
    private const string Skipped = "3 of 12 rows were skipped (noVolume 3)";

    private static readonly string Trades =
        "timestamp,price,size,side\n"
        + string.Concat(Enumerable.Range(0, 12).Select(row => $"{1_709_632_800 + (row * row)},50,{(row + 1) % 4},{"SBB"[row % 3]}\n"));

    [Theory]
    [InlineData("time\n5\n6\n7\n1\n2\n3\n", "3 of 6 rows were out of order")]
    [InlineData("time,type\n1,\n2,\n", "2 rows were used, and none is an event")]
    [InlineData("time,ticker\n1,A\n2,B\n", "--episode-column ticker, or --type-column ticker")]
    [InlineData("time,user_id\n1,7\n2,8\n3,7\n4,8\n", "--episode-column user_id")]
    public void EvidenceIsAWarning(string text, string? warning) => Check.Mentions(Reads.Text(text).Warnings.Single(), warning);

    [Theory]
    [InlineData("time\n1\n3\n2\n4\n")]
    [InlineData("time\n4\n3\n2\n1\n")]
    [InlineData("id,time,ticker,bid\n1,1,A,5\n2,2,A,5\n3,3,A,6\n4,4,A,6\n")]
    public void ASoundTableHasNone(string text) => Assert.Empty(Reads.Text(text).Warnings);

    [Fact]
    public void AnOptionWithNoEffectIsNamed()
    {
        static string Warning(string text, ReadOptions options) => Reads.Text(text, options).Warnings[^1];

        Check.Mentions(Warning("time\n10:00\n", new() { TimeUnit = TimeUnit.Milliseconds }), "--time-unit had no effect");
        Check.Mentions(Warning("time\n1\n", new() { DateOrder = DateOrder.DayFirst }), "--date-order had no effect");
        Check.Mentions(Warning("time\n1\n", new() { TimeZone = "UTC" }), "--time-zone had no effect");
        Check.Mentions(Warning(Trades, new() { EpisodeColumn = "side" }), "--episode-column had no effect");
    }

    [Theory]
    [InlineData(0, 1030, "the first 16.7 min")]
    [InlineData(1000, 1100, "the last 71.0 s")]
    [InlineData(999, 1031, null)]
    public void ALongSilenceAtAnEndIsNamed(int from, int to, string? warning)
    {
        EventData data = Reads.Text($"time\n{string.Join('\n', Enumerable.Range(1000, 30))}", new() { From = from, To = to });
        Assert.Equal(warning is null ? [] : [true], data.Warnings.Select(text => text.Contains(warning, StringComparison.Ordinal)));
    }

    [Fact]
    public void AStrayRowDoesNotHideASilence() =>
        Check.Mentions(Reads.Text("time\n0\n" + string.Join('\n', Enumerable.Range(5000, 200))).Warnings.Single(), "the first 83.4 min");

    [Fact]
    public void ShortSequencesNeedAWindow()
    {
        string text = string.Concat(Enumerable.Repeat("0.5 1 2\n", 10));
        Check.Mentions(Reads.Text(text).Warnings.Single(), "overstates the rates", "--from and --to");
        Assert.Empty(Reads.Text(text, new() { From = 0, To = 3 }).Warnings);
    }

    [Theory]
    [InlineData("fit")]
    [InlineData("describe")]
    [InlineData("compare", "--model", "poisson", "std-1")]
    public void ACommandShowsThemEverywhere(string command, params string[] options)
    {
        using var scratch = new Scratch();
        scratch.Write("trades.csv", Trades);
        var run = Run.Hawkline([command, scratch["trades.csv"], "--json", "--report", scratch["r.html"], .. options]);
        Assert.All([run.Output, run.Error, File.ReadAllText(scratch["r.html"])], text => Check.Mentions(text, Skipped));
    }

    [Fact]
    public void AStudyShowsThem()
    {
        using var scratch = new Scratch();
        scratch.Write("trades.csv", Trades);
        scratch.Write("s.toml", "inputs = [\"trades.csv\"]\nmodels = [\"poisson\"]\n");
        var run = Run.Hawkline("study", "run", scratch["s.toml"], "--out", scratch["out"]);
        Check.Mentions(run.Error, Skipped);
        Assert.All(["out/results.csv", "out/report.html"], file => Check.Mentions(File.ReadAllText(scratch[file]), Skipped));
    }
}
