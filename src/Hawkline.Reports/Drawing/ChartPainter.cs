using Hawkline.Reports.Charts;
using OxyPlot;
using OxyPlot.Axes;

namespace Hawkline.Reports.Drawing;

/// <summary>Lays out one chart in a cell of a figure, and has OxyPlot draw it.</summary>
internal sealed class ChartPainter
{
    private const double RightMargin = 22,
        LongestLabel = 130,
        CategoryRow = 13;

    private readonly Plot _plot;
    private readonly double _width,
        _plotHeight;
    private readonly (double Place, string Label)[] _side,
        _bottom;
    private readonly bool _slanted;

    public ChartPainter(Plot plot, double width, double? height)
    {
        (_plot, _width) = (plot, width);
        int rows = plot.Side.Axis.Labels.Count;
        _plotHeight = height is { } set ? Math.Max(40, set - 66) : Math.Max(Math.Clamp(0.56 * width, 125, 270), Math.Min(rows * 17, 1400));
        _side = Fitted(plot.Side, plot.Side.Ticks(_plotHeight, rows > 0 ? CategoryRow : 28), 0.4 * width);
        Left = 32 + _side.Select(tick => Width(tick.Label)).DefaultIfEmpty().Max();

        double length = width - Left - RightMargin;
        IReadOnlyList<string> names = plot.Bottom.Axis.Labels;
        _slanted = names.Any(name => Width(name) + 5 > length / names.Count);
        _bottom = Fitted(
            plot.Bottom,
            plot.Bottom.Ticks(
                length,
                names.Count == 0 ? Math.Clamp(length / 6, 32, 60)
                    : _slanted ? 15
                    : 1
            ),
            _slanted ? LongestLabel : length
        );
        for (double spacing = 42; names.Count == 0 && spacing < 200 && Crowded(length); spacing += 10)
        {
            _bottom = plot.Bottom.Ticks(length, spacing);
        }

        // A wide label at the very end would run into the next panel, or off the figure.
        double Right((double Place, string Label) tick) =>
            (length * (tick.Place - plot.Bottom.Low) / (plot.Bottom.High - plot.Bottom.Low)) + (Width(tick.Label) / 2);
        _bottom = names.Count > 0 ? _bottom : Array.FindAll(_bottom, tick => Right(tick) <= length + RightMargin);
        Left = Math.Max(Left, _slanted && _bottom.Length > 0 ? (0.72 * Width(_bottom[0].Label)) - (length / names.Count / 2) : 0);
    }

    /// <summary>The room that the side's labels need.</summary>
    public double Left { get; }

    public double Height => Top + _plotHeight + Below;

    private double Top => _plot.Chart.Title.Length > 0 ? 24 : 10;

    private double Below =>
        (_plot.Bottom.Axis.Title.Length > 0 ? 46 : 30)
        + (_slanted ? 0.7 * _bottom.Select(tick => Width(tick.Label)).DefaultIfEmpty().Max() : 0);

    public void Draw(SvgCanvas canvas, double x, double y, double left)
    {
        var area = new OxyRect(x + left, y + Top, Math.Max(20, _width - left - RightMargin), _plotHeight);
        var model = new PlotModel
        {
            PlotMargins = new OxyThickness(left, Top, _width - left - area.Width, Below),
            Padding = new OxyThickness(0),
            PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
            PlotAreaBorderColor = RulerAxis.LineColour,
            TextColor = SvgCanvas.TextColour,
        };
        model.Axes.Add(new RulerAxis(_plot.Side, AxisPosition.Left, _side, area.Height));
        model.Axes.Add(new RulerAxis(_plot.Bottom, AxisPosition.Bottom, _bottom, area.Width) { Angle = _slanted ? -45 : 0 });
        new MarkPainter(_plot, model).AddAll();
        ((IPlotModel)model).Update(updateData: true);
        ((IPlotModel)model).Render(canvas, new OxyRect(x, y, _width, Height));
        if (model.GetLastPlotException() is { } fault)
        {
            throw new InvalidOperationException($"The chart '{_plot.Chart.Title}' could not be drawn: {fault.Message}", fault);
        }

        Heading(canvas, area.Left, y + 11, _plot.Chart.Title, area.Width + RightMargin);
        AxisTitle(canvas, area.Center.X, y + Height - 16, _plot.Bottom.Axis.FullTitle, area.Width + (2 * RightMargin), 0);
        AxisTitle(canvas, x + 11, area.Center.Y, _plot.Side.Axis.FullTitle, area.Height + 50, -90);
    }

    public static void Heading(SvgCanvas canvas, double x, double y, string title, double room) =>
        canvas.DrawText(
            new ScreenPoint(x, y),
            SvgCanvas.Fit(title, room / 1.06),
            SvgCanvas.TextColour,
            null,
            SvgCanvas.FontSize,
            FontWeights.Bold,
            0,
            HorizontalAlignment.Left,
            VerticalAlignment.Middle,
            null
        );

    /// <summary>A long title shrinks before it is cut.</summary>
    public static void AxisTitle(SvgCanvas canvas, double x, double y, string title, double room, double angle)
    {
        double size = Math.Clamp(SvgCanvas.FontSize * room / Math.Max(1, SvgCanvas.Width(title)), 9, SvgCanvas.FontSize);
        canvas.Label(x, y, SvgCanvas.Fit(title, room + 1, size), HorizontalAlignment.Center, size, angle);
    }

    private static double Width(string label) =>
        SvgCanvas.Width(label, RulerAxis.LabelSize) - (label.Contains("10^{", StringComparison.Ordinal) ? 20 : 0);

    private static (double, string)[] Fitted(Ruler ruler, (double Place, string Label)[] ticks, double room) =>
        ruler.Axis.Kind == AxisKind.Categories
            ? [.. ticks.Select(tick => (tick.Place, SvgCanvas.Fit(tick.Label, room, RulerAxis.LabelSize)))]
            : ticks;

    private bool Crowded(double length) =>
        _bottom
            .Zip(_bottom.Skip(1))
            .Any(pair =>
                (pair.Second.Place - pair.First.Place) * length / (_plot.Bottom.High - _plot.Bottom.Low)
                < ((Width(pair.First.Label) + Width(pair.Second.Label)) / 2) + 10
            );
}
