using Hawkline.Events.Columns;

namespace Hawkline.Events;

/// <summary>What is left of an episode that is too long to keep: its name, types, window and halts, with no events.</summary>
internal static class EpisodeOutline
{
    public static EventSeries Of(EventSeries episode)
    {
        // A first row halts, and each interval has one row that opens it and one that closes it.
        double[] times = [episode.From, .. episode.Intervals.SelectMany(interval => new[] { interval.From, interval.To })];
        return new EventSeries(
            episode.Name,
            episode.Origin,
            times,
            Array.ConvertAll(times, _ => EventSeries.NoType),
            episode.Types,
            [new NumberColumn(EventSeries.HaltedColumn, times.Length, row => 1 - (row % 2))],
            episode.Window
        )
        {
            Date = episode.Date,
        };
    }
}
