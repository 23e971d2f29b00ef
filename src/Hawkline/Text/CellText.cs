using System.Buffers;

namespace Hawkline.Text;

/// <summary>Keeps users' text as text in a CSV file: a spreadsheet does not run it, and it reads back unchanged.</summary>
internal static class CellText
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\n\r;\t|");

    /// <summary>The text as a cell. One that a spreadsheet would take for a formula gets an apostrophe before it.</summary>
    public static string Write(string text)
    {
        string guarded = IsGuarded(text) ? "'" + text : text;
        return guarded.AsSpan().ContainsAny(NeedQuotes) ? $"\"{guarded.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : guarded;
    }

    /// <summary>The cell without the apostrophe that <see cref="Write"/> put before it.</summary>
    public static ReadOnlySpan<char> Read(ReadOnlySpan<char> cell) => cell is ['\'', ..] && IsGuarded(cell[1..]) ? cell[1..] : cell;

    /// <summary>Whether the cell is a time in any spelling.</summary>
    public static bool IsTime(string cell) =>
        (NumberText.Plain(cell, '.') ?? NumberText.Plain(cell, ',')) is not null
        || StampText.TryTimeOfDay(cell, out _)
        || StampText.IsDate(cell);

    /// <summary>A label such as <c>1,5</c> is guarded too, since the reader would take it for a number and respell it.</summary>
    private static bool IsGuarded(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> bare = text.TrimStart('\'');
        return !bare.IsEmpty
            && !char.IsAsciiLetter(bare[0])
            && !Words.TryNumber(text, out _)
            && (
                bare is ['\t' or '\r' or '\n', ..]
                || bare.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..]
                || (!Words.TryNumber(bare, out _) && (NumberText.Plain(bare, '.') ?? NumberText.Plain(bare, ',')) is not null)
            );
    }
}
