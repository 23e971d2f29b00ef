using System.Globalization;
using System.Text;
using OxyPlot;

namespace Hawkline.Reports.Drawing;

/// <summary>
/// What OxyPlot draws on. Its own SVG writer spends an element and a style on each shape, and reuses ids, so that figures could not share a
/// page. Here shapes of one style join one path, in relative steps of a tenth of a pixel.
/// </summary>
internal sealed class SvgCanvas(string id) : ClippingRenderContext
{
    public const double FontSize = 12;

    public static readonly OxyColor TextColour = Colour(0x222222);

    private readonly StringBuilder _svg = new();
    private string? _openStyle;
    private int _clips;

    public static OxyColor Colour(int rgb, double opacity = 1) =>
        OxyColor.FromArgb((byte)(255 * opacity), (byte)(rgb >> 16), (byte)(rgb >> 8), (byte)rgb);

    /// <summary>About the width in Helvetica. No font is read, so a machine without any draws the same figure.</summary>
    public static double Width(string text, double size = FontSize) =>
        size
        * text.Sum(letter =>
            letter switch
            {
                ' ' or '.' or ',' or ':' or ';' or 'i' or 'j' or 'l' or 'I' or 'f' or 't' or '/' or '\'' => 0.28,
                'r' or '(' or ')' or '-' => 0.34,
                'm' or 'w' or 'M' or 'W' or '%' => 0.86,
                >= 'A' and <= 'Z' => 0.69,
                >= '\u2190' and not '−' => 1,
                _ => 0.56,
            }
        );

