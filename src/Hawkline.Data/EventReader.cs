using Hawkline.Data.Formats;
using Hawkline.Data.OrderBooks;
using Hawkline.Data.Tables;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Data;

/// <summary>Reads LOBSTER order books and event tables, which it tells apart by their content.</summary>
public static class EventReader
{
    /// <summary>Reads one input: an event table, either file of a LOBSTER pair, or a folder of pairs.</summary>
    /// <exception cref="InputException">A file is missing or wrong. The message gives the line, the cause and the mend.</exception>
    public static EventData Read(
        string path,
        ReadOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => ReadAll([path], options, progress, cancellationToken);

    /// <summary>Reads several inputs as independent episodes of one process. A file or a pair that is named twice is read once.</summary>
    /// <exception cref="InputException">A file is missing or wrong. The message gives the line, the cause and the mend.</exception>
    public static EventData ReadAll(
        IEnumerable<string> paths,
        ReadOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var reading = new Reading(options ?? new ReadOptions(), progress, cancellationToken);
        DataSettings settings = reading.Options.Settings;
        List<(string Path, LobsterPair? Pair)> inputs = Find(paths, reading);
        Scheme? scheme = inputs.Exists(input => input.Pair is not null) ? Scheme.Named(settings.Scheme) : null;
        List<EventSeries> episodes = [];
        foreach ((int index, (string path, LobsterPair? pair)) in inputs.Index())
        {
            reading.Inputs = (index, inputs.Count);
            reading.Reach(0);
            foreach (EventSeries episode in pair is null ? TableReader.Read(path, reading) : [LobsterReader.Read(pair, scheme!, reading)])
            {
                episodes.Add(ResolveTies(Narrow(episode, reading), reading));
            }
        }

        return new EventData(episodes, settings with { Scheme = scheme?.Name }, reading.Rows, reading.Notes)
        {
            Files = [.. inputs.SelectMany(input => input.Pair is { } pair ? new[] { pair.Messages, pair.Book } : [input.Path])],
            HasTable = inputs.Exists(input => input.Pair is null),
        };
    }

    private static List<(string, LobsterPair?)> Find(IEnumerable<string> paths, Reading reading)
    {
        List<(string, LobsterPair?)> inputs = [];
        HashSet<string> named = [],
            taken = [];
        foreach (string path in paths)
        {
            foreach (
                LobsterPair? pair in Directory.Exists(path) ? LobsterPair.InFolder(path, reading.Note) : new[] { LobsterPair.Of(path) }
            )
            {
                if (taken.Add(Path.GetFullPath(pair?.Messages ?? path)))
                {
                    inputs.Add((path, pair));
                }
            }

            if (!named.Add(Path.GetFullPath(path)))
            {
                reading.Note($"{path} is named more than once, and was read once.");
            }
        }

        return inputs.Count > 0 ? inputs : throw new ArgumentException("Give at least one input.", nameof(paths));
    }

    private static EventSeries Narrow(EventSeries episode, Reading reading)
    {
        EventSeries narrowed = episode.WithWindow(reading.Options.From, reading.Options.To);
        double covered = Math.Min(episode.To, narrowed.To) - Math.Max(episode.From, narrowed.From);
        if (episode.Rows >= 100 && covered < 0.9 * (narrowed.To - narrowed.From))
        {
            reading.Note(
                $"{episode.Name} covers {episode.Window}, and the window is {narrowed.Window}. "
                    + "The rest counts as time in which nothing happened."
            );
        }

        return narrowed;
    }

    private static EventSeries ResolveTies(EventSeries episode, Reading reading)
    {
        DataSettings settings = reading.Options.Settings;
        if (settings.Ties == Ties.Last)
        {
            EventSeries kept = TiedEvents.KeepLast(episode);
            int merged = kept.Codes.Count(EventSeries.NoType) - episode.Codes.Count(EventSeries.NoType);
            (reading.Rows.Used, reading.Rows.Merged) = (reading.Rows.Used - merged, reading.Rows.Merged + merged);
            if (merged > 0)
            {
                reading.Note($"{episode.Name}: {Words.Count(merged, "event")} gave way to a later one with the same timestamp.");
            }

            return kept;
        }

        return settings.Ties == Ties.Jitter ? TiedEvents.Jitter(episode, new RandomStream(settings.Seed, episode.Rows)) : episode;
    }
}
