using OxyPlot;
using OxyPlot.Axes;

namespace Hawkline.Reports.Drawing;

/// <summary>An OxyPlot axis with a ruler's range and ticks.</summary>
internal sealed class RulerAxis : LinearAxis
{
    public const double LabelSize = 11;

    public static readonly OxyColor LineColour = SvgCanvas.Colour(0x555555);

    private readonly double[] _large,
        _small;

    public RulerAxis(Ruler ruler, AxisPosition position, (double Place, string Label)[] ticks, double pixels)
    {
        (_large, _small) = (Array.ConvertAll(ticks, tick => tick.Place), ruler.SmallTicks(pixels));
        bool named = ruler.Axis.Kind == Charts.AxisKind.Categories;
        (Position, Minimum, Maximum) = (position, ruler.Low, ruler.High);
        (StartPosition, EndPosition) = named && position == AxisPosition.Left ? (1, 0) : (0, 1);
        (FontSize, MajorTickSize, MinorTickSize, AxisTickToLabelDistance) = (LabelSize, 4, 2, 3);
        TicklineColor = LineColour;
        (MajorGridlineStyle, MajorGridlineColor) = (named ? LineStyle.None : LineStyle.Solid, SvgCanvas.Colour(0xECECEC));

        // A space of no width keeps OxyPlot from reading a user's label as a superscript or a subscript.
        LabelFormatter = place =>
            ticks.MinBy(tick => Math.Abs(tick.Place - place)).Label is var label && named
                ? label.Replace("{", "\u200B{", StringComparison.Ordinal)
                : label;
    }

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    ) => (majorLabelValues, majorTickValues, minorTickValues) = (_large, _large, _small);
}
