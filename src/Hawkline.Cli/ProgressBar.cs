using System.Globalization;

namespace Hawkline.Cli;

/// <summary>One line of a terminal, drawn over itself. It never hides the cursor, so a killed process leaves nothing to restore.</summary>
/// <param name="terminal">Standard error.</param>
/// <param name="columns">The terminal's width now.</param>
internal sealed class ProgressBar(TextWriter terminal, Func<int> columns)
{
    private const int LongestBar = 30;
    private const string EraseRest = "\e[K";

    private bool _shown;

    /// <summary>A bar on standard error, or null if that is not a terminal that can erase a line.</summary>
    public static ProgressBar? OnConsole(TextWriter error) =>
        Console.IsErrorRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb" ? null : new(error, ConsoleWidth);

    public void Show(WorkProgress work, TimeSpan elapsed)
    {
        // A line that reached the last column would wrap, and could not be drawn over.
        int room = Math.Max(1, columns() - 1);
        double fraction = work.Fraction > 0 ? Math.Min(1, work.Fraction) : 0;
        string stage = Terminal.Plain(work.Stage).Replace('\n', ' '),
            figures = string.Create(CultureInfo.InvariantCulture, $"{100 * fraction,3:N0}%  {Math.Floor(elapsed.TotalSeconds):N0} s");
        int length = Math.Min(LongestBar, room - stage.Length - figures.Length - 4);
        string bar = length < 5 ? "" : $"[{new string('#', (int)(fraction * length)).PadRight(length, '.')}] ",
            line = $"{stage} {bar}{figures}";
        terminal.Write($"\r{line[..Math.Min(line.Length, room)]}{EraseRest}");
        _shown = true;
    }

    public void Erase()
    {
        if (_shown)
        {
            terminal.Write($"\r{EraseRest}");
            _shown = false;
        }
    }

    private static int ConsoleWidth()
    {
        try
        {
            return Console.WindowWidth is > 0 and int width ? width : 80;
        }
        catch (IOException)
        {
            return 80;
        }
    }
}
