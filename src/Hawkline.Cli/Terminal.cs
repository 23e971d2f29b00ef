using System.Diagnostics;
using Hawkline.Text;

namespace Hawkline.Cli;

/// <summary>Where a command's words go: results to standard output, and all else to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, CancellationToken cancellation) : IProgress<WorkProgress>
{
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(3);

    private readonly Lock _gate = new();
    private long _lastReport = Stopwatch.GetTimestamp();

    public TextWriter Output => output;

    public TextWriter Error => error;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Users' labels cannot steer the terminal.</summary>
    public static string Plain(string text)
    {
        char[] characters = text.ToCharArray();
        for (int at = 0; at < characters.Length; at++)
        {
            characters[at] = char.IsControl(characters[at]) && characters[at] != '\n' ? '?' : characters[at];
        }

        return new string(characters);
    }

    public void Print(string text) => output.Write(Plain(text));

    public void Tell(string kind, string message) => error.WriteLine($"{kind}: {Plain(message)}");

    public void Tell(string kind, IEnumerable<string> messages)
    {
        foreach (string message in messages)
        {
            Tell(kind, message);
        }
    }

    /// <summary>A line every few seconds, so that a short job prints none.</summary>
    public void Report(WorkProgress value)
    {
        lock (_gate)
        {
            if (Stopwatch.GetElapsedTime(_lastReport) >= Quiet)
            {
                _lastReport = Stopwatch.GetTimestamp();
                Tell(value.Stage, $"{Words.Fixed(100 * value.Fraction, 0)}%");
            }
        }
    }
}
