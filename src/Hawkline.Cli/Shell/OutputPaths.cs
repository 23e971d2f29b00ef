using Hawkline.Data.Options;
using Hawkline.Reports;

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

    /// <summary>What every report says of the reading of its input.</summary>
    public List<string> InputWarnings { get; } = [];

    /// <summary>
    /// Refuses, before the work starts, a path that cannot be written or that is in use. It knows the files that the options name, and
    /// is told of others, such as those in a folder, as they are found.
    /// </summary>
    public void Check(params IEnumerable<string> kept)
    {
        _kept.AddRange(kept);
        given.CheckOutputs(options, _kept);
    }

    /// <summary>Writes the report, if one was asked for. Otherwise no plotting code is loaded.</summary>
    public void Report(Summary summary, int? threads, IProgress<WorkProgress> progress)
    {
        if (given.Has("--report") || given.Has("--plots"))
        {
            string[] taken = [.. _kept, .. Paths(option => option.IsRead || option.IsWritten)];
            summary
                .WithInputWarnings(InputWarnings)
                .SaveReport(given.Text("--report"), given.Text("--plots"), taken, threads, progress, cancellation);
        }
    }

    private IEnumerable<string> Paths(Func<OptionSpec, bool> which) =>
        options.Where(which).SelectMany(option => given.Texts(option.Name)).Where(path => path.Length > 0);
}
