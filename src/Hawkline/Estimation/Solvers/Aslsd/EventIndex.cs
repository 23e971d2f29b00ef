using System.Numerics;
using System.Runtime.CompilerServices;
using Hawkline.Estimation.Parameters;
using Hawkline.Events;
using Hawkline.Intensity;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>Finds a group's events before any other event in a time that does not depend on their number: κ in Labyad's thesis.</summary>
internal sealed class EventIndex
{
    /// <summary>About this many of a group's events lie between two checkpoints.</summary>
    private const int Spacing = 4;

    /// <summary>
    /// By group and episode, the position of the first event at or after every 2ⁿ-th row, and last the episode's end; and that n.
    /// </summary>
    private readonly (int[] Positions, int Shift)[][] _checkpoints;

    private EventIndex(EventSeries[] episodes, SourceGroups sources, int classes)
    {
        (Episodes, Sources, Times, Classes) = (episodes, sources, sources.Times, classes);
        _checkpoints = [.. Times.Select((_, group) => episodes.Select((_, episode) => Checkpoints(group, episode)).ToArray())];
    }

    public EventSeries[] Episodes { get; }

    public SourceGroups Sources { get; }

    /// <summary>Each of the fit's source groups makes this many groups here, in turn: one for each class of its marks.</summary>
    public int Classes { get; }

    /// <summary>For each group, each event's time.</summary>
    public double[][] Times { get; }

    /// <summary>With no kernels there are no source groups, so each type's events make one.</summary>
    public static EventIndex Of(FitData data)
    {
        int classes = MarkClasses.Count(data);
        SourceGroups sources =
            classes > 1 ? ByMark(data, classes)
            : data.Spec.Terms.Count > 0 ? data.Sources
            : new SourceGroups(data.Episodes, null, data.Types.Select((_, type) => (type, SourceGroups.AnyState)));
        return new EventIndex(data.Episodes, sources, classes);
    }

    /// <summary>The groups that hold the events of one of the fit's source groups.</summary>
    public IEnumerable<int> PartsOf(int sourceGroup) =>
        Enumerable.Range(sourceGroup * Classes, Classes).Where(group => Classes == 1 || Sources.Sizes[group] > 0);

    /// <summary>The position of the group's first event in the episode.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int First(int group, int episode) => _checkpoints[group][episode].Positions[0];

    /// <summary>The most events that the group has in one episode.</summary>
    public int Longest(int group) => _checkpoints[group].Max(each => each.Positions[^1] - each.Positions[0]);

    /// <summary>The position of one of the group's events that lies a little before a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Near(int group, int episode, int row) => _checkpoints[group][episode].Positions[row >> _checkpoints[group][episode].Shift];

    /// <summary>
    /// The position of a group's first event after an event of another group. Events at one time count in the order of their groups,
    /// so the order of their rows does not matter.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int After(int group, int episode, int other, int position)
    {
        ((int[] checkpoints, int shift), double[] times, double time) = (
            _checkpoints[group][episode],
            Times[group],
            Times[other][position]
        );
        int at = checkpoints[Sources.Rows[other][position] >> shift];
        for (; at > checkpoints[0] && times[at - 1] == time; at--) { }

        for (int end = checkpoints[^1]; at < end && (times[at] < time || (times[at] == time && group < other)); at++) { }

        return at;
    }

    /// <summary>An event's state and its class make one label, by which its type's events are grouped.</summary>
    private static SourceGroups ByMark(FitData data, int classes)
    {
        short[][] labels = MarkClasses.Of(data, classes);
        (int Source, int State)[] keys =
        [
            .. data.Types.SelectMany((_, target) => data.SlotsOf(target))
                .Select(slot => (slot.Source, slot.State))
                .Distinct()
                .OrderBy(key => data.Sources.IndexOf(key.Source, key.State)),
        ];
        for (int group = 0; group < keys.Length; group++)
        {
            for (int episode = 0; keys[group].State > 0 && episode < labels.Length; episode++)
            {
                int first = data.Sources.Position(group, episode, 0),
                    end = data.Sources.Position(group, episode, labels[episode].Length);
                foreach (int row in data.Sources.Rows[group].AsSpan(first..end))
                {
                    labels[episode][row] += (short)(keys[group].State * classes);
                }
            }
        }

        return new SourceGroups(
            data.Episodes,
            labels,
            keys.SelectMany(key => Enumerable.Range(Math.Max(0, key.State) * classes, classes).Select(label => (key.Source, label)))
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[], int) Checkpoints(int group, int episode)
    {
        (int[] rows, int length) = (Sources.Rows[group], Episodes[episode].Rows);
        (int first, int end) = (Sources.Position(group, episode, 0), Sources.Position(group, episode, length));
        int shift = Math.Min(30, BitOperations.Log2((ulong)Spacing * (ulong)length / (ulong)Math.Max(1, end - first)));
        int[] checkpoints = new int[(length >> shift) + 2];
        for (int checkpoint = 0, at = first; checkpoint < checkpoints.Length; checkpoints[checkpoint++] = at)
        {
            for (; at < end && rows[at] < (long)checkpoint << shift; at++) { }
        }

        return (checkpoints, shift);
    }
}
