using Hawkline.Reports.Charts;
using Hawkline.Reports.Drawing;
using Hawkline.Reports.Pages;
using Hawkline.Text;

namespace Hawkline.Papers.Writing;

/// <summary>What the studies have to say. It is printed as Markdown as they go, and saved as one page at the end.</summary>
internal sealed class Sheet(TextWriter output)
{
    private readonly Report _page = new("Hawkline beside the papers");
    private readonly List<Verdict> _verdicts = [];
    private readonly List<string[]> _repetitions = [];
    private string _study = "";

    public IReadOnlyList<Verdict> Verdicts => _verdicts;

    public void Begin(string study)
    {
        _page.Section(_study = study);
        Print($"## {study}");
    }

    public void Say(string text)
    {
        _page.Paragraph(text);
        Print(text);
    }

    public void Warn(string text)
    {
        _page.Warn(text);
        Print(text);
    }

    /// <summary>A heading that ends in '>' has its column set to the right.</summary>
    public void Table(string caption, string[] headings, IEnumerable<string[]> rows)
    {
        string[][] all = [.. rows];
        _page.Table(caption, headings, all);
        string[][] lines =
        [
            [.. headings.Select(heading => heading.TrimEnd('>'))],
            [.. headings.Select(heading => heading.EndsWith('>') ? "--:" : "---")],
            .. all,
        ];
        int[] widths = [.. headings.Select((_, column) => lines.Max(line => line[column].Length))];
        string Padded(string cell, int at) => headings[at].EndsWith('>') ? cell.PadLeft(widths[at]) : cell.PadRight(widths[at]);
        Print(caption);
        Print(string.Join('\n', lines.Select(line => $"| {string.Join(" | ", line.Select(Padded))} |")));
    }

    public void Draw(Figure figure) => _page.Add(figure);

    /// <summary>Notes the repetitions behind the study, for the summary.</summary>
    public void Repetitions(IEnumerable<int> ours, string theirs) =>
        _repetitions.Add([_study, ours.Min() == ours.Max() ? $"{ours.Min()}" : $"{ours.Min()} to {ours.Max()}", theirs]);

    public void Judge(string claim, string found, bool holds)
    {
        _verdicts.Add(new Verdict(_study, claim, found, holds));
        Say($"Claim: {claim}. Found: {found}. Verdict: {_verdicts[^1].Word}.");
    }

    /// <summary>Adds the summary, writes the page and each figure, and returns the page's path.</summary>
    public string Save(string folder)
    {
        Verdict[] failed = [.. _verdicts.Where(verdict => !verdict.Holds)];
        _page.Finding($"Of {Words.Count(_verdicts.Count, "claim")}, {_verdicts.Count - failed.Length} hold. All are in the summary.");
        Array.ForEach(failed, verdict => _page.Finding($"Does not hold: {verdict.Study}. {verdict.Claim}. Found: {verdict.Found}."));
        Begin("Summary");
        Table("Repetitions", ["study", "ours>", "the paper's>"], _repetitions);
        Table("Verdicts", ["study", "claim", "found", "verdict"], _verdicts.Select(verdict => verdict.Cells()));

        DrawnFigure[] drawn = [.. _page.Figures.Select(figure => DrawnFigure.Of(figure))];
        foreach ((Figure figure, DrawnFigure drawing) in _page.Figures.Zip(drawn))
        {
            TextFiles.Write(Path.Combine(folder, $"{figure.Name}.svg"), text => text.Write(drawing.Svg));
        }

        string path = Path.Combine(folder, "papers.html");
        TextFiles.Write(path, text => text.Write(HtmlPage.Of(_page, drawn, CancellationToken.None)));
        return path;
    }

    private void Print(string block) => output.WriteLine(block + "\n");
}
