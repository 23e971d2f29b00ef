using Hawkline.Events.Columns;

namespace Hawkline.Events;

/// <summary>
/// Cross-validation inside the episodes' windows. Their rows, laid end to end, are cut into blocks of equal size, which are dealt to the
/// folds in turn, so that each fold has some of every part of the day. The time that a sample leaves out is marked as halted: its events
/// are not scored but still excite, so every block keeps its whole history, and no row is copied.
/// </summary>
internal sealed class HeldOutBlocks
{
    private readonly EventSeries[] _episodes;

    /// <summary>For each episode, the rows in the windows before it, and last all of them.</summary>
    private readonly long[] _before;
    private readonly int _blocks;

    /// <param name="episodes">The fitting data.</param>
    /// <param name="folds">Each holds out one block in so many.</param>
    /// <param name="blocksPerFold">The blocks that each fold holds out.</param>
    public HeldOutBlocks(IReadOnlyList<EventSeries> episodes, int folds = 5, int blocksPerFold = 8)
    {
        Episodes.RequireTime(episodes);
        (string[] types, long rows) = (Episodes.Types(episodes), 0);
        _episodes = [.. episodes.Select(episode => Episodes.WithTypes(episode, types))];
        _before = [0, .. _episodes.Select(episode => rows += episode.EndRow - episode.FirstRow)];
        (Folds, _blocks) = (folds, folds * blocksPerFold);
    }

    public int Folds { get; }

    /// <summary>Whether every fold has events and time on both sides. A handful of events has not.</summary>
    public bool IsUsable =>
        Enumerable
            .Range(0, Folds)
            .Select(HeldOut)
            .All(sample => Episodes.ObservedTime(sample) > 0 && Episodes.Counts(sample, sample[0].Types).Sum() > 0);

    /// <summary>The episodes, observed outside a fold's blocks.</summary>
    public EventSeries[] Training(int fold) => Observed(block => block % Folds != fold);

    /// <summary>The episodes, observed only in a fold's blocks. Their times and events are exactly those that training lacks.</summary>
    public EventSeries[] HeldOut(int fold) => Observed(block => block % Folds == fold);

    private EventSeries[] Observed(Func<int, bool> keeps) =>
        [.. _episodes.Select((episode, index) => Observed(episode, _before[index], keeps))];

    private EventSeries Observed(EventSeries episode, long before, Func<int, bool> keeps)
    {
        (int first, long total) = (episode.FirstRow, Math.Max(1, _before[^1]));
        Column? halts = episode.TryGetColumn(EventSeries.HaltedColumn, out Column? column) ? column : null;
        bool IsObserved(int row) =>
            keeps((int)Math.Min(_blocks - 1, (before + Math.Max(0, row - first)) * _blocks / total)) && halts?.NumberAt(row) is null or 0;
        EventSeries masked = episode.With(new NumberColumn(EventSeries.HaltedColumn, episode.Rows, row => IsObserved(row) ? 0 : 1));

        // An episode with no time in the sample stays as an empty window, so that all samples have the same labels.
        return masked.ObservedTime > 0 || (episode.From == episode.To && masked.Intervals.Length > 0)
            ? masked
            : episode
                .With(new NumberColumn(EventSeries.HaltedColumn, episode.Rows, _ => 0))
                .With(window: new Window(episode.Window.From, episode.Window.From));
    }
}
