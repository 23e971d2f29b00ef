using Hawkline.Text;

namespace Hawkline.Data.Rows;

/// <summary>The columns of a typed file that have no use in a table, such as lists.</summary>
internal static class LeftOutColumns
{
    public static void Note(string path, IEnumerable<string> names, Reading reading)
    {
        if (names.ToList() is { Count: > 0 } leftOut)
        {
            reading.Note($"{path}: these columns hold neither numbers, text nor times, and were left out: {Words.List(leftOut, 5)}.");
        }
    }
}
