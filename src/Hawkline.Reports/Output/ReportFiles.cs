using Hawkline.Reports.Drawing;
using Hawkline.Reports.Pages;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>Where a report goes: a page, a folder of plots, or both. No plot may take the place of one of the kept files.</summary>
internal sealed class ReportFiles(string? page, string? plots, IEnumerable<string> kept, CancellationToken cancellation)
{
    /// <summary>Draws everything before it writes anything, and writes each file whole.</summary>
    public void Save(Report report)
    {
        DrawnFigure[] drawn = DrawnFigure.All(report.Figures, cancellation);
        List<(string Path, string Text)> files = [];
        if (plots is not null)
        {
            foreach ((string name, DrawnFigure figure) in report.Figures.Select(figure => figure.Name).Zip(drawn))
            {
                files.Add((Path.Combine(plots, name + ".svg"), figure.Svg + "\n"));
                files.Add((Path.Combine(plots, name + ".csv"), figure.Csv));
            }
        }

        HashSet<string> taken = [.. kept.Select(TextFiles.Resolve)];
        if (files.Find(file => taken.Contains(TextFiles.Resolve(file.Path))).Path is { } clash)
        {
            throw new InputException(
                $"{OptionName.Plots} would overwrite {clash}, which this command reads or writes. Name another folder."
            );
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
