using Hawkline.Text;

namespace Hawkline.Data.Delimited;

/// <summary>The first lines of a text file, roughly split, from which its separator and its format are told.</summary>
internal sealed class Sample
{
    private const int MostLines = 60,
        MostCharacters = 1 << 18;

    private Sample(char separator, List<string[]> rows) => (Separator, Rows) = (separator, rows);

    public char Separator { get; }

    /// <summary>The cells of each line that has any, without quotes.</summary>
    public List<string[]> Rows { get; }

    public static Sample Of(string path)
    {
        using StreamReader reader = TextFiles.Open(path, glance: true);
        char[] buffer = new char[MostCharacters];
        ReadOnlySpan<char> text = buffer.AsSpan(0, reader.ReadBlock(buffer));
        List<string> lines = [];
        foreach (ReadOnlySpan<char> line in text.EnumerateLines())
        {
            if (!line.IsWhiteSpace() && !IsComment(line))
            {
                lines.Add(line.TrimEnd(' ').ToString());
            }

            if (lines.Count == MostLines)
            {
                break;
            }
        }

        char separator = FindSeparator(lines);
        StringSplitOptions options = StringSplitOptions.TrimEntries | (separator == ' ' ? StringSplitOptions.RemoveEmptyEntries : default);
        return new Sample(
            separator,
            [
                .. lines
                    .Select(line => Array.ConvertAll(line.Split(separator, options), cell => cell.Trim('"')))
                    .Where(cells => cells.Any(cell => cell.Length > 0)),
            ]
        );
    }

    /// <summary>A spreadsheet's #N/A is not a comment.</summary>
    public static bool IsComment(ReadOnlySpan<char> line) => line is ['#'] or ['#', ' ', ..];

    /// <summary>
    /// The first that most lines hold outside quotes. Commas come after semicolons and tabs, beside which they are decimal.
    /// </summary>
    private static char FindSeparator(List<string> lines)
    {
        List<string> bare = lines.ConvertAll(line =>
            line.Contains('"', StringComparison.Ordinal) ? string.Concat(line.Split('"').Where((_, index) => index % 2 == 0)) : line
        );
        foreach (char separator in ";\t|, ")
        {
            // A sign that only the data holds, under a header with commas, belongs to the labels.
            List<string> holding = bare.FindAll(line => line.Trim(' ').Contains(separator, StringComparison.Ordinal));
            bool inLabels =
                holding.Count > 0
                && holding[0] != bare[0]
                && bare[0].Count(',') is > 0 and int commas
                && holding.TrueForAll(line => line.Count(',') == commas);
            if (2 * holding.Count > bare.Count && !inLabels)
            {
                return separator;
            }
        }

        return ',';
    }
}
