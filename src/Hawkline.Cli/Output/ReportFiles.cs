using Hawkline.Reports.Drawing;
using Hawkline.Reports.Pages;
using Hawkline.Text;

namespace Hawkline.Cli.Output;

/// <summary>Where a report goes: a page, a folder of plots, or both. No plot may take the place of one of the kept files.</summary>
internal sealed class ReportFiles(string? page, string? plots, IEnumerable<string> kept, CancellationToken cancellation)
{
    public IReadOnlyList<string> InputWarnings { get; init; } = [];

    /// <summary>Draws everything before it writes anything, and writes each file whole.</summary>
    public void Save(Report report)
    {
        report.Warn([.. InputWarnings.Except(report.Warnings)]);
        List<DrawnFigure> drawn = [];
        List<(string Path, string Text)> files = [];
        foreach (Reports.Charts.Figure figure in report.Figures)
        {
            cancellation.ThrowIfCancellationRequested();
            drawn.Add(DrawnFigure.Of(figure));
            if (plots is not null)
            {
                files.Add((Path.Combine(plots, figure.Name + ".svg"), drawn[^1].Svg + "\n"));
                files.Add((Path.Combine(plots, figure.Name + ".csv"), drawn[^1].Csv));
            }
        }

        HashSet<string> taken = [.. kept.Select(TextFiles.Resolve)];
        if (files.Find(file => taken.Contains(TextFiles.Resolve(file.Path))).Path is { } clash)
        {
            throw new InputException($"--plots would overwrite {clash}, which this command reads or writes. Name another folder.");
        }

        files.AddRange(page is null ? [] : [(page, HtmlPage.Of(report, drawn, cancellation))]);
        cancellation.ThrowIfCancellationRequested();
        if (plots is not null)
        {
            Directory.CreateDirectory(plots);
        }

        foreach ((string path, string text) in files)
        {
            TextFiles.Write(path, writer => writer.Write(text));
        }
    }
}
