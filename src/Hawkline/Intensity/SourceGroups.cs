using System.Runtime.CompilerServices;
using Hawkline.Events;

namespace Hawkline.Intensity;

/// <summary>
/// The events of all episodes, grouped by what a kernel term can ask for: a type, and perhaps the state that the
/// event left. A group lists its events episode by episode, in time order, and is shared by all targets.
/// </summary>
internal sealed class SourceGroups
{
    public const int AnyState = -1;

    private readonly Dictionary<(int Type, int State), int> _index = [];
    private readonly int[][] _starts;
    private readonly Lazy<double[][]> _times;

    /// <param name="episodes">Episodes whose type codes agree.</param>
    /// <param name="states">For each episode, each row's state. Null where no key names a state.</param>
    /// <param name="keys">The groups to make. Repeats are ignored.</param>
    public SourceGroups(IReadOnlyList<EventSeries> episodes, short[][]? states, IEnumerable<(int Type, int State)> keys)
    {
        int width = 1;
        foreach ((int Type, int State) key in keys)
        {
            _index.TryAdd(key, _index.Count);
            width = Math.Max(width, key.State + 2);
        }

        // A type's row of this table holds its group for any state, and then one for each state.
        int[] table = new int[episodes[0].Types.Count * width];
        Array.Fill(table, -1);
        foreach (((int type, int state), int group) in _index)
        {
            table[(type * width) + state + 1] = group;
        }

        (Rows, _starts, _times) = (new int[Count][], new int[episodes.Count][], new(() => Gather(episodes)));
        int[] sizes = new int[Count];
        for (int episode = 0; episode < episodes.Count; episode++)
        {
            _starts[episode] = [.. sizes];
            Place(episodes[episode], states?[episode], table, width, sizes, write: false);
        }

        Sizes = sizes;
        for (int group = 0; group < Count; group++)
        {
            Rows[group] = GC.AllocateUninitializedArray<int>(sizes[group]);
        }

        for (int episode = 0; episode < episodes.Count; episode++)
        {
            Place(episodes[episode], states?[episode], table, width, [.. _starts[episode]], write: true);
        }
    }

    public int Count => _index.Count;

    /// <summary>The number of events in each group, history included.</summary>
    public int[] Sizes { get; }

    /// <summary>For each group, each event's row in its episode.</summary>
    public int[][] Rows { get; }

    /// <summary>For each group, each event's time. They are copied when first asked for, which least squares may never do.</summary>
    public double[][] Times => _times.Value;

    public int IndexOf(int type, int state) => _index[(type, state)];

    /// <summary>The position in the group of the episode's first event at or after a row.</summary>
    public int Position(int group, int episode, int row)
    {
        int first = _starts[episode][group],
            end = episode + 1 < _starts.Length ? _starts[episode + 1][group] : Sizes[group];
        int at = Rows[group].AsSpan(first..end).BinarySearch(row);
        return first + (at >= 0 ? at : ~at);
    }

    private double[][] Gather(IReadOnlyList<EventSeries> episodes)
    {
        double[][] all = new double[Count][];
        for (int group = 0; group < Count; group++)
        {
            (int[] rows, double[] times) = (Rows[group], all[group] = GC.AllocateUninitializedArray<double>(Sizes[group]));
            for (int episode = 0; episode < episodes.Count; episode++)
            {
                ReadOnlySpan<double> clock = episodes[episode].Times;
                for (int at = _starts[episode][group], end = Position(group, episode, clock.Length); at < end; at++)
                {
                    times[at] = clock[rows[at]];
                }
            }
        }

        return all;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(EventSeries episode, short[]? states, int[] table, int width, int[] next, bool write)
    {
        ReadOnlySpan<short> types = episode.Codes;
        for (int row = 0; row < types.Length; row++)
        {
            int any = types[row] * width,
                own = states is null || states[row] + 1 >= width ? any : any + states[row] + 1;
            for (int cell = any; cell >= 0; cell = cell == own ? -1 : own)
            {
                if (table[cell] is >= 0 and int group)
                {
                    int at = next[group]++;
                    if (write)
                    {
                        Rows[group][at] = row;
                    }
                }
            }
        }
    }
}
