using System.Text.Json;
using Hawkline.Reports;
using Hawkline.Reports.Output;
using Hawkline.Studies.Definition;
using Hawkline.Studies.Storage;

namespace Hawkline.Studies;

/// <summary>How far a study's tasks had come when a call returned. Every result of <see cref="Study"/> is one.</summary>
public class StudyStatus
{
    private readonly bool _listsTasks;

    internal StudyStatus(StudySnapshot snapshot, bool listsTasks = false) => (Snapshot, _listsTasks) = (snapshot, listsTasks);

    /// <summary>The tasks, by instrument and then by day.</summary>
    public IReadOnlyList<StudyTask> Tasks =>
        field ??= [.. Snapshot.States.Select(state => new StudyTask(Snapshot.Study.Inputs[state.Task], state))];

    /// <summary>How many tasks have every result, and no failure.</summary>
    public int Done => Snapshot.States.Count(state => state.Status == "done");

    /// <summary>How many tasks have ended with a failure.</summary>
    public int Failed => Snapshot.States.Count(state => state.Status == "failed");

    /// <summary>How many tasks lack a result.</summary>
    public int Left => Snapshot.States.Count(state => state.IsLeft);

    /// <summary>How many tasks are in a job of Slurm that waits or runs.</summary>
    public int Queued => Snapshot.Queued.Count;

    /// <summary>What was assumed or passed over.</summary>
    public IReadOnlyList<string> Notes => Snapshot.Notes;

    /// <summary>What a reader of the results or of the estimated cost should know.</summary>
    public IReadOnlyList<string> Warnings => Snapshot.Warnings;

    internal StudySnapshot Snapshot { get; }

    /// <summary>The text, JSON and tables that the command shows.</summary>
    public virtual Summary Summary() =>
        Summarise(
            json =>
            {
                StudyPage.Write(json, Snapshot);
                if (_listsTasks)
                {
                    StudyPage.WriteTasks(json, Snapshot);
                }
            },
            () =>
            {
                Page page = StudyPage.Of(Snapshot);
                string[] Row(TaskState state) =>
                    [Snapshot.Study.Inputs[state.Task].Name, Snapshot.Queued.Contains(state.Task) ? "waits or runs" : ""];
                string[][] left = _listsTasks ? [.. Snapshot.States.Where(state => state.IsLeft).Select(Row)] : [];
                StudyPage.AddFirst(page, "Left", ["input", "job"], left);
                return page;
            }
        );

    /// <summary>Throws if a task has a failure or lacks a result, which is when the command exits with 1.</summary>
    /// <exception cref="JobFailedException">The study is not complete.</exception>
    public void ThrowIfIncomplete()
    {
        if (StudyPage.Shortfall(Snapshot.States) is { } shortfall)
        {
            throw new JobFailedException(shortfall);
        }
    }

    private protected Summary Summarise(Action<Utf8JsonWriter> members, Func<Page> text, Reports.Pages.Report? report = null) =>
        new(members, text)
        {
            Title = Snapshot.Study.Title,
            Notes = Notes,
            Warnings = Warnings,
            Report = report is null ? null : (_, _) => report,
        };
}

/// <summary>One input of a study, with all its models.</summary>
public sealed class StudyTask
{
    internal StudyTask(StudyInput input, TaskState state) =>
        (Input, Instrument, Day, IsLeft, Failures) = (input.Name, input.Instrument, input.Day, state.IsLeft, state.Failures.AsReadOnly());

    /// <summary>The input's path, as the tables give it.</summary>
    public string Input { get; }

    /// <summary>What it is a day of.</summary>
    public string Instrument { get; }

    /// <summary>A date, a number, or empty.</summary>
    public string Day { get; }

    /// <summary>Whether a result is missing.</summary>
    public bool IsLeft { get; }

    /// <summary>The models and branching estimates that failed, and why.</summary>
    public IReadOnlyList<(string Model, string Error)> Failures { get; }
}
