using Hawkline.Data.Options;
using Hawkline.Reports;
using Hawkline.Reports.Output;
using Hawkline.Text;

namespace Hawkline.Cli.Shell;

/// <summary>The files that a command is to write. None may be another of them, or a file that the command reads.</summary>
internal sealed class OutputPaths(OptionSpec[] options, OptionValues given, CancellationToken cancellation)
{
    private readonly List<string> _kept = [];

    /// <summary>For every command with something to show.</summary>
    public static OptionSpec[] ReportOptions =>
        [
            new("--report", "FILE.html", "Write the findings and figures as one page that works offline."),
            new("--plots", "DIR", "Save each figure of the report here as SVG, with its numbers as CSV."),
        ];

    /// <summary>
    /// Refuses, before the work starts, a path that cannot be written or that is in use. It knows the files that the options name, and
    /// is told of others, such as those in a folder, as they are found.
    /// </summary>
    public void Check(params IEnumerable<string> kept)
    {
        _kept.AddRange(kept);
        foreach (OptionSpec option in options)
        {
            if (option.IsWritten && given.Text(option.Name) is { } path)
            {
                CheckFile(option, path);
            }
        }

        if (given.Text("--plots") is { } plots && (plots.Length == 0 || Ancestors(plots).Any(File.Exists)))
        {
            throw given.Wrong("--plots", "a folder, not a file");
        }
    }

    /// <summary>
    /// Calls <paramref name="write"/> if a report was asked for, as in <c>files => files.Save(MyReport.Of(result))</c>. Otherwise that
    /// lambda never runs, so no plotting code is loaded.
    /// </summary>
    public void Report(Action<ReportFiles> write)
    {
        if (given.Has("--report") || given.Has("--plots"))
        {
            string[] taken = [.. _kept, .. Paths(option => option.IsRead || option.IsWritten)];
            write(new ReportFiles(given.Text("--report"), given.Text("--plots"), taken, cancellation));
        }
    }

    /// <summary>Writes the report, if one was asked for. Otherwise no plotting code is loaded.</summary>
    public void Report(Summary summary, int? threads, IProgress<WorkProgress> progress)
    {
        if (given.Has("--report") || given.Has("--plots"))
        {
            string[] taken = [.. _kept, .. Paths(option => option.IsRead || option.IsWritten)];
            summary.SaveReport(given.Text("--report"), given.Text("--plots"), taken, threads, progress, cancellation);
        }
    }

    private static IEnumerable<string> Ancestors(string folder)
    {
        for (string? path = Path.GetFullPath(folder); path is not null; path = Path.GetDirectoryName(path))
        {
            yield return path;
        }
    }

    private IEnumerable<string> Paths(Func<OptionSpec, bool> which) =>
        options.Where(which).SelectMany(option => given.Texts(option.Name)).Where(path => path.Length > 0);

    private void CheckFile(OptionSpec option, string path)
    {
        TextFiles.CheckWritable(path != "-" ? path : throw given.Wrong(option.Name, "a file's name, since standard output has the result"));
        string target = TextFiles.Resolve(path);
        bool Same(string other) => target != "/dev/null" && TextFiles.Resolve(other) == target;

        if (File.Exists(path) && _kept.Concat(Paths(other => other.IsRead && other.Name != option.Replaces)).Any(Same))
        {
            throw new InputException($"{option.Name} {path} would overwrite an input. Write to another file.");
        }

        foreach (OptionSpec other in options)
        {
            if (other != option && (other.IsWritten || other.Value == "DIR") && given.Text(other.Name) is [_, ..] named && Same(named))
            {
                throw new InputException($"{option.Name} and {other.Name} both name {path}. Give each its own path.");
            }
        }
    }
}
