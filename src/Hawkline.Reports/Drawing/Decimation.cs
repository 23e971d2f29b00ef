using Hawkline.Reports.Charts;

namespace Hawkline.Reports.Drawing;

/// <summary>Cuts a long series down to about a set number of its own rows, chosen so that it looks the same.</summary>
internal static class Decimation
{
    public static Mark Thin(Mark mark, Ruler x, Ruler y, int most)
    {
        if (mark.X.Length <= most || mark.Kind is MarkKind.Bars or MarkKind.Boxes || x.Axis.Kind == AxisKind.Categories)
        {
            return mark;
        }

        return mark.Kind switch
        {
            MarkKind.Points or MarkKind.Rug => mark.Rows(OneInEachCell(mark, x, y, most)),
            MarkKind.Histogram => Widen(mark, most),
            _ => mark.Rows(Extremes(mark, x, most)),
        };
    }

    private static int Cell(Ruler ruler, double value, int cells) =>
        (int)Math.Clamp(Math.Floor((ruler.Axis.Place(value) - ruler.Low) / (ruler.High - ruler.Low) * cells), -1, cells);

    /// <summary>The lowest and highest row of each narrow strip, so that no spike is lost, and both ends.</summary>
    private static List<int> Extremes(Mark mark, Ruler x, int most)
    {
        (double[] lows, double[] highs) = mark.Kind == MarkKind.Band ? (mark.Low, mark.High) : (mark.Y, mark.Y);
        int strips = Math.Max(1, most / 2),
            count = mark.X.Length;
        bool ordered = Enumerable.Range(1, count - 1).All(row => mark.X[row] >= mark.X[row - 1]);
        int Strip(int row) => ordered ? Cell(x, mark.X[row], strips) : (int)((long)row * strips / count);

        var rows = new SortedSet<int> { 0, count - 1 };
        for (int row = 0; row < count;)
        {
            (int strip, int lowest, int highest) = (Strip(row), row, row);
            for (row++; row < count && Strip(row) == strip; row++)
            {
                lowest = lows[row] < lows[lowest] || double.IsNaN(lows[lowest]) ? row : lowest;
                highest = highs[row] > highs[highest] || double.IsNaN(highs[highest]) ? row : highest;
            }

            // A step holds until the next row that is kept, so the strip's last level must be there too.
            rows.UnionWith([lowest, highest, mark.Kind == MarkKind.Steps ? row - 1 : lowest]);
        }

        return [.. rows];
    }

    /// <summary>The first point in each cell of the finest grid that leaves few enough, so that outliers stay.</summary>
    private static List<int> OneInEachCell(Mark mark, Ruler x, Ruler y, int most)
    {
        List<int> rows = [.. Enumerable.Range(0, mark.X.Length)];
        for (int cells = 512; rows.Count > most && cells > 1; cells = cells * 3 / 4)
        {
            HashSet<(int, int)> taken = [];
            int grid = cells;
            rows = rows.FindAll(row => taken.Add((Cell(x, mark.X[row], grid), mark.Y.Length == 0 ? 0 : Cell(y, mark.Y[row], grid))));
        }

        return rows;
    }

    /// <summary>Joins neighbouring bins at the height of the tallest.</summary>
    private static Mark Widen(Mark mark, int most)
    {
        int join = (mark.X.Length + most - 1) / most;
        return mark with
        {
            X = [.. mark.X.Chunk(join).Select(edges => edges[0])],
            XEnd = [.. mark.XEnd.Chunk(join).Select(edges => edges[^1])],
            Y = [.. mark.Y.Chunk(join).Select(heights => heights.Max())],
        };
    }
}
