using Hawkline.Reports.Charts;
using OxyPlot;

namespace Hawkline.Reports.Drawing;

/// <summary>Sets a figure's panels in a grid under one legend, as SVG.</summary>
internal static class FigurePainter
{
    private const double PageWidth = 960,
        LoneWidth = 620,
        LegendRow = 18;

    private const int MostInLegend = 48;

    /// <summary>The id keeps the figure's clip paths apart from those of others on a page.</summary>
    public static string Draw(Figure figure, Plot[] plots, string id)
    {
        int columns = Math.Max(1, figure.Columns ?? Columns(figure));
        bool lone = figure is { Columns: null, Panels: [Chart { X.Labels.Count: <= 12 } or Chart { Sideways: true }] };
        double cell = lone ? LoneWidth : PageWidth / columns;
        Dictionary<Panel, ChartPainter> charts = plots.ToDictionary(
            Panel (plot) => plot.Chart,
            plot => new ChartPainter(plot, cell, figure.PanelHeight)
        );
        Dictionary<Panel, HeatMapPainter> maps = figure
            .Panels.OfType<HeatMap>()
            .ToDictionary(Panel (map) => map, map => new HeatMapPainter(map, cell));
        cell = charts.Count == 0 && maps.Count > 0 ? Math.Min(cell, maps.Values.Max(map => map.Width) + 24) : cell;

        var canvas = new SvgCanvas(id);
        double width = cell * Math.Clamp(figure.Panels.Count, 1, columns);
        double[] lefts = new double[columns];
        foreach ((int at, Panel panel) in figure.Panels.Index().Where(each => each.Item is Chart))
        {
            lefts[at % columns] = Math.Max(lefts[at % columns], charts[panel].Left);
        }

        double y = Legend(canvas, figure.LegendTitle, plots, Math.Min(lefts[0], 60), width);
        foreach (Panel[] row in figure.Panels.Chunk(columns))
        {
            foreach ((int at, Panel panel) in row.Index())
            {
                charts.GetValueOrDefault(panel)?.Draw(canvas, at * cell, y, lefts[at]);
                maps.GetValueOrDefault(panel)?.Draw(canvas, at * cell, y);
            }

            y += row.Max(panel => panel is Chart ? charts[panel].Height : maps[panel].Height);
        }

        return canvas.Finish(figure.Title, width, y);
    }

    private static int Columns(Figure figure)
    {
        int count = figure.Panels.Count;
        int cells = figure.Panels.OfType<HeatMap>().Select(map => map.Columns.Labels.Count).DefaultIfEmpty().Max();
        int most = cells switch
        {
            > 12 => 1,
            > 5 => 2,
            > 2 => 3,
            _ => 4,
        };
        return Math.Min(
            most,
            count switch
            {
                <= 3 => count,
                4 => 2,
                5 or 6 or 9 => 3,
                _ => 4,
            }
        );
    }

    /// <summary>Returns its height. A name that has several marks, such as a line and its band, shows them all in one key.</summary>
    private static double Legend(SvgCanvas canvas, string title, Plot[] plots, double left, double width)
    {
        IGrouping<string, Mark>[] keys =
        [
            .. plots.SelectMany(plot => plot.Marks).Where(mark => mark.Name.Length > 0).GroupBy(mark => mark.Name),
        ];
        (double x, double y) = (left, 11);
        if (keys.Length > 0 && title.Length > 0)
        {
            string heading = SvgCanvas.Fit(title, width / 2) + ":";
            canvas.Label(x, y, heading, HorizontalAlignment.Left);
            x += SvgCanvas.Width(heading) + 14;
        }

        foreach (IGrouping<string, Mark> key in keys.Take(MostInLegend))
        {
            string label = SvgCanvas.Fit(key.Key, width - left - 40);
            (x, y) = x > left && x + 26 + SvgCanvas.Width(label) > width ? (left, y + LegendRow) : (x, y);
            foreach (Mark mark in key.DistinctBy(mark => mark.Kind))
            {
                Key(canvas, mark, x, y);
            }

            canvas.Label(x + 26, y, label, HorizontalAlignment.Left);
            x += 46 + SvgCanvas.Width(label);
        }

        return keys.Length == 0 ? 0 : y + 13;
    }

    private static void Key(SvgCanvas canvas, Mark mark, double x, double y)
    {
        OxyColor colour = MarkPainter.Stroke(mark.Ink);
        switch (mark.Kind)
        {
            case MarkKind.Band or MarkKind.Bars or MarkKind.Histogram or MarkKind.Boxes:
                canvas.Fill(new OxyRect(x, y - 5, 21, 10), MarkPainter.Fill(mark));
                break;
            case MarkKind.Points or MarkKind.ErrorBars:
                canvas.DrawEllipse(new OxyRect(x + 8, y - 3, 6, 6), colour, colour, 0, EdgeRenderingMode.Automatic);
                break;
            default:
                ScreenPoint[] ends = mark.Kind == MarkKind.Rug ? [new(x + 11, y - 5), new(x + 11, y + 5)] : [new(x, y), new(x + 21, y)];
                double thickness = mark.IsReference || mark.Ink.Faint ? 1 : 2;
                canvas.DrawLine(ends, colour, thickness, EdgeRenderingMode.Automatic, mark.Ink.Dashed ? [] : null, LineJoin.Round);
                break;
        }
    }
}
