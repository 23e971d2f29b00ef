using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Hawkline.Diagnostics;
using Hawkline.Events.Encodings;
using Hawkline.Models;
using Hawkline.Tests.Cli;
using Hawkline.Tests.Support;
using Hawkline.Text;

namespace Hawkline.Tests.Reports;

/// <summary>Pages and summaries name what they show: codes, clocks, ranges, and figures that are not known.</summary>
[Trait("Kind", "Tool")]
public sealed partial class WordingTests(ShortDay day) : IClassFixture<ShortDay>, IDisposable
{
    private readonly Scratch _scratch = new();

    [GeneratedRegex(@"as high at imbalance = (?<one>\S+) as at imbalance = (?<other>-?\d\.\d+)", RegexOptions.None, -1)]
    private static partial Regex Finding { get; }

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.NegativeInfinity)]
    public void NoFormatSpellsANumberThatIsNotFinite(double value)
    {
        Assert.All([Words.Short(value), Words.Fixed(value, 2), TimeText.Duration(value)], text => Assert.Equal("n/a", text));
        Assert.Equal("-", Words.Percent(value));
        Assert.Equal("not identified", new Band(0, value).Text(Words.Short));
    }

    [Theory]
    [InlineData("spread_s1 = -1.00", "spread up to 12 ticks")]
    [InlineData("1.20 at spread_s1 = 1.00. So", "1.20 at spread over 12 ticks. So")]
    [InlineData("imbalance = 0.500, spread_s2 = -1", "imbalance = 0.500, spread of 1 tick")]
    [InlineData("kind*spread_s1 = T+*1", "kind = T+, spread over 12 ticks")]
    [InlineData("spread_s3 = -0.333", "spread of 2 ticks")]
    [InlineData("spread_s3 = 1.00", "commonest spread (1 tick)")]
    [InlineData("spread_s1 high", "spread over 12 ticks")]
    [InlineData("spread_s1 = 0.250, my_spread_s1 = 1", "spread_s1 = 0.250, my_spread_s1 = 1")]
    public void CodesBecomeWords(string text, string expected)
    {
        var codes = new CodeWords([
            new ThresholdEncoding("spread_s1", "spread", 12),
            new FrequencyEncoding("spread_s3", "spread", [1, 2, 3], [1, -1.0 / 3, -1]),
        ]);

        Assert.Equal(expected, codes.Reword(text));
    }

    [Theory]
    [InlineData("msd-I-S1-1")]
    [InlineData("ksd-S1-1")]
    public void PagesAndTextHaveWordsAndJsonKeepsTheCodes(string spec)
    {
        (string fit, string page) = Show("fit", day.Files["day"], "--model", spec, "--search", "local", "--out", _scratch["m.json"]);
        string[] score = ["score", _scratch["m.json"], day.Files["day"]];

        Assert.All([fit, page, Run.Hawkline(score).Output], shown =>
        {
            Check.Mentions(shown, "spread over 1 tick", "settled exogenous share", "(America/New_York)");
            Assert.DoesNotMatch(@"spread_s1 = |\b(in|to) -1\b", shown);
        });
        Check.Mentions(Run.Json(score)["endogeneity"].ToJsonString(), "spread_s1 = -1");
    }

    [Fact]
    public void AFindingAndItsTableGiveOneRangeAndOneEffect()
    {
        (string text, string page) = Show("fit", day.Files["day"], "--model", "msd-I-0");

        string[] row = text.Split('\n').First(line => line.Contains(" imbalance  ", StringComparison.Ordinal)).Split(' ');
        Match finding = Finding.Match(page);
        Assert.Contains(finding.Groups["one"].Value, row);
        Assert.Contains(finding.Groups["other"].Value, row);
    }

    [Theory]
    [InlineData("2024-01-02T09:30:{0:00}Z", null, "UTC")]
    [InlineData("2024-01-02T09:30:{0:00}-03:30", null, "UTC-03:30")]
    [InlineData("2024-01-02T09:30:{0:00}Z", "Asia/Tokyo", "Asia/Tokyo")]
    [InlineData("2024-01-02 09:30:{0:00}", null, "the file's own clock")]
    public void AClockIsLabelledWithItsZone(string stamp, string? zone, string label)
    {
        string data = Table("time", second => string.Format(CultureInfo.InvariantCulture, stamp, second));

        Check.Mentions(Show(["describe", data, .. zone is null ? [] : new[] { "--time-zone", zone }]).Page, $"time of day ({label})");
        Check.Mentions(File.ReadLines(_scratch["plots/rate.csv"]).First(), "time of day (s)");
    }

    [Theory]
    [InlineData("1", false)]
    [InlineData("2+", true)]
    public void OnlyAStateThatChangesIsDrawn(string later, bool drawn)
    {
        string data = Table("time,spread_state", row => $"{Words.Exact(Math.Sqrt(row))},{(row < 30 ? "1" : later)}");

        string[] pages = [Show("describe", data).Page, Show("fit", data, "--model", "ksd-S-1").Page];

        Assert.All(pages, page => Assert.Equal(!drawn, page.Contains("spread_state never changes", StringComparison.Ordinal)));
        Assert.All(["states-spread-state", "transitions", "qq-total", "endogeneity", "branching-by-state"], figure =>
            Assert.Equal(drawn, File.Exists(_scratch[$"plots/{figure}.svg"]))
        );
    }

    private string Table(string header, Func<int, string> row) =>
        _scratch.Write("a.csv", string.Join('\n', Enumerable.Range(0, 60).Select(row).Prepend(header)));

    private (string Text, string Page) Show(params string[] arguments)
    {
        Run run = Run.Hawkline([.. arguments, "--report", _scratch["a.html"], "--plots", _scratch["plots"]]);
        Assert.True(run.Code == 0, run.Error);
        return (run.Output, WebUtility.HtmlDecode(File.ReadAllText(_scratch["a.html"])));
    }
}
