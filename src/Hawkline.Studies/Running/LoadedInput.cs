using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Studies.Definition;
using Hawkline.Text;

namespace Hawkline.Studies.Running;

/// <summary>One input in memory, cut into what is fitted apart: the whole of it, or each of its days.</summary>
internal sealed class LoadedInput
{
    private readonly decimal? _fitTo;
    private readonly decimal? _testFrom;

    private LoadedInput(StudyDefinition study, EventData data, decimal? to)
    {
        (Settings, Notes, Warnings, _testFrom) = (data.Settings, data.Notes, data.Warnings, study.TestFrom);
        _fitTo = study.TestTo is not null && to is not null ? to : study.TestFrom;
        Days =
            study.ByDay && data.Episodes is [_, _, ..] or [{ Date: not null }] ? [.. data.Episodes.Select(DayOf)] : [(null, data.Episodes)];
    }

    public DataSettings Settings { get; }

    public IReadOnlyList<string> Notes { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Each with its whole window, for fitting and testing. The label is null for the input as a whole.</summary>
    public IReadOnlyList<(string? Label, IReadOnlyList<EventSeries> Episodes)> Days { get; }

    public static LoadedInput Read(StudyDefinition study, int task, ReadOptions options, CancellationToken cancellation)
    {
        StudyInput input = study.Inputs[task];
        try
        {
            EventData data = EventReader.ReadAll(
                input.Paths,
                options with
                {
                    To = study.TestTo ?? options.To,
                },
                progress: null,
                cancellation
            );
            return new LoadedInput(study, data, options.To);
        }
        finally
        {
            RequireUnchanged(input, cancellation);
        }
    }

    public IReadOnlyList<EventSeries> FitWindow(int day) => [.. Days[day].Episodes.Select(episode => episode.WithWindow(to: _fitTo))];

    public IReadOnlyList<EventSeries> TestWindow(int day) => [.. Days[day].Episodes.Select(episode => episode.WithWindow(_testFrom))];

    private static (string?, IReadOnlyList<EventSeries>) DayOf(EventSeries episode, int at) =>
        (episode.Date is { } date ? InputNames.Text(date) : Words.Exact(at + 1), [episode]);

    private static void RequireUnchanged(StudyInput input, CancellationToken cancellation)
    {
        if (input.Files.FirstOrDefault(file => file.HasChanged(cancellation)) is { } changed)
        {
            throw new IOException($"{changed.Path} has changed or gone since the study was planned. Run the study again.");
        }
    }
}
