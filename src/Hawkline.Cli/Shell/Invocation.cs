using System.Text.Json;
using Hawkline.Data.Options;
using Hawkline.Numerics;
using Hawkline.Reports;
using Hawkline.Reports.Output;
using Hawkline.Text;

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

    public Execution Execution { get; } = Execution.With(given.Count("--threads"), terminal.Cancellation);

    public int? Threads => given.Count("--threads");

    public OutputPaths Outputs { get; } = new(command.Options, given, terminal.Cancellation);

    public bool Json => given.Has("--json");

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
            terminal.Tell("note", $"and {Words.Count(notes.Count - MostNotes)} more, which 'hawkline events --json' lists.");
        }
    }

    /// <summary>Keeps warnings for the end, where a long summary does not push them out of sight.</summary>
    public void Warn(params IEnumerable<string> warnings) => _warnings.AddRange(warnings);

    public void TellWarnings()
    {
        for (; _warningsTold < _warnings.Count; _warningsTold++)
        {
            terminal.Tell("warning", _warnings[_warningsTold]);
        }
    }

    /// <summary>Writes any report, and prints the result with the notes and warnings so far.</summary>
    /// <param name="summary">The result.</param>
    /// <param name="reportLast">Whether the report is slow, and so comes after the text.</param>
    public void Show(Summary summary, bool reportLast = false)
    {
        Note([.. summary.Notes.Where(note => !_notes.Contains(note))]);
        Warn(summary.Warnings);
        if (!reportLast)
        {
            Outputs.Report(summary, Threads, terminal);
        }

        terminal.Output.Write(Json ? summary.WithMessages(_notes, _warnings).ToJson() : Terminal.Plain(summary.ToString()));
        TellWarnings();
        if (reportLast)
        {
            Outputs.Report(summary, Threads, terminal);
        }
    }

    /// <summary>Prints the result: a JSON document that ends with the notes and warnings so far, or else a summary.</summary>
    public void Show(Action<Utf8JsonWriter> members, Func<Page> page) =>
        Show(
            () =>
                JsonWriting.Document(json =>
                {
                    members(json);
                    json.WriteList("notes", _notes);
                    json.WriteList("warnings", _warnings);
                }),
            page
        );

    /// <summary>The same for a document with a format of its own.</summary>
    public void Show(Func<string> document, Func<Page> page)
    {
        terminal.Output.Write(Json ? document() : Terminal.Plain(page().ToString()));
        TellWarnings();
    }
}
