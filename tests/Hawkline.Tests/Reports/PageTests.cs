using System.Globalization;
using System.Xml.Linq;
using Hawkline.Numerics;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Drawing;
using Hawkline.Reports.Output;
using Hawkline.Reports.Pages;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Reports;

public sealed class PageTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("<script>alert(\"&'\")</script>")]
    [InlineData("=x_{1}^{2}")]
    public void EveryFigureIsSavedAsValidSvgWithItsLabelsAsText(string label)
    {
        Save(Gallery.Make(label));

        string[] plots = Directory.GetFiles(_scratch["plots"], "*.svg");
        Assert.Equal(5, plots.Length);
        Assert.All(plots, path => Assert.DoesNotContain(XDocument.Load(path).Descendants(), node => node.Name.LocalName == "script"));
        Assert.All(plots, path => Assert.DoesNotContain("NaN", File.ReadAllText(path), StringComparison.Ordinal));
        Assert.Contains(XDocument.Load(_scratch["plots/marks.svg"]).Descendants(), node =>
            node.Name.LocalName == "text" && node.Value == label
        );
        Assert.DoesNotContain("<script>", File.ReadAllText(_scratch["page.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void NumbersKeepAClockTimeAndGuardFormulas()
    {
        Chart chart = new Chart("", Axis.Clock(), Axis.Linear("rate (1/s)"))
            .Line("=1+1", [34200.000125, 34201], [-0.5, double.NaN])
            .Level(1);

        Assert.Equal(
            "series,time of day (s),rate (1/s)\n'=1+1,34200.000125,-0.5\n'=1+1,34201,\n",
            DrawnFigure.Of(new Figure("a", "A", "", chart)).Csv
        );
    }

    [Fact]
    public void ThinningKeepsSpikesAndOutliers()
    {
        double[] x = Chart.Positions(200_000),
            y =

            [
                .. x.Select(at =>
                    at == 77_777 ? 50
                    : at == 123_456 ? -40
                    : Math.Sin(at)
                ),
            ];
        Chart chart = new Chart("", Axis.Linear("x"), Axis.Linear("y")).Line("line", x, y).Points("points", x, y).Steps("steps", x, y);

        string[] rows = DrawnFigure.Of(new Figure("a", "A", "", chart)).Csv.Split('\n');

        Assert.InRange(rows.Length, 1000, 1.5 * DrawnFigure.Finest);
        Assert.All(["line", "points", "steps"], name =>
            Assert.Equal(2, rows.Count(row => row == $"{name},77777,50" || row == $"{name},123456,-40"))
        );
    }

    [Fact]
    public void AHeavyPageStaysUnderTwoMegabytesWithAllItsFigures()
    {
        var random = new RandomStream(2);
        var report = new Report("Heavy");
        for (int figure = 0; figure < 8; figure++)
        {
            double[] x = Chart.Positions(8000);
            report.Add(
                new Figure(
                    "noise",
                    "Noise",
                    "",
                    new Chart("", Axis.Linear("x"), Axis.Linear("y")).Line("a", x, x.Select(_ => random.NextDouble()))
                )
            );
            report.Add(new Figure("map", "Map", "", Gallery.Map(figure < 4 ? 100 : 12, "a")));
        }

        Save(report);

        Assert.InRange(new FileInfo(_scratch["page.html"]).Length, 500_000, 2_000_000);
        Assert.Equal(16, File.ReadAllText(_scratch["page.html"]).AsSpan().Count("<svg "));
    }

    [Theory]
    [InlineData(AxisKind.Lag, -6, 0, "1 µs|1 ms|1 s")]
    [InlineData(AxisKind.Clock, 34200, 57600, "12:00|15:00")]
    [InlineData(AxisKind.Linear, -0.1, 0.11, "−0.1|0.0|0.1")]
    [InlineData(AxisKind.Share, 0, 1, "0%|50%|100%")]
    [InlineData(AxisKind.Log, -1, 1, "0.1|1|10")]
    public void TicksAreRoundAndCarryTheirUnits(object kind, double low, double high, string labels) =>
        Assert.Equal(
            labels,
            string.Join('|', new Ruler(new Axis((AxisKind)kind, ""), low, high).Ticks(100, 40).Select(tick => tick.Label))
        );

    [Fact]
    public void ABoxHasTheSamplesQuantiles()
    {
        Chart chart = new Chart("", Axis.Categories("x", ["a"]), Axis.Linear("y")).Boxes("", [Chart.Positions(101)]);

        string[] cells = DrawnFigure.Of(new Figure("a", "A", "", chart)).Csv.Split('\n')[1].Split(',');

        Assert.Equal([50, 5, 95, 25, 75], cells.Skip(1).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)));
    }

    private void Save(Report report) => new ReportFiles(_scratch["page.html"], _scratch["plots"], [], Check.Token).Save(report);
}
