using Hawkline.Diagnostics;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Drawing;
using Hawkline.Reports.Pages;
using Hawkline.Text;

namespace Hawkline.Reports.Fits;

/// <summary>The intensities over a few dozen events.</summary>
internal static class ExcerptFigure
{
    public static void AddTo(Report report, IntensityExcerpt? excerpt, int types, Axis time)
    {
        if (excerpt is null)
        {
            return;
        }

        (double unit, string name) = Axes.Unit(excerpt.Times[^1]);
        string start =
            time.Kind == AxisKind.Clock && excerpt.Start >= 0
                ? Ruler.Clock((double)decimal.Floor(excerpt.Start), exact: true) + TimeText.Exact(excerpt.Start % 1)[1..] + $", {time.Zone}"
                : $"{TimeText.Exact(excerpt.Start)} s";
        Axis across = Axis.Linear($"time after {start} ({name})"),
            up = Axes.Sizes("intensity (events/s)", excerpt.Types.SelectMany(type => type.Intensities));

        // The room below the lowest intensity is for the events' ticks.
        double lowest = excerpt.Types.SelectMany(type => type.Intensities).Where(value => value > 0).DefaultIfEmpty(1).Min();
        up = up.IsLog ? up with { Min = lowest / 4 } : up;
        Chart Panel((string Name, double[] Intensities, double[] Events) type) =>
            new Chart(type.Name, across, up)
                .Line("", excerpt.Times.Select(at => at / unit), type.Intensities, Ink.Of(0))
                .Rug("events of this type", type.Events.Select(at => at / unit), Ink.Of(1));
        string note =
            types > excerpt.Types.Length
                ? $" Only the {Words.Count(excerpt.Types.Length)} busiest types of {Words.Count(types)} are shown."
                : "";
        report.Add(
            new Figure(
                "intensity",
                "An excerpt of the intensity",
                $"Around the middle event of the longest unbroken span.{note}",
                [.. excerpt.Types.Select(Panel)]
            )
            {
                Columns = 1,
                PanelHeight = 210,
                SharedY = true,
            }
        );
    }
}
