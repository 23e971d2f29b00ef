using Hawkline.Reports.Charts;

namespace Hawkline.Reports.Drawing;

/// <summary>A chart that is ready to draw: its ranges are settled, and its marks are coloured and thinned.</summary>
internal sealed record Plot(Chart Chart, Ruler X, Ruler Y, IReadOnlyList<Mark> Marks)
{
    private const int FewestRows = 12;

    public Ruler Bottom => Chart.Sideways ? Y : X;

    public Ruler Side => Chart.Sideways ? X : Y;

    /// <summary>The figure's charts, with about <paramref name="rows"/> rows of numbers among them all.</summary>
    public static Plot[] Of(Figure figure, int rows)
    {
        Chart[] charts = [.. figure.Panels.OfType<Chart>()];
        Mark[] all = [.. charts.SelectMany(chart => chart.Marks)];
        List<string> names = [.. all.Where(mark => mark.Ink.Rgb is null).Select(mark => mark.Name).Distinct()];
        int most = Share(all, rows);
        Ruler? sharedX = figure.SharedX && charts.Length > 0 ? Across(charts[0].X, all) : null;
        Ruler? sharedY = figure.SharedY && charts.Length > 0 ? Up(charts[0].Y, all) : null;
        return Array.ConvertAll(charts, chart =>
        {
            Ruler x = (sharedX ?? Across(chart.X, chart.Marks)) with { Axis = chart.X },
                y = (sharedY ?? Up(chart.Y, chart.Marks)) with { Axis = chart.Y };
            Mark Ready(Mark mark) => Decimation.Thin(mark, x, y, most) with { Ink = mark.Ink.Or(names.IndexOf(mark.Name)) };
            return new Plot(chart, x, y, [.. chart.Marks.Select(Ready)]);
        });
    }

    /// <summary>The most rows for one mark. What short marks do not need goes to the long ones.</summary>
    private static int Share(Mark[] marks, int rows)
    {
        int left = marks.Length;
        foreach (int length in marks.Select(mark => mark.X.Length).Order().TakeWhile(length => length <= rows / left))
        {
            (rows, left) = (rows - length, left - 1);
        }

        return left == 0 ? int.MaxValue : Math.Max(FewestRows, rows / left);
    }

    private static Ruler Across(Axis axis, IReadOnlyList<Mark> marks) =>
        Ruler.Around(
            axis,
            marks.SelectMany(mark => mark.X.Concat(mark.XEnd)),
            marks.Any(mark => mark.Kind is MarkKind.Points or MarkKind.ErrorBars or MarkKind.Bars or MarkKind.Upright) ? 0.03 : 0,
            standing: false
        );

    private static Ruler Up(Axis axis, IReadOnlyList<Mark> marks) =>
        Ruler.Around(
            axis,
            marks.SelectMany(mark => mark.Y.Concat(mark.Low).Concat(mark.High)),
            0.05,
            marks.Any(mark => mark.Kind is MarkKind.Bars or MarkKind.Histogram)
        );
}
