using Hawkline.Reports.Charts;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;

namespace Hawkline.Reports.Drawing;

/// <summary>Turns a chart's marks into OxyPlot's lines, dots and polygons.</summary>
internal sealed class MarkPainter(Plot plot, PlotModel model)
{
    private static readonly DataPoint Gap = DataPoint.Undefined;

    public static OxyColor Stroke(Ink ink) => SvgCanvas.Colour(ink.Rgb ?? 0, ink.Faint ? 0.35 : 1);

    public static OxyColor Fill(Mark mark) =>
        SvgCanvas.Colour(
            mark.Ink.Rgb ?? 0,
            (mark.Ink.Faint ? 0.5 : 1)
                * mark.Kind switch
                {
                    MarkKind.Band => 0.22,
                    MarkKind.Boxes => 0.35,
                    MarkKind.Histogram => 0.65,
                    _ => 1,
                }
        );

    public void AddAll()
    {
        bool Beside(Mark mark) =>
            mark.Kind is MarkKind.Bars or MarkKind.Boxes || (mark.Kind == MarkKind.ErrorBars && plot.X.Axis.Kind == AxisKind.Categories);
        List<string> slots = [.. plot.Marks.Where(Beside).Select(mark => mark.Name).Distinct()];
        double slot = 0.76 / Math.Max(1, slots.Count);
        foreach (Mark mark in plot.Marks.OrderBy(mark => !mark.IsReference))
        {
            double shift = Beside(mark) ? (slots.IndexOf(mark.Name) - ((slots.Count - 1) / 2.0)) * slot : 0;
            Add(
                mark,
                [.. mark.X.Select(value => plot.X.Axis.Place(value) + shift)],
                Array.ConvertAll(mark.Y, plot.Y.Axis.Place),
                0.46 * slot
            );
        }
    }

    private void Add(Mark mark, double[] x, double[] y, double half)
    {
        IEnumerable<int> rows = Enumerable.Range(0, x.Length);
        double[] low = Array.ConvertAll(mark.Low, Floored),
            high = Array.ConvertAll(mark.High, Floored);
        switch (mark.Kind)
        {
            case MarkKind.Line:
                Line(mark, rows.Select(row => At(x[row], y[row])));
                Dots(mark, rows.Where(row => Alone(y, row)).Select(row => At(x[row], y[row])), 2);
                break;
            case MarkKind.Steps:
                Line(mark, rows.SelectMany(row => (DataPoint[])[At(x[row], y[row]), At(x[Math.Min(row + 1, x.Length - 1)], y[row])]));
                break;
            case MarkKind.Points or MarkKind.ErrorBars:
                Line(mark, low.SelectMany((_, row) => (DataPoint[])[At(x[row], low[row]), At(x[row], high[row]), Gap]), 1.1);
                Dots(
                    mark,
                    rows.Select(row => At(x[row], y[row])),
                    plot.Marks.Any(each => each.Kind == mark.Kind && each.X.Length > 60) ? 1.7 : 2.6
                );
                break;
            case MarkKind.Band:
                Band(mark, x, low, high);
                break;
            case MarkKind.Bars:
                Rectangles(mark, rows.Select(row => (x[row] - half, x[row] + half, Floored(0), y[row])));
                break;
            case MarkKind.Histogram:
                Rectangles(mark, rows.Select(row => (x[row], plot.X.Axis.Place(mark.XEnd[row]), Floored(0), y[row])));
                break;
            case MarkKind.Boxes:
                Boxes(mark, x, y, Math.Min(half, 0.25));
                break;
            case MarkKind.Rug:
                double top = double.Lerp(plot.Y.Low, plot.Y.High, 0.05);
                Line(mark, x.SelectMany(place => (DataPoint[])[At(place, plot.Y.Low), At(place, top), Gap]), 1);
                break;
            default:
                Line(mark, Reference(mark.Kind, x, y), 1);
                break;
        }
    }

    private static bool Alone(double[] y, int row) =>
        (row == 0 || double.IsNaN(y[row - 1])) && (row == y.Length - 1 || double.IsNaN(y[row + 1]));