    /// <summary>The text, with its middle cut out if it is too wide: labels tend to differ at their ends.</summary>
    public static string Fit(string text, double width, double size = FontSize)
    {
        string fitted = text;
        for (int keep = Math.Min(text.Length - 2, 200); keep > 1 && Width(fitted, size) > width; keep--)
        {
            fitted = $"{text[..((keep + 1) / 2)]}…{text[^(keep / 2)..]}";
        }

        return fitted;
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(Width(text, fontSize), 1.15 * fontSize);

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    )
    {
        if (stroke.IsVisible() && thickness > 0 && points.Count > 1)
        {
            Trace($"fill=\"none\"{Stroke(stroke, thickness)}{(dashArray is null ? "" : " stroke-dasharray=\"5 3\"")}", points);
        }
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    )
    {
        if (points.Count > 2 && (fill.IsVisible() || (stroke.IsVisible() && thickness > 0)))
        {
            string edges = edgeRenderingMode == EdgeRenderingMode.PreferSharpness ? " shape-rendering=\"crispEdges\"" : "";
            Trace(Paint("fill", fill) + Stroke(stroke, thickness) + edges, points);
            _svg.Append('z');
        }
    }

    /// <summary>A dot is a stroke of no length with round ends.</summary>
    public override void DrawEllipse(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        Trace($"fill=\"none\"{Stroke(fill, rect.Width)} stroke-linecap=\"round\"", [rect.Center]);
        _svg.Append("h.01");
    }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string? fontFamily,
        double fontSize,
        double fontWeight,
        double rotation,
        HorizontalAlignment horizontalAlignment,
        VerticalAlignment verticalAlignment,
        OxySize? maxSize
    )
    {
        if (string.IsNullOrEmpty(text))
        {
            return;
        }

        ClosePath();
        double drop = fontSize * (0.35 - (0.57 * (int)verticalAlignment));
        _svg.Append("<text x=\"").Append(Number(p.X)).Append("\" y=\"").Append(Number(p.Y + drop)).Append('"');
        _svg.Append(horizontalAlignment == HorizontalAlignment.Left ? " text-anchor=\"start\"" : "");
        _svg.Append(horizontalAlignment == HorizontalAlignment.Right ? " text-anchor=\"end\"" : "");
        _svg.Append(fontSize == FontSize ? "" : $" font-size=\"{Number(fontSize)}\"");
        _svg.Append(fontWeight > FontWeights.Normal ? " font-weight=\"bold\"" : "");
        _svg.Append(fill == TextColour ? "" : " " + Paint("fill", fill));
        _svg.Append(rotation == 0 ? "" : $" transform=\"rotate({Number(rotation)} {Number(p.X)} {Number(p.Y)})\"");
        _svg.Append('>').Append(Markup.Escape(text)).Append("</text>");
    }

    /// <summary>Text that is centred on the point's height.</summary>
    public void Label(double x, double y, string text, HorizontalAlignment side, double size = FontSize, double angle = 0) =>
        DrawText(new ScreenPoint(x, y), text, TextColour, null, size, FontWeights.Normal, angle, side, VerticalAlignment.Middle, null);

    public void Fill(OxyRect area, OxyColor colour) =>
        DrawRectangle(area, colour, OxyColors.Undefined, 0, EdgeRenderingMode.PreferSharpness);

    /// <summary>A complete SVG element, fit for a file or a page.</summary>
    public string Finish(string title, double width, double height)
    {
        ClosePath();
        (string wide, string high) = (Number(Math.Ceiling(width)), Number(Math.Ceiling(height)));
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{wide}\" height=\"{high}\" viewBox=\"0 0 {wide} {high}\" role=\"img\" "
            + $"font-family=\"Helvetica,Arial,sans-serif\" font-size=\"{Number(FontSize)}\" text-anchor=\"middle\" fill=\"#222\" "
            + $"stroke-linejoin=\"round\"><title>{Markup.Escape(title)}</title>"
            + $"<rect width=\"{wide}\" height=\"{high}\" fill=\"#fff\"/>{_svg}</svg>";
    }

    protected override void SetClip(OxyRect clippingRectangle)
    {
        ClosePath();
        string name = $"{id}.{Number(++_clips)}";
        OxyRect area = clippingRectangle;
        _svg.Append("<clipPath id=\"").Append(name).Append("\"><rect x=\"").Append(Number(area.Left)).Append("\" y=\"");
        _svg.Append(Number(area.Top)).Append("\" width=\"").Append(Number(area.Width)).Append("\" height=\"").Append(Number(area.Height));
        _svg.Append("\"/></clipPath><g clip-path=\"url(#").Append(name).Append(")\">");
    }

    protected override void ResetClip()
    {
        ClosePath();
        _svg.Append("</g>");
    }

    private static string Number(double value) => (Math.Round(value, 1) + 0.0).ToString("0.#", CultureInfo.InvariantCulture);

    private static string Paint(string part, OxyColor colour) =>
        colour.IsInvisible()
            ? $"{part}=\"none\""
            : string.Create(CultureInfo.InvariantCulture, $"{part}=\"#{colour.R:x2}{colour.G:x2}{colour.B:x2}\"")
                + (colour.A == 255 ? "" : string.Create(CultureInfo.InvariantCulture, $" {part}-opacity=\"{colour.A / 255.0:0.##}\""));

    private static string Stroke(OxyColor colour, double thickness) =>
        colour.IsVisible() && thickness > 0 ? $" {Paint("stroke", colour)} stroke-width=\"{Number(thickness)}\"" : "";

    private void Trace(string style, IList<ScreenPoint> points)
    {
        if (style != _openStyle)
        {
            ClosePath();
            _svg.Append("<path ").Append(style).Append(" d=\"");
            _openStyle = style;
        }

        static double Snap(double value) => Math.Round(Math.Clamp(value, -1e6, 1e6), 1);
        (double x, double y) = (Snap(points[0].X), Snap(points[0].Y));
        _svg.Append('M').Append(Number(x)).Append(' ').Append(Number(y));
        foreach (ScreenPoint point in points.Skip(1))
        {
            (double across, double down) = (Snap(point.X) - x, Snap(point.Y) - y);
            _svg.Append(
                (across, down) switch
                {
                    (0, 0) => "",
                    (_, 0) => "h" + Number(across),
                    (0, _) => "v" + Number(down),
                    _ => $"l{Number(across)} {Number(down)}",
                }
            );
            (x, y) = (Snap(point.X), Snap(point.Y));
        }
    }

    private void ClosePath()
    {
        _svg.Append(_openStyle is null ? "" : "\"/>");
        _openStyle = null;
    }
}
