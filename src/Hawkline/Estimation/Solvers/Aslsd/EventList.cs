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
        List<EventRun> runs = [];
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
                    runs.Add(new EventRun(episode, at, first, Count));
                    Count += end - first;
                }
            }
        }

        (Runs, _before) = ([.. runs], [.. runs.Select(run => run.Before)]);
    }

    public int Group { get; }

    public bool Scored { get; }

    public int Count { get; }

    public EventRun[] Runs { get; }

    /// <summary>The index of the run that holds the event at this place in the list.</summary>
    public int RunOf(int place) => Array.BinarySearch(_before, place) is var at && at >= 0 ? at : ~at - 1;
}
