using System.Diagnostics;
using System.Text.RegularExpressions;
using Hawkline.Tests.Data;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Manual;

/// <summary>The working directory of a page's reader. It holds the demo's <c>day</c>, and the files that the page needs.</summary>
internal sealed partial class Desk : IDisposable
{
    private readonly string _before = Environment.CurrentDirectory;
    private readonly Scratch _scratch = new();

    public Desk(ManualPage page, string? day)
    {
        Environment.CurrentDirectory = _scratch.Folder;
        if (day is not null)
        {
            Copy(day, "*", "day");
        }

        if (page.Prose.Contains("`nasdaq.itch`", StringComparison.Ordinal))
        {
            File.WriteAllBytes("nasdaq.itch", ItchTests.Day);
        }

        // Such a block is saved under the last name of its kind in the text before it.
        foreach (Block block in page.Blocks.Where(block => block.Language is "toml" or "json" or "csv"))
        {
            File.WriteAllText(NameOf(block), block.Text);
        }
    }

    [GeneratedRegex(@"(?<=`)[\w-]+\.\w+(?=`)", RegexOptions.None, 1000)]
    private static partial Regex FileName { get; }

    public static string NameOf(Block block) =>
        FileName.Matches(block.Lead).Select(match => match.Value).LastOrDefault(name => Path.GetExtension(name) == $".{block.Language}")
        ?? throw new InvalidOperationException($"The text before this block names no .{block.Language} file:\n{block.Text}");

    public static void Copy(string from, string pattern, string to)
    {
        Directory.CreateDirectory(to);
        foreach (string file in Directory.GetFiles(from, pattern))
        {
            File.Copy(file, Path.Combine(to, Path.GetFileName(file)));
        }
    }

    /// <summary>Runs a program in the working directory, which is first on its path.</summary>
    public static Run Start(string program, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            UseShellExecute = false,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PATH"] = Environment.CurrentDirectory + Path.PathSeparator + start.Environment["PATH"];
        start.Environment["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1";
        return Run.Finish(Process.Start(start));
    }

    public void Dispose()
    {
        Environment.CurrentDirectory = _before;
        _scratch.Dispose();
    }
}
