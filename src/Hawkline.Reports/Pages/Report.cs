using System.Globalization;
using System.Text;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Drawing;
using Hawkline.Text;

namespace Hawkline.Reports.Pages;

/// <summary>
/// What a page says. Findings, warnings and facts come first, whenever they were added; the rest keeps its order. Every string is plain
/// text, and is escaped here.
/// </summary>
internal sealed class Report(string title)
{
    private const int MostRows = 400,
        OpenRows = 30;

    private readonly List<string> _findings = [],
        _warnings = [],
        _sections = [];
    private readonly List<(string Name, string Value)> _facts = [];
    private readonly List<(string Html, Figure? Figure)> _body = [];

    public string Title => title;

    public IReadOnlyList<string> Findings => _findings;

    public IReadOnlyList<string> Warnings => _warnings;

    public IReadOnlyList<string> Sections => _sections;

    public IReadOnlyList<(string Name, string Value)> Facts => _facts;

    /// <summary>Each part is markup or a figure.</summary>
    public IReadOnlyList<(string Html, Figure? Figure)> Body => _body;

    public IEnumerable<Figure> Figures => _body.Select(part => part.Figure).OfType<Figure>();

    /// <summary>Each is one or two sentences for the top of the page.</summary>
    public void Finding(params IEnumerable<string> texts) => _findings.AddRange(texts);

    public void Warn(params IEnumerable<string> texts) => _warnings.AddRange(texts);

    public void AddFacts(params IEnumerable<(string Name, string Value)> facts) => _facts.AddRange(facts);

    /// <summary>What was assumed, listed with the facts.</summary>
    public void Note(IEnumerable<string> texts) => AddFacts(texts.Select(text => ("Note", text)));

    public void Section(string heading)
    {
        _sections.Add(heading);
        _body.Add(
            (string.Create(CultureInfo.InvariantCulture, $"<h2 id=\"section.{_sections.Count}\">{Markup.Escape(heading)}</h2>"), null)
        );
    }

    public void Paragraph(string text) => _body.Add(($"<p>{Markup.Escape(text)}</p>", null));

    /// <summary>
    /// A heading that ends in '>' has its column set to the right, and a column with no values is left out, as in the terminal. A long
    /// table starts folded, and one with no rows is left out.
    /// </summary>
    public void Table(string caption, string[] headings, IEnumerable<string[]> rows)
    {
        List<string[]> all = [.. rows];
        if (all.Count == 0)
        {
            return;
        }

        int[] filled = [.. Enumerable.Range(0, headings.Length).Where(column => all.Exists(row => row[column].Length > 0))];
        string Cell(string tag, int column, string text) =>
            $"<{tag}{(headings[column].EndsWith('>') ? " class=r" : "")}>{Markup.Escape(text)}";
        int shown = Math.Min(all.Count, Math.Clamp(MostRows * 8 / Math.Max(1, filled.Length), OpenRows, MostRows));
        var html = new StringBuilder(all.Count > OpenRows ? "<details>" : "<details open>");
        html.Append("<summary>").Append(Markup.Escape(caption)).Append("</summary><table><thead><tr>");
        html.AppendJoin(
            "",
            filled.Select(column => Cell("th", column, headings[column].EndsWith('>') ? headings[column][..^1] : headings[column]))
        );
        html.Append("<tbody>");
        foreach (string[] row in all.Take(shown))
        {
            html.Append("<tr>").AppendJoin("", filled.Select(column => Cell("td", column, row[column])));
        }

        html.Append("</table>")
            .Append(all.Count > shown ? $"<p>These are the first {Words.Count(shown)} of {Words.Count(all.Count)} rows.</p>" : "");
        _body.Add((html.Append("</details>").ToString(), null));
    }

    public void Tables(params IEnumerable<TextTable> tables)
    {
        foreach (TextTable table in tables)
        {
            Table(table.Title, table.Headings, table.Rows);
        }
    }

    /// <summary>A figure with no panels is left out. Its name is made safe for a file, and unlike the names before it.</summary>
    public void Add(Figure figure)
    {
        string stem = string.Concat(
            figure.Name.Take(60).Select(letter => char.IsAsciiLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : '-')
        );
        string name = stem = stem.Trim('-') is { Length: > 0 } trimmed ? trimmed : "figure";
        for (int copy = 2; Figures.Any(other => other.Name == name); copy++)
        {
            name = string.Create(CultureInfo.InvariantCulture, $"{stem}-{copy}");
        }

        if (figure.Panels.Count > 0)
        {
            _body.Add(("", figure with { Name = name }));
        }
    }
}
