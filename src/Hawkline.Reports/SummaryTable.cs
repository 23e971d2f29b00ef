using Hawkline.Text;

namespace Hawkline.Reports;

/// <summary>A table of a <see cref="Summary"/>, rounded as it is printed. The JSON has the figures in full.</summary>
public sealed class SummaryTable
{
    internal SummaryTable(TextTable table)
    {
        string[][] rows = [.. table.Rows];
        int[] filled = [.. Enumerable.Range(0, table.Headings.Length).Where(column => rows.Any(row => row[column].Length > 0))];
        Title = table.Title;
        Headings = [.. filled.Select(column => table.Headings[column]).Select(heading => heading.EndsWith('>') ? heading[..^1] : heading)];
        Rows = [.. rows.Select(row => Array.ConvertAll(filled, column => row[column]).AsReadOnly())];
    }

    /// <summary>What the table shows.</summary>
    public string Title { get; }

    /// <summary>The names of the columns. They may be empty, or repeated.</summary>
    public IReadOnlyList<string> Headings { get; }

    /// <summary>Each row has a cell for each heading.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Rows { get; }
}
