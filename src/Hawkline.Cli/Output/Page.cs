using System.Text;
using Hawkline.Text;

namespace Hawkline.Cli.Output;

/// <summary>Plain text in aligned columns. It is never wrapped, so it reads the same in a terminal, a pipe and a log.</summary>
internal sealed class Page
{
    private readonly StringBuilder _text = new();

    /// <summary>Each table or line so far, for a report to show too.</summary>
    public List<(TextTable? Table, string Line)> Parts { get; } = [];

    public void Facts(IEnumerable<(string Name, string Value)> facts) =>
        Rows("", [.. facts.Select(fact => new[] { fact.Name, fact.Value })], []);

    /// <summary>
    /// A titled table. A heading that ends in '>' has its column set to the right, and a column with no values is left out.
    /// </summary>
    public void Table(string title, string[] headings, IEnumerable<string[]> rows)
    {
        List<string[]> all = [Array.ConvertAll(headings, heading => heading.EndsWith('>') ? heading[..^1] : heading), .. rows];
        if (all.Count > 1)
        {
            _text.Append(_text.Length > 0 ? "\n" : "").Append(title).Append('\n');
            Rows("  ", all, headings);
            Parts.Add((new TextTable(title, headings, all[1..]), ""));
        }
    }

    public void Table(TextTable table) => Table(table.Title, table.Headings, table.Rows);

    public void Line(string text)
    {
        _text.Append("  ").Append(text).Append('\n');
        Parts.Add((null, text));
    }

    public override string ToString() => _text.ToString();

    private void Rows(string indent, List<string[]> rows, string[] headings)
    {
        int[] widths = new int[rows[0].Length];
        for (int column = 0; column < widths.Length; column++)
        {
            bool filled = rows.Skip(headings.Length > 0 ? 1 : 0).Any(row => row[column].Length > 0);
            widths[column] = filled ? rows.Max(row => row[column].Length) : 0;
        }

        foreach (string[] row in rows)
        {
            var line = new StringBuilder(indent);
            for (int column = 0; column < widths.Length; column++)
            {
                bool right = column < headings.Length && headings[column].EndsWith('>');
                line.Append(
                    widths[column] == 0 ? "" : (right ? row[column].PadLeft(widths[column]) : row[column].PadRight(widths[column])) + "  "
                );
            }

            _text.Append(line.ToString().TrimEnd()).Append('\n');
        }
    }
}
