using System.Text;
using Hawkline.Reports.Pages;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>Plain text in aligned columns. It is never wrapped, so it reads the same in a terminal, a pipe and a log.</summary>
internal sealed class Page
{
    private readonly StringBuilder _text = new();

    /// <summary>A page that starts with these facts, less those that have no value.</summary>
    public Page(IEnumerable<(string Name, string Value)> facts)
    {
        Facts = [.. facts.Where(fact => fact.Value.Length > 0)];
        if (Facts.Count > 0)
        {
            Rows("", [.. Facts.Select(fact => new[] { fact.Name, fact.Value })], []);
        }
    }

    public IReadOnlyList<(string Name, string Value)> Facts { get; }

    /// <summary>Each table or line so far, for a report to show too.</summary>
    public List<(TextTable? Table, string Line)> Parts { get; } = [];

    /// <summary>
    /// A titled table. A heading that ends in '>' has its column set to the right, and a column with no values is left out.
    /// </summary>
    public void Table(string title, string[] headings, IEnumerable<string[]> rows)
    {
        List<string[]> all = [Array.ConvertAll(headings, heading => heading.EndsWith('>') ? heading[..^1] : heading), .. rows];
        if (all.Count > 1)
        {
            Heading(title);
            Rows("  ", all, headings);
            Parts.Add((new TextTable(title, headings, all[1..]), ""));
        }
    }

    public Page Tables(params IEnumerable<TextTable> tables)
    {
        foreach (TextTable table in tables)
        {
            Table(table.Title, table.Headings, table.Rows);
        }

        return this;
    }

    /// <summary>Sentences under a title.</summary>
    public Page Lines(string title, IEnumerable<string> lines)
    {
        Heading(title);
        foreach (string line in lines)
        {
            Line(line);
        }

        return this;
    }

    public void Line(string text)
    {
        _text.Append("  ").Append(text).Append('\n');
        Parts.Add((null, text));
    }

    /// <summary>Adds the tables and lines to a report.</summary>
    public void CopyTo(Report report)
    {
        foreach ((TextTable? table, string line) in Parts)
        {
            if (table is null)
            {
                report.Paragraph(line);
            }
            else
            {
                report.Tables(table);
            }
        }
    }

    public override string ToString() => _text.ToString();

    private void Heading(string title) => _text.Append(_text.Length > 0 ? "\n" : "").Append(title).Append('\n');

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
