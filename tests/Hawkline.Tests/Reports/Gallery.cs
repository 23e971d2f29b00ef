using Hawkline.Numerics;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;

namespace Hawkline.Tests.Reports;

/// <summary>A report with every kind of mark and axis, and with data that has nothing to draw.</summary>
internal static class Gallery
{
    public static Report Make(string label)
    {
        var report = new Report(label);
        report.Finding(label);
        report.Warn(label);
        report.AddFacts((label, label));
        report.Section(label);
        report.Paragraph(label);
        report.Table(
            label,
            [label + ">", "n>"],
            [
                [label, "1"],
                ["b", "2,000"],
            ]
        );
        report.Add(new Figure("marks", label, label, Marks(label)));
        report.Add(new Figure("odd", "Odd data", "", Odd()));
        report.Add(new Figure("maps", "Small maps", "", Map(2, label), Map(5, label)));
        report.Add(new Figure("maps", "Twelve types", "", Map(12, label), Map(12, label)));
        report.Add(new Figure(label, "A hundred types", "", Map(100, "type")));
        return report;
    }

    public static HeatMap Map(int size, string label)
    {
        string[] names = [.. Enumerable.Range(0, size).Select(at => at == 0 ? label : $"T{at}")];
        return new HeatMap(label, Axis.Categories("target", names), Axis.Categories("source", names), "weight", (row, column) =>
            size % 2 == 0 ? Math.Sin(row + (0.3 * column)) / (1 + Math.Abs(row - column)) : 0.1 * row * column
        );
    }

    private static Panel[] Marks(string label)
    {
        var random = new RandomStream(1);
        double[] lags = [.. Enumerable.Range(0, 61).Select(at => Math.Pow(10, (at / 8.0) - 6))],
            ten = Chart.Positions(10),
            noise = [.. Enumerable.Range(0, 5000).Select(_ => random.NextExponential())];
        Axis names = Axis.Categories("model", [label, "a rather long name", "c"]);
        return
        [
            new Chart(label, Axis.Lag("lag"), Axis.Log("rate (1/s)"))
                .Line(label, lags, lags.Select(lag => 1 / (lag + 1e-4)))
                .Band(label, lags, lags.Select(lag => 0.3 / (lag + 1e-4)), lags.Select(lag => 3 / (lag + 1e-4))),
            new Chart("Clock", Axis.Clock(), Axis.FromZero(label)).Steps(
                "b",
                Chart.Positions(11).Select(at => 34200 + (2340 * at)),
                noise[..10]
            ),
            new Chart("Dates", Axis.Dates(), Axis.Share("share")).Points(
                "c",
                noise.Select((_, at) => 738000 + (at / 20.0)),
                noise.Select(value => value / 10)
            ),
            new Chart("Bars", names, Axis.Linear("n")).Bars(label, [1, -2, 3]).Bars("b", [2, 1, 0.5]),
            new Chart("Boxes", names, Axis.Log("n")) { Sideways = true }
                .Boxes("b", [noise, noise[..9], []])
                .Level(1, "one"),
            new Chart("Histogram", Axis.Linear("x"), Axis.Linear("y"))
                .Histogram("b", Chart.Positions(11), noise[..10])
                .ErrorBars("c", ten, ten, ten.Select(at => at - 1), ten.Select(at => at + 1))
                .Diagonal()
                .Upright(3)
                .Rug(label, noise[..30]),
        ];
    }

    private static Panel[] Odd() =>
        [
            new Chart("Empty", Axis.Lag("x"), Axis.Log("y")).Line("a", [], []).Histogram("a", [], []),
            new Chart("One point", Axis.Dates(), Axis.Linear("y")).Line("a", [738000], [5]),
            new Chart("Nothing finite", Axis.Linear("x"), Axis.Log("y")).Line("a", [0, 1, 2], [double.NaN, 0, double.PositiveInfinity]),
            new Chart("Vast", Axis.Log("x"), Axis.Linear("y")).Line("a", [1e-200, 1e200], [-1e300, 1e300]),
            new Chart("Narrow", Axis.Linear("x"), Axis.Log("y")).Line("a", [34200.001, 34200.002], [1.1, 1.3]),
            new HeatMap("Blank", Axis.Categories("", ["a"]), Axis.Categories("", ["b", "c"]), "y", (_, at) => at == 0 ? 0 : double.NaN),
        ];
}