    private DataPoint[] Reference(MarkKind kind, double[] x, double[] y) =>
        kind switch
        {
            MarkKind.Level => [At(plot.X.Low, y[0]), At(plot.X.High, y[0])],
            MarkKind.Upright => [At(x[0], plot.Y.Low), At(x[0], plot.Y.High)],
            _ => [At(plot.X.Low, plot.X.Low), At(plot.X.High, plot.X.High)],
        };

    private DataPoint At(double x, double y) => plot.Chart.Sideways ? new DataPoint(y, x) : new DataPoint(x, y);

    /// <summary>An interval that reaches zero on a log axis, or infinity on any, runs to the edge.</summary>
    private double Floored(double value) =>
        double.IsPositiveInfinity(value) ? plot.Y.High
        : double.IsNegativeInfinity(value) || (plot.Y.Axis.IsLog && value <= 0) ? plot.Y.Low
        : plot.Y.Axis.Place(value);

    private void Line(Mark mark, IEnumerable<DataPoint> points, double thickness = 1.7)
    {
        var series = new LineSeries
        {
            Color = Stroke(mark.Ink),
            StrokeThickness = mark.Ink.Faint ? 0.8 : Math.Min(thickness, mark.X.Length > 400 && !plot.X.Axis.IsLog ? 1 : 2),
            LineStyle = mark.Ink.Dashed ? LineStyle.Dash : LineStyle.Solid,
            MinimumSegmentLength = 0.3,
        };
        series.Points.AddRange(points);
        AddSeries(series, series.Points.Exists(point => point.IsDefined()));
    }

    private void Dots(Mark mark, IEnumerable<DataPoint> points, double radius)
    {
        var series = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerFill = Stroke(mark.Ink),
            MarkerSize = radius,
        };
        series.Points.AddRange(points.Where(point => point.IsDefined()).Select(point => new ScatterPoint(point.X, point.Y)));
        AddSeries(series, series.Points.Count > 0);
    }

    private void AddSeries(Series series, bool filled)
    {
        if (filled)
        {
            model.Series.Add(series);
        }
    }

    private void Polygon(Mark mark, DataPoint[] corners)
    {
        if (corners.Length > 2 && corners.All(corner => corner.IsDefined()))
        {
            var shape = new PolygonAnnotation
            {
                Fill = Fill(mark),
                StrokeThickness = 0,
                Layer = AnnotationLayer.BelowSeries,
                MinimumSegmentLength = 0,
            };
            shape.Points.AddRange(corners);
            model.Annotations.Add(shape);
        }
    }

    private void Rectangles(Mark mark, IEnumerable<(double From, double To, double Low, double High)> boxes)
    {
        foreach ((double from, double to, double low, double high) in boxes)
        {
            Polygon(mark, [At(from, low), At(from, high), At(to, high), At(to, low)]);
        }
    }

    private void Band(Mark mark, double[] x, double[] low, double[] high)
    {
        for (int first = 0; first < x.Length; first++)
        {
            int[] run = [.. Enumerable.Range(first, x.Length - first).TakeWhile(row => !double.IsNaN(x[row] + low[row] + high[row]))];
            Polygon(mark, [.. run.Select(row => At(x[row], high[row])), .. Enumerable.Reverse(run).Select(row => At(x[row], low[row]))]);
            first += run.Length;
        }
    }

    private void Boxes(Mark mark, double[] x, double[] median, double half)
    {
        (double[] lower, double[] upper) = (Array.ConvertAll(mark.LowerQuartile, Floored), Array.ConvertAll(mark.UpperQuartile, Floored));
        Rectangles(mark, x.Select((place, row) => (place - half, place + half, lower[row], upper[row])));
        Line(mark, x.SelectMany((place, row) => (DataPoint[])[At(place, Floored(mark.Low[row])), At(place, lower[row]), Gap]), 1.1);
        Line(mark, x.SelectMany((place, row) => (DataPoint[])[At(place, Floored(mark.High[row])), At(place, upper[row]), Gap]), 1.1);
        Line(mark, x.SelectMany((place, row) => (DataPoint[])[At(place - half, median[row]), At(place + half, median[row]), Gap]), 2);
    }
}
