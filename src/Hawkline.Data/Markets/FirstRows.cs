using Hawkline.Data.Rows;
using Hawkline.Data.Sources;

namespace Hawkline.Data.Markets;

/// <summary>A look at some columns of a file's first rows, where the header does not tell what the file holds.</summary>
internal static class FirstRows
{
    /// <summary>Enough rows to tell.</summary>
    public const int Enough = 2000;

    /// <summary>
    /// Those cells of each row, in plain spelling if they are numbers. A fault ends the look, and is left to the reading.
    /// </summary>
    public static IEnumerable<string[]> Of(Source source, int headerRows, int[] columns, Reading reading)
    {
        using RowReader file = RowFiles.Open(source, reading.Quiet());
        for (int row = 0; Next(file, row < headerRows ? [] : columns) is { } cells; row++)
        {
            if (row >= headerRows)
            {
                yield return cells;
            }
        }
    }

    private static string[]? Next(RowReader file, int[] columns)
    {
        try
        {
            return file.MoveNext() ? Array.ConvertAll(columns, column => column < 0 ? "" : file.Number(column).ToString()) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
