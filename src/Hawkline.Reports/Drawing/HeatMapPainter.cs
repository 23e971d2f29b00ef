using System.Globalization;
using Hawkline.Reports.Charts;
using Hawkline.Text;
using OxyPlot;

namespace Hawkline.Reports.Drawing;

/// <summary>
/// Draws a heat map as vector cells. Cells and labels shrink with their number, and labels are skipped only past about 110.
/// </summary>
internal sealed class HeatMapPainter
{
    private const int Shades = 64;
    private const double BarRoom = 84,
        SmallestLabel = 7;

    /// <summary>ColorBrewer's Blues and RdBu.</summary>
    private static readonly int[] Sequential = [0xF7FBFF, 0xC6DBEF, 0x6BAED6, 0x2171B5, 0x08306B],
        Diverging = [0x2166AC, 0x67A9CF, 0xD1E5F0, 0xF9F9F9, 0xFDDBC7, 0xEF8A62, 0xB2182B];

    private readonly HeatMap _map;
    private readonly Ruler _scale;
    private readonly string[] _rows,
        _columns;
    private readonly double _left,
        _cellWidth,
        _cellHeight,
        _labelSize,
        _angle,
        _below;

    public HeatMapPainter(HeatMap map, double width)
    {
        _map = map;
        double[] values = [.. map.Values.SelectMany(row => row).Where(double.IsFinite)];
        double limit = map.Limit ?? values.Select(Math.Abs).DefaultIfEmpty().Max();
        limit = limit > 0 && double.IsFinite(limit) ? limit : 1;
        _scale = new Ruler(Axis.Linear(map.Meaning), map.Diverging || values.Any(value => value < 0) ? -limit : 0, limit);

        int across = Math.Max(1, map.Columns.Labels.Count),
            down = Math.Max(1, map.Rows.Labels.Count);
        _labelSize = Math.Clamp(Math.Min((width - BarRoom - 70) / across, 900.0 / down) - 1, SmallestLabel, RulerAxis.LabelSize);
        _rows = [.. map.Rows.Labels.Select(label => SvgCanvas.Fit(label, 0.28 * width, _labelSize))];
        _columns = [.. map.Columns.Labels.Select(label => SvgCanvas.Fit(label, 150, _labelSize))];
        _left = 30 + Widest(_rows);
        _cellWidth = Math.Clamp((width - _left - BarRoom) / across, 0.5, 84);
        _cellHeight = Math.Min(
            Math.Clamp(_cellWidth, 18, across == down ? Math.Clamp(280.0 / down, 42, 84) : Math.Clamp(280.0 / down, 26, 56)),
            Math.Max(_cellWidth, 900.0 / down)
        );
        (_cellWidth, _cellHeight) =
            across == down ? (Math.Min(_cellWidth, 1.15 * _cellHeight), Math.Min(_cellHeight, _cellWidth)) : (_cellWidth, _cellHeight);
        _angle =
            Widest(_columns) + 4 <= _cellWidth ? 0
            : _cellWidth >= 20 && 0.7 * Widest(_columns) < _left ? -45
            : -90;
        _below = 42 + (_angle == 0 ? 0 : Widest(_columns) * (_angle == -45 ? 0.7 : 1) - 6);
    }

    public double Width => _left + (_cellWidth * _columns.Length) + BarRoom;

    public double Height => Top + Math.Max(_cellHeight * _rows.Length, 70) + _below + 4;

    private double Top => _map.Title.Length > 0 ? 26 : 10;

    public void Draw(SvgCanvas canvas, double x, double y)
    {
        var area = new OxyRect(x + _left, y + Top, _cellWidth * _columns.Length, _cellHeight * _rows.Length);
        (int Row, int Column)[] cells = [.. _rows.SelectMany((_, row) => _columns.Select((_, column) => (row, column)))];
        double gap = Math.Min(_cellWidth, _cellHeight) > 14 ? 1 : 0;
        foreach ((int row, int column) in cells.OrderBy(cell => Colour(_map.Values[cell.Row][cell.Column])))
        {
            canvas.Fill(
                new OxyRect(area.Left + (column * _cellWidth), area.Top + (row * _cellHeight), _cellWidth - gap, _cellHeight - gap),
                SvgCanvas.Colour(Colour(_map.Values[row][column]))
            );
        }

        DrawNumbers(canvas, area, cells);
        for (int row = 0; row < _rows.Length; row += Stride(_cellHeight))
        {
            canvas.Label(area.Left - 5, area.Top + ((row + 0.5) * _cellHeight), _rows[row], HorizontalAlignment.Right, _labelSize);
        }

        HorizontalAlignment side = _angle == 0 ? HorizontalAlignment.Center : HorizontalAlignment.Right;
        for (int at = 0; at < _columns.Length; at += Stride(_cellWidth))
        {
            canvas.Label(
                area.Left + ((at + 0.5) * _cellWidth),
                area.Bottom + (_angle == 0 ? 10 : 5),
                _columns[at],
                side,
                _labelSize,
                _angle
            );
        }

        ChartPainter.Heading(canvas, area.Left, y + 12, _map.Title, area.Width + BarRoom);
        ChartPainter.AxisTitle(canvas, area.Center.X, area.Bottom + _below - 13, _map.Columns.Title, area.Width + 80, 0);
        ChartPainter.AxisTitle(canvas, x + 11, area.Center.Y, _map.Rows.Title, area.Height + 40, -90);
        DrawBar(canvas, new OxyRect(area.Right + 10, area.Top, 10, Math.Clamp(area.Height, 70, 300)));
    }

