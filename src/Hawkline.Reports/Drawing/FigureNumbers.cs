using System.Globalization;
using System.Text;
using Hawkline.Reports.Charts;
using Hawkline.Text;

namespace Hawkline.Reports.Drawing;

/// <summary>The numbers of a figure as tidy CSV: a row for each point or cell that is drawn. A column with no values is left out.</summary>
internal static class FigureNumbers
{
    public static string Csv(Figure figure, Plot[] plots)
    {
        HeatMap[] maps = [.. figure.Panels.OfType<HeatMap>()];
        string[] headings =
        [
            "panel",
            Common("series", [.. plots.Select(_ => ""), .. maps.Select(map => map.Rows.Title)]),
            Common("x", [.. plots.Select(plot => Heading(plot.X.Axis)), .. maps.Select(map => map.Columns.Title)]),
            "x end",
            Common("y", [.. plots.Select(plot => Heading(plot.Y.Axis)), .. maps.Select(map => map.Meaning)]),
            "low",
            "high",
            "lower quartile",
            "upper quartile",
        ];
        List<string[]> rows = [.. plots.SelectMany(Rows), .. maps.SelectMany(Rows)];
        int[] filled =
        [
            .. Enumerable.Range(0, headings.Length).Where(column => rows.Count == 0 || rows.Exists(row => row[column].Length > 0)),
        ];
        var csv = new StringBuilder();
        foreach (string[] row in rows.Prepend(Array.ConvertAll(headings, CellText.Write)))
        {
            csv.AppendJoin(',', filled.Select(column => row[column])).Append('\n');
        }

        return csv.ToString();
    }

    private static string Common(string fallback, string[] titles) =>
        titles.Distinct().ToArray() is [{ Length: > 0 } only] ? only : fallback;

    private static string Heading(Axis axis) => axis.Kind is AxisKind.Lag or AxisKind.Clock ? $"{axis.Title} (s)" : axis.Title;

    private static IEnumerable<string[]> Rows(Plot plot) =>
        plot
            .Marks.Where(mark => !mark.IsReference)
            .SelectMany(mark =>
                mark.X.Select(
                    (_, row) =>
                        (string[])
                            [
                                CellText.Write(plot.Chart.Title),
                                CellText.Write(mark.Name),
                                .. ((double[][])[mark.X, mark.XEnd]).Select(column => Cell(plot.X, column, row)),
                                .. ((double[][])[mark.Y, mark.Low, mark.High, mark.LowerQuartile, mark.UpperQuartile]).Select(column =>
                                    Cell(plot.Y, column, row)
                                ),
                            ]
                )
            );

    private static IEnumerable<string[]> Rows(HeatMap map) =>
        map.Values.SelectMany(
            (values, row) =>
                values.Select(
                    (value, column) =>
                        (string[])
                            [
                                CellText.Write(map.Title),
                                CellText.Write(map.Rows.Labels[row]),
                                CellText.Write(map.Columns.Labels[column]),
                                "",
                                Number(value, 6),
                                .. Enumerable.Repeat("", 4),
                            ]
                )
        );

    /// <summary>Six digits of the axis's range, so that a clock time keeps its fraction.</summary>
    private static string Cell(Ruler ruler, double[] column, int row)
    {
        double value = row < column.Length ? column[row] : double.NaN;
        int extra = ruler.Axis.IsLog ? 0 : (int)Math.Clamp(Math.Ceiling(Math.Log10(Math.Abs(value) / (ruler.High - ruler.Low))), 0, 11);
        return ruler.Axis.Kind switch
        {
            AxisKind.Categories when value > -0.5 && value < ruler.Axis.Labels.Count - 0.5 => CellText.Write(
                ruler.Axis.Labels[(int)Math.Round(value)]
            ),
            AxisKind.Dates when value >= 0 && value <= DateOnly.MaxValue.DayNumber => DateOnly
                .FromDayNumber((int)value)
                .ToString("O", CultureInfo.InvariantCulture),
            _ => Number(value, 6 + extra),
        };
    }

    private static string Number(double value, int digits) =>
        double.IsFinite(value) ? value.ToString("G" + digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : "";
}
