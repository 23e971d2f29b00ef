using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Intensity;

namespace Hawkline.Estimation.Aslsd;

/// <summary>Finds a group's events before any row in a time that does not depend on their number: κ in Labyad's thesis.</summary>
internal sealed class EventIndex
{
    private const int Stride = 64;

    /// <summary>By group and episode, the position of the first event at or after every 64th row, and last the episode's end.</summary>
    private readonly int[][][] _marks;

    public EventIndex(EventSeries[] episodes, SourceGroups sources)
    {
        (Episodes, Sources) = (episodes, sources);
        _marks = [.. Enumerable.Range(0, sources.Count).Select(group => episodes.Select((_, episode) => Marks(group, episode)).ToArray())];
    }

    public EventSeries[] Episodes { get; }

    public SourceGroups Sources { get; }

    /// <summary>The position of the group's first event in the episode.</summary>
    public int First(int group, int episode) => _marks[group][episode][0];

    /// <summary>The most events that the group has in one episode.</summary>
    public int Longest(int group) => _marks[group].Max(marks => marks[^1] - marks[0]);

    /// <summary>The position of the group's first event at or after a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Position(int group, int episode, int row)
    {
        (int[] marks, int[] rows) = (_marks[group][episode], Sources.Rows[group]);
        int at = marks[row / Stride];
        for (int end = marks[^1]; at < end && rows[at] < row; at++) { }

        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Marks(int group, int episode)
    {
        int[] marks = new int[(Episodes[episode].Rows / Stride) + 2],
            rows = Sources.Rows[group];
        int end = Sources.Position(group, episode, Episodes[episode].Rows);
        for (int mark = 0, at = Sources.Position(group, episode, 0); mark < marks.Length; marks[mark++] = at)
        {
            for (; at < end && rows[at] < (long)mark * Stride; at++) { }
        }

        return marks;
    }
}