    private double Widest(string[] labels) => labels.Select(label => SvgCanvas.Width(label, _labelSize)).DefaultIfEmpty().Max();

    private int Stride(double cell) => (int)Math.Ceiling(_labelSize / cell);

    private int Colour(double value) =>
        double.IsNaN(value)
            ? 0xD4D4D4
            : Ink.Blend(
                _scale.Low < 0 ? Diverging : Sequential,
                Math.Round(Shades * (value - _scale.Low) / (_scale.High - _scale.Low)) / Shades
            );

    private void DrawNumbers(SvgCanvas canvas, OxyRect area, (int Row, int Column)[] cells)
    {
        int decimals = Math.Max(
            0,
            (_cellWidth > 44 || (_cellWidth > 24 && _scale is { Low: 0, High: > 1.001 and < 100 }) ? 2 : 1)
                - (int)Math.Floor(Math.Log10(Math.Min(_scale.High, 1e9) * 0.999))
        );
        decimals = _cellWidth > 50 && _scale.High < 100 && _map.Limit is not null ? Math.Max(2, decimals) : decimals;
        string Number(double value) =>
            double.IsNaN(value) ? ""
            : decimals > 5 || Math.Abs(value) >= 1e7 ? value.ToString("0.#e0", CultureInfo.InvariantCulture)
            : Math.Round(value, decimals) == 0 ? "0"
            : Words.Fixed(value, decimals).Replace('-', '−');
        string[] texts = [.. cells.Select(cell => _map.Text?.Invoke(cell.Row, cell.Column) ?? Number(_map.Values[cell.Row][cell.Column]))];
        double widest = texts.Select(text => SvgCanvas.Width(text, 1)).DefaultIfEmpty().Max();
        double size = Math.Floor(Math.Min(SvgCanvas.FontSize, Math.Min((_cellWidth - 4) / widest, _cellHeight - 4)));
        for (int at = 0; at < cells.Length && size >= 8; at++)
        {
            OxyColor behind = SvgCanvas.Colour(Colour(_map.Values[cells[at].Row][cells[at].Column]));
            canvas.DrawText(
                new ScreenPoint(area.Left + ((cells[at].Column + 0.5) * _cellWidth), area.Top + ((cells[at].Row + 0.5) * _cellHeight)),
                texts[at],
                (0.3 * behind.R) + (0.59 * behind.G) + (0.11 * behind.B) < 145 ? OxyColors.White : SvgCanvas.TextColour,
                null,
                size,
                FontWeights.Normal,
                0,
                HorizontalAlignment.Center,
                VerticalAlignment.Middle,
                null
            );
        }
    }

    private void DrawBar(SvgCanvas canvas, OxyRect bar)
    {
        const int Slices = 32;
        for (int slice = 0; slice < Slices; slice++)
        {
            canvas.Fill(
                new OxyRect(bar.Left, bar.Top + (slice * bar.Height / Slices), bar.Width, (bar.Height / Slices) + 0.3),
                SvgCanvas.Colour(Colour(double.Lerp(_scale.High, _scale.Low, (slice + 0.5) / Slices)))
            );
        }

        (double Place, string Label)[] ticks = _scale.Ticks(bar.Height, 22);
        foreach ((double place, string label) in ticks)
        {
            double height = bar.Bottom - (bar.Height * (place - _scale.Low) / (_scale.High - _scale.Low));
            canvas.Label(bar.Right + 4, height, label, HorizontalAlignment.Left, 10);
        }

        double labels = ticks.Select(tick => SvgCanvas.Width(tick.Label, 10)).DefaultIfEmpty().Max();
        ChartPainter.AxisTitle(canvas, bar.Right + Math.Min(labels + 16, 56), bar.Center.Y, _map.Meaning, bar.Height + (2 * Top), -90);
    }
}
