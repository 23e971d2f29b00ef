using Hawkline.Text;

namespace Hawkline.Data.Rows;

/// <summary>The header that the options give to a file that has none, by <c>--columns</c> or by naming a position.</summary>
/// <param name="Names">A name for each column.</param>
/// <param name="Titles">The rows above the data.</param>
/// <param name="Width">The cells in a row of data.</param>
/// <param name="Listed">The names that <c>--columns</c> gave, or 0.</param>
internal sealed record ImpliedHeader(string[] Names, int Titles, int Width, int Listed)
{
    /// <summary>Null if the options imply none, or if the file has its own.</summary>
    public static ImpliedHeader? Of(List<string[]> rows, Reading reading)
    {
        ReadOptions options = reading.Options;
        int[] positions = [.. Chosen(options).Select(ColumnNames.PositionIn).Where(position => position > 0)];
        if (rows.Count == 0 || (options.Header is null && positions.Length == 0))
        {
            return null;
        }

        // The last row of a sample may be cut, and a spreadsheet pads its titles with empty cells.
        int width = rows.TakeLast(1 + (rows.Count / 2)).Max(WidthOf);
        bool IsFull(string[] row) => row.Length >= width && 2 * row.Count(cell => cell.Length > 0) > width;
        bool IsCaption(string[] row) => WidthOf(row) == 2 && (row[0].EndsWith(':') || (!IsFull(row) && !CellText.IsTime(row[0])));
        int first = rows.FindIndex(row => row.Any(CellText.IsTime) && !IsCaption(row));
        if (first < 0 || (first > 0 && IsFull(rows[first - 1]) && !rows[first - 1].Any(CellText.IsTime)))
        {
            return null;
        }

        (int filled, int cells) = (rows.Skip(first).Max(WidthOf), rows.Skip(first).Max(row => row.Length));

        // pandas numbers the columns of a frame that has no names, from 0.
        string[] top = [.. rows[first].SkipWhile(cell => cell.Length == 0)];
        bool isNumbered = top.Index().All(cell => cell.Item == Words.Exact(cell.Index));
        if (isNumbered && options.Header is null && positions.Max() < top.Length)
        {
            return null;
        }

        first += isNumbered && top.Length > 2 && first + 1 < rows.Count ? 1 : 0;
        if (options.Header is null)
        {
            return new ImpliedHeader(ByPosition(rows[first], filled, positions, options), first, filled, Listed: 0);
        }

        // A model's names apply only to a file of the same width.
        string[] listed = ByList(options.Header, cells, filled);
        return reading.Given.Header is not null || listed.Length == filled
            ? new ImpliedHeader([.. listed, .. Positions(filled).Skip(listed.Length)], first, cells, listed.Length)
            : null;
    }

    /// <summary>Says what is assumed, and refuses more names than there are columns.</summary>
    public void Tell(RowReader file, Reading reading)
    {
        reading.Use("columns");
        string counts = $"{OptionName.Header} gives {Words.Count(Listed, "name")}, and the rows have {Words.Count(Width, "cell")}.";
        if (Listed > Width)
        {
            throw file.Fault($"{counts} Give one name for each column, in order.");
        }

        if (Listed > 0 && Listed < Names.Length)
        {
            reading.Warn($"{file.Path}: {counts} The names were given to the first columns. Check that each has the right one.");
        }

        reading.Note(
            $"{file.Path} has no header, so its columns were named {Words.List(Names, 12)}."
                + (Titles > 0 ? $" The {Words.Count(Titles, "row")} above the data {(Titles == 1 ? "was" : "were")} passed over." : "")
        );
    }

    private static int WidthOf(string[] row) => Array.FindLastIndex(row, cell => cell.Length > 0) + 1;

    private static IEnumerable<string?> Chosen(ReadOptions options) =>
        [
            .. options.TimeColumn?.Split('+') ?? [],
            options.TypeColumn,
            options.EpisodeColumn,
            .. (options.Map?.Split(',') ?? []).Select(pair => pair.Split('=')[^1].Trim()),
        ];

    private static string[] Positions(int width) => [.. Enumerable.Range(1, width).Select(ColumnNames.OfPosition)];

    /// <summary>The list that is as long as the rows are wide, or else the first.</summary>
    private static string[] ByList(string header, int cells, int filled)
    {
        string[][] lists = [.. header.Split(';').Select(list => list.Split(',', StringSplitOptions.TrimEntries))];
        return Array.Find(lists, list => list.Length >= filled && list.Length <= cells) ?? lists[0];
    }

    /// <summary>The only column that is left is the times if they were not named, or the types if it is the second of two.</summary>
    private static string[] ByPosition(string[] row, int width, int[] positions, ReadOptions options)
    {
        bool IsTime(int column) => column < row.Length && CellText.IsTime(row[column]);

        string[] names = Positions(width);
        int[] left = [.. Enumerable.Range(0, width).Where(column => !positions.Contains(column + 1))];
        if (options is { TimeColumn: null, Map: null } && Array.FindAll(left, IsTime) is [int time])
        {
            names[time] = "time";
        }
        else if (options.TypeColumn is null && width == 2 && left is [int type] && !IsTime(type))
        {
            names[type] = "type";
        }

        return names;
    }
}
