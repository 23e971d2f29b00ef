using Hawkline.Events;
using Hawkline.Intensity;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>A group's events over all episodes: those that are scored, or else those that only excite, as history and in halts.</summary>
internal sealed class EventList
{
    private readonly int[] _before;

    public EventList(EventSeries[] episodes, SourceGroups sources, int group, bool scored)
    {
        (Group, Scored) = (group, scored);
        List<EventRange> runs = [];
        for (int episode = 0; episode < episodes.Length; episode++)
        {
            Interval[] intervals = episodes[episode].Intervals;
            for (int at = 0; at < intervals.Length; at++)
            {
                int first = sources.Position(
                        group,
                        episode,
                        scored ? intervals[at].FirstRow
                            : at > 0 ? intervals[at - 1].EndRow
                            : 0
                    ),
                    end = sources.Position(group, episode, scored ? intervals[at].EndRow : intervals[at].FirstRow);
                if (first < end)
                {
                    runs.Add(new EventRange(episode, at, first, Count));
                    Count += end - first;
                }
            }
        }

        (Runs, _before) = ([.. runs], [.. runs.Select(run => run.Before)]);
    }

    public int Group { get; }

    public bool Scored { get; }

    public int Count { get; }

    public EventRange[] Runs { get; }

    /// <summary>The index of the run that holds the event at this place in the list.</summary>
    public int RunOf(int place) => Array.BinarySearch(_before, place) is var at && at >= 0 ? at : ~at - 1;
}

/// <summary>Some of a group's events that lie together in one interval of observed time, or together before one.</summary>
/// <param name="Episode">Their episode.</param>
/// <param name="Interval">The episode's first interval that they can excite.</param>
/// <param name="First">The position in the group of the first of them.</param>
/// <param name="Before">How many events the earlier runs of the same list hold.</param>
internal sealed record EventRange(int Episode, int Interval, int First, int Before);
