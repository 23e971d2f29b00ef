using Hawkline.Cli.Output;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary><c>--report</c> and <c>--plots</c>, for every command with something to show.</summary>
internal static class ReportOptions
{
    private static readonly string[] OtherOutputs = ["--out", "--residuals"];

    public static void AddReport(this HawklineCommand command)
    {
        command.AddOption("--report", "FILE.html", "Write the findings and figures as one page that works offline.");
        command.AddOption("--plots", "DIR", "Save each figure of the report here as SVG, with its numbers as CSV.");
    }

    public static bool WantsReport(this HawklineCommand command) =>
        command.Offers("--report") && (command.Text("--report") ?? command.Text("--plots")) is not null;

    /// <summary>Refuses, before the work starts, a path that cannot be written or that the command uses for something else.</summary>
    public static void CheckReport(this HawklineCommand command, IEnumerable<string?> inputs)
    {
        if (!command.WantsReport())
        {
            return;
        }

        if (command.OutputPath("--report", inputs) is { } page)
        {
            string? clash = OtherOutputs
                .Append("--plots")
                .FirstOrDefault(name => Given(command, name) is { } path && TextFiles.Resolve(path) == TextFiles.Resolve(page));
            if (clash is not null)
            {
                throw new InputException($"--report and {clash} both name {page}. Give each its own path.");
            }
        }

        if (command.Text("--plots") is { } plots && (plots.Length == 0 || Ancestors(plots).Any(File.Exists)))
        {
            throw command.Wrong("--plots", "a folder, not a file");
        }
    }

    /// <summary>
    /// Calls <paramref name="write"/> if a report was asked for, as in <c>files => files.Save(MyReport.Of(result))</c>. Otherwise that
    /// lambda is never compiled, so no plotting code is loaded.
    /// </summary>
    public static void WriteReport(this HawklineCommand command, IEnumerable<string?> inputs, Action<ReportFiles> write)
    {
        if (command.WantsReport())
        {
            string[] read = [.. inputs.OfType<string>().Where(path => path.Length > 0)];
            command.CheckReport(read);
            string[] kept = [.. read, .. OtherOutputs.Append("--report").Select(name => Given(command, name)).OfType<string>()];
            write(new ReportFiles(command.Text("--report"), command.Text("--plots"), kept, command.Terminal.Cancellation));
        }
    }

    private static string? Given(HawklineCommand command, string name) =>
        command.Offers(name) && command.Text(name) is { Length: > 0 } path ? path : null;

    private static IEnumerable<string> Ancestors(string folder)
    {
        for (string? path = Path.GetFullPath(folder); path is not null; path = Path.GetDirectoryName(path))
        {
            yield return path;
        }
    }
}
