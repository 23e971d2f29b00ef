using Hawkline.Events;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Resampling;

/// <summary>The data in spans of time, each an episode with some of its own past as history, to be drawn with replacement.</summary>
internal sealed class DataBlocks
{
    private const int Wanted = 30;

    /// <summary>The length of a block's history, in blocks.</summary>
    private const int History = 4;

    private readonly EventSeries[] _blocks;

    public DataBlocks(IReadOnlyList<EventSeries> episodes)
    {
        double length = Episodes.ObservedTime(episodes) / Wanted;
        _blocks =
        [
            .. episodes
                .SelectMany(episode => Cut(episode, (int)Math.Round((episode.To - episode.From) / length)))
                .Where(block => block.Rows > 0 && block.ObservedTime > 0),
        ];
    }

    public int Count => _blocks.Length;

    public EventSeries[] Draw(RandomStream random) => Array.ConvertAll(_blocks, _ => _blocks[random.Next(_blocks.Length)]);

    private static IEnumerable<EventSeries> Cut(EventSeries episode, int count)
    {
        (decimal from, decimal span) = (episode.Window.From, episode.Window.To - episode.Window.From);
        decimal Edge(int at) => from + (span * at / count);
        return count <= 1
            ? [episode]
            : Enumerable
                .Range(0, count)
                .Select(at => episode.WithWindow(Edge(at - History), Edge(at + 1)).WithoutHistory().WithWindow(Edge(at), Edge(at + 1)));
    }
}
