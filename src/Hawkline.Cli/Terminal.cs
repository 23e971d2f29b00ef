using System.Globalization;

namespace Hawkline.Cli;

/// <summary>Where a command's words go: results to standard output, and all else to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, CancellationToken cancellation) : IProgress<WorkProgress>
{
    private static readonly TimeSpan BetweenLines = TimeSpan.FromSeconds(3),
        BeforeBar = TimeSpan.FromSeconds(0.5),
        BetweenBars = TimeSpan.FromSeconds(0.1);

    private readonly Lock _gate = new();
    private readonly long _start = TimeProvider.System.GetTimestamp();
    private TimeSpan? _lastReport;

    /// <summary>Null where standard error is a file or a pipe, which gets plain lines.</summary>
    public ProgressBar? Bar { get; init; }

    /// <summary>The time since the start, where a test sets it.</summary>
    public Func<TimeSpan>? Clock { get; init; }

    /// <summary>Taking it erases the bar, so that what is written starts on a clean line.</summary>
    public TextWriter Output => Cleared(output);

    public TextWriter Error => Cleared(error);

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

    /// <summary>A user's text in quotes, cut if it is long.</summary>
    public static string Quote(string text) => text.Length > 60 ? $"'{text[..57]}...'" : $"'{text}'";

    public void Print(string text) => Output.Write(Plain(text));

    public void Tell(string kind, string message)
    {
        lock (_gate)
        {
            Error.WriteLine($"{kind}: {Plain(message)}");
        }
    }

    public void Tell(string kind, IEnumerable<string> messages)
    {
        foreach (string message in messages)
        {
            Tell(kind, message);
        }
    }

    /// <summary>A bar, or else a line every few seconds. A short job shows neither.</summary>
    public void Report(WorkProgress value)
    {
        lock (_gate)
        {
            TimeSpan now = Clock?.Invoke() ?? TimeProvider.System.GetElapsedTime(_start);
            if (Bar is null && now - (_lastReport ?? TimeSpan.Zero) >= BetweenLines)
            {
                _lastReport = now;
                Tell(value.Stage, string.Create(CultureInfo.InvariantCulture, $"{100 * value.Fraction:N0}%"));
            }
            else if (Bar is not null && now >= (_lastReport + BetweenBars ?? BeforeBar))
            {
                _lastReport = now;
                Bar.Show(value, now);
            }
        }
    }

    public void EraseBar()
    {
        lock (_gate)
        {
            Bar?.Erase();
        }
    }

    private TextWriter Cleared(TextWriter writer)
    {
        EraseBar();
        return writer;
    }
}
