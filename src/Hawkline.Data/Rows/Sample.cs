using Hawkline.Text;

namespace Hawkline.Data.Rows;

/// <summary>The first lines of a text file, from which its separator and its format are told.</summary>
internal sealed class Sample(char separator, List<string[]> rows)
{
    /// <summary>The most lines that may stand above a header.</summary>
    public const int MostTitleLines = 40;

    private const int MostLines = 60;

    private const string Separators = ";\t|, ";

    public char Separator => separator;

    /// <summary>The cells of each line that has any, without quotes.</summary>
    public List<string[]> Rows => rows;

    /// <summary>The header that the options give to a file with none. It is then the first of the rows.</summary>
    public ImpliedHeader? Implied { get; init; }

    public static Sample Of(ReadOnlySpan<char> head, Reading reading)
    {
        List<string> lines = LinesOf(head, out char? declared);
        char separator = declared ?? (IsOneColumn(lines, reading) ? ';' : FindSeparator(lines));
        List<string[]> rows = lines
            .ConvertAll(line => Split(line, separator))
            .FindAll(cells => Array.Exists(cells, cell => cell.Length > 0));
        return ImpliedHeader.Of(rows, reading) is { } implied
            ? new Sample(separator, [implied.Names, .. rows.Skip(implied.Titles)]) { Implied = implied }
            : new Sample(separator, rows);
    }

    /// <summary>The first lines that are neither blank nor comments, and any separator that Excel's line names.</summary>
    public static List<string> LinesOf(ReadOnlySpan<char> head, out char? declared)
    {
        List<string> lines = [];
        declared = null;
        foreach (ReadOnlySpan<char> line in head.EnumerateLines())
        {
            declared ??= line is ['s', 'e', 'p', '=', char sign] && Separators.Contains(sign, StringComparison.Ordinal) ? sign : null;
            if (!line.IsWhiteSpace() && !IsComment(line))
            {
                lines.Add(line.TrimEnd(' ').ToString());
            }

            if (lines.Count == MostLines)
            {
                break;
            }
        }

        return lines;
    }

    /// <summary>Also Excel's line that names the separator, and a code fence. A spreadsheet's #N/A is not a comment.</summary>
    public static bool IsComment(ReadOnlySpan<char> line) =>
        line is ['#'] or ['#', ' ' or '#', ..] or ['s', 'e', 'p', '=', _] or ['`', '`', '`', ..] && line is not ['#', '#', '#', '#', ..];

    private static string[] Split(string line, char separator)
    {
        List<string> cells = [];
        bool quoted = false;
        for (int start = 0, at = 0; at <= line.Length; at++)
        {
            quoted ^= at < line.Length && line[at] == '"';
            if (at == line.Length || (line[at] == separator && !quoted))
            {
                if (separator != ' ' || at > start)
                {
                    cells.Add(line.AsSpan(start, at - start).Trim().Trim('"').Trim().ToString());
                }

                start = at + 1;
            }
        }

        return [.. cells];
    }

    /// <summary>A list of times, whose spaces and commas are their own. Commas need a heading without any, or the option.</summary>
    private static bool IsOneColumn(List<string> lines, Reading reading)
    {
        int titles = lines.FindIndex(IsTime);
        if (titles < 0 || titles > MostTitleLines || !lines.Skip(titles).SkipLast(lines.Count - titles > 1 ? 1 : 0).All(IsTime))
        {
            return false;
        }

        string heading = titles > 0 ? lines[titles - 1].Trim() : "";
        return !heading.AsSpan().ContainsAny(",;\t|")
            && (
                titles > 0
                || reading.Options.DecimalMark is not null
                || !lines.Exists(line => line.Contains(',', StringComparison.Ordinal) && NumberText.Plain(line, ',') is not null)
            );

        static bool IsTime(string line) =>
            StampText.TryParse(line, StampOrder.Unknown, out _)
            || StampText.TryTimeOfDay(line, out _)
            || (
                !line.AsSpan().Trim().Contains(' ')
                && (NumberText.Plain(line.AsSpan().Trim(), ',') is not null || Words.TryNumber(line, out _))
            );
    }

    /// <summary>
    /// The first that most lines hold outside quotes. Commas come after semicolons and tabs, beside which they are decimal.
    /// </summary>
    private static char FindSeparator(List<string> lines)
    {
        List<string> bare = lines.ConvertAll(line =>
            line.Contains('"', StringComparison.Ordinal) ? string.Join('_', line.Split('"').Where((_, index) => index % 2 == 0)) : line
        );

        // Titles may outnumber the rows of a short table, so only the line before the first row of data counts with them.
        int data = lines.FindIndex(line => line.AsSpan().TrimStart(" \"") is [>= '0' and <= '9', ..]);
        bare = data > 1 && bare[data - 1] is not [.., >= '0' and <= '9'] ? bare[(data - 1)..] : bare;
        foreach (char separator in Separators)
        {
            // A sign that only the data holds, under a header with commas, belongs to the labels.
            List<string> holding = bare.FindAll(line => line.Trim(' ').Contains(separator, StringComparison.Ordinal));
            bool inLabels =
                holding.Count > 0
                && holding[0] != bare[0]
                && bare[0].Count(',') is > 0 and int commas
                && holding.TrueForAll(line => line.Count(',') == commas);

            // Commas under a header that has spaces and none of them are decimal.
            bool decimals = separator == ',' && holding.Count > 0 && holding[0] != bare[0] && bare.TrueForAll(IsSpacedNumbers);
            if (2 * holding.Count > bare.Count && !inLabels && !decimals)
            {
                return separator;
            }
        }

        return ',';
    }

    private static bool IsSpacedNumbers(string line) =>
        line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is { Length: > 1 } cells
        && Array.TrueForAll(cells, cell => !cell.Contains(',', StringComparison.Ordinal) || CellText.IsTime(cell));
}
