using System.Globalization;
using Hawkline.Data.Options;
using Hawkline.Reports;

namespace Hawkline.Cli.Shell;

/// <summary>One run of a command: what it was given, what it may use, and where its result goes.</summary>
internal sealed class Invocation(HawklineCommand command, OptionValues given, Terminal terminal)
{
    private const int MostNotes = 30;

    private readonly List<string> _notes = [],
        _warnings = [];

    private int _warningsTold;

    public OptionValues Given => given;

    /// <summary>It also takes reports of progress.</summary>
    public Terminal Terminal => terminal;

    public CancellationToken Cancellation => terminal.Cancellation;

    /// <summary>Null for all cores. A wrong value is refused before any work.</summary>
    public int? Threads { get; } = given.Count("--threads");

    public OutputPaths Outputs { get; } = new(command.Options, given, terminal.Cancellation);

    /// <summary>A mistake in the command line.</summary>
    public InputException Misuse(string mend) => new($"{mend} See 'hawkline {command.Name} --help'.");

    /// <summary>Says at once what was assumed.</summary>
    public void Note(params IReadOnlyList<string> notes)
    {
        _notes.AddRange(notes);
        bool many = notes.Count > MostNotes + 1;
        terminal.Tell("note", many ? notes.Take(MostNotes) : notes);
        if (many)
        {
            string rest = (notes.Count - MostNotes).ToString("N0", CultureInfo.InvariantCulture);
            terminal.Tell("note", $"and {rest} more, which 'hawkline events --json' lists.");
        }
    }

    /// <summary>Keeps warnings for the end, where a long summary does not push them out of sight.</summary>
    public void Warn(params IEnumerable<string> warnings) => _warnings.AddRange(warnings);

    /// <summary>Warnings about what was read, which also head any report.</summary>
    public void WarnOfInput(IReadOnlyList<string> warnings)
    {
        Warn(warnings);
        Outputs.InputWarnings.AddRange(warnings);
    }

    public void TellWarnings()
    {
        for (; _warningsTold < _warnings.Count; _warningsTold++)
        {
            terminal.Tell("warning", _warnings[_warningsTold]);
        }
    }

    /// <summary>Prints a result as it is, and then the warnings so far.</summary>
    public void Print(Summary summary)
    {
        terminal.Output.Write(given.Has("--json") ? summary.ToJson() : Terminal.Plain(summary.ToString()));
        TellWarnings();
    }

    /// <summary>Writes any report, and prints the result with the notes and warnings so far.</summary>
    /// <param name="summary">The result.</param>
    /// <param name="reportLast">Whether the report is slow, and so comes after the text.</param>
    public void Show(Summary summary, bool reportLast = false)
    {
        Note([.. summary.Notes.Where(note => !_notes.Contains(note))]);
        Warn(summary.Warnings.Where(warning => !Outputs.InputWarnings.Contains(warning)));
        if (!reportLast)
        {
            Outputs.Report(summary, Threads, terminal);
        }

        Print(summary.WithMessages(_notes, _warnings));
        if (reportLast)
        {
            Outputs.Report(summary, Threads, terminal);
        }
    }
}
