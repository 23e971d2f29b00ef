using System.Runtime.CompilerServices;
using Hawkline.Estimation.Parameters;
using Hawkline.Events;
using Hawkline.Intensity;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>Several channels, and their events merged in time order. An event has one entry for each channel of its group.</summary>
internal sealed class Channels
{
    /// <summary>For each episode, each entry's channel. Null where that is its row's type.</summary>
    private readonly short[]?[] _entryChannels;
    private BasisSums? _basisSums;

    public Channels(FitData data, Channel[] items)
    {
        (Data, Items) = (data, items);
        int episodes = data.Episodes.Length;
        (Times, _entryChannels, Weights) = (new double[episodes][], new short[episodes][], new double[episodes][]);
        Ties = new double[items.Length * items.Length];

        // By type and state, the channels of that group.
        int states = Math.Max(1, data.StateNames.Length);
        int[][] table = [.. Enumerable.Range(0, data.Types.Length * states).Select(cell => Of(cell / states, cell % states))];
        for (int episode = 0; episode < episodes; episode++)
        {
            Merge(episode, table, states);
            foreach (Interval interval in data.Episodes[episode].Intervals)
            {
                AddTies(episode, EntryAt(episode, interval.FirstRow), EntryAt(episode, interval.EndRow));
            }
        }

        int[] Of(int type, int state) =>
            [
                .. Enumerable
                    .Range(0, items.Length)
                    .Where(at =>
                        items[at].Type == type
                        && items[at].Group == data.Sources.IndexOf(type, data.States is null ? SourceGroups.AnyState : state)
                    ),
            ];
    }

    public FitData Data { get; }

    public Channel[] Items { get; }

    /// <summary>For each episode, each entry's time.</summary>
    public double[][] Times { get; }

    /// <summary>For each episode, each entry's weight, or nothing if all are 1.</summary>
    public double[][] Weights { get; }

    /// <summary>
    /// For each two channels, the sum over the windows' timestamps of the product of their total weights at that timestamp.
    /// </summary>
    public double[] Ties { get; }

    /// <summary>Each entry's channel.</summary>
    public ReadOnlySpan<short> EntryChannels(int episode) => _entryChannels[episode] ?? Data.Episodes[episode].Codes;

    /// <summary>The first entry at or after a row that starts a timestamp.</summary>
    public int EntryAt(int episode, int row) =>
        row < Data.Episodes[episode].Rows
            ? Sorted.CountBelow(Times[episode], Data.Episodes[episode].Times[row])
            : Times[episode].Length;

    /// <summary>A time that is not after an episode's first edge, nor after its first entry.</summary>
    public double StartBefore(in PieceEdge opening) =>
        Times[opening.Episode] is [var first, ..] ? Math.Min(first, opening.Time) : opening.Time;

    /// <summary>The latest sums are kept, since only a cosine's frequency changes them. Threads may replace each other's.</summary>
    public BasisSums SumsOf(BaselineBasis basis) =>
        _basisSums is { } latest && latest.Serves(basis) ? latest : _basisSums = new BasisSums(this, basis);

    /// <summary>A channel's events in some rows of an episode, as positions in its group.</summary>
    public (int First, int End) Positions(int channel, int episode, int firstRow, int endRow) =>
        (Data.Sources.Position(Items[channel].Group, episode, firstRow), Data.Sources.Position(Items[channel].Group, episode, endRow));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Merge(int episode, int[][] table, int states)
    {
        EventSeries series = Data.Episodes[episode];
        (int[] next, int count, int rows) = (new int[Items.Length], 0, series.EndRow);
        for (int channel = 0; channel < Items.Length; channel++)
        {
            (next[channel], int end) = Positions(channel, episode, 0, rows);
            count += end - next[channel];
        }

        // Where each row is one entry, the series' own times are reused, and often its types. Allocating costs more than the pass.
        bool alike = count == series.Rows && Array.TrueForAll(table, channels => channels.Length <= 1);
        double[] times = Times[episode] = alike ? series.SharedTimes : LargeArrays.Uninitialised<double>(count),
            weights = Weights[episode] = new double[Array.TrueForAll(Items, channel => channel.Weights is null) ? 0 : count];
        if (alike && weights.Length == 0 && states == 1 && table.Index().All(type => type.Item is [var only] && only == type.Index))
        {
            return;
        }

        short[] entryChannels = _entryChannels[episode] = LargeArrays.Uninitialised<short>(count);
        ReadOnlySpan<short> types = series.Codes,
            labels = Data.States?[episode];
        ReadOnlySpan<double> clock = series.Times;
        for (int row = 0, at = 0; row < rows; row++)
        {
            foreach (int channel in types[row] < 0 ? [] : table[(types[row] * states) + (labels.IsEmpty ? 0 : labels[row])])
            {
                if (weights.Length > 0)
                {
                    weights[at] = Items[channel].Weights?[next[channel]++] ?? 1;
                }

                if (!alike)
                {
                    times[at] = clock[row];
                }

                entryChannels[at++] = checked((short)channel);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTies(int episode, int first, int end)
    {
        (double[] times, double[] weights, int count) = (Times[episode], Weights[episode], Items.Length);
        ReadOnlySpan<short> entryChannels = EntryChannels(episode);
        (double[] totals, int[] present, int[] seenAt) = (new double[count], new int[count], new int[count]);
        for (int at = first; at < end;)
        {
            for (; at + 1 < end && times[at + 1] > times[at]; at++)
            {
                Ties[entryChannels[at] * (count + 1)] += weights.Length > 0 ? weights[at] * weights[at] : 1;
            }

            (int found, int stamp) = (0, at + 1);
            for (double time = times[at]; at < end && times[at] == time; at++)
            {
                int channel = entryChannels[at];
                if (seenAt[channel] != stamp)
                {
                    (seenAt[channel], totals[channel], present[found++]) = (stamp, 0, channel);
                }

                totals[channel] += weights.Length > 0 ? weights[at] : 1;
            }

            for (int i = 0; i < found; i++)
            {
                for (int j = 0; j < found; j++)
                {
                    Ties[(present[i] * count) + present[j]] += totals[present[i]] * totals[present[j]];
                }
            }
        }
    }
}

/// <summary>The events of one source group, each with a weight: its impact, or that impact's derivative in one parameter.</summary>
/// <param name="Type">The events' type.</param>
/// <param name="Group">Their group in <see cref="FitData.Sources"/>.</param>
/// <param name="Weights">One for each event of the group. Null for ones: such a channel also counts the events of its type.</param>
internal sealed record Channel(int Type, int Group, double[]? Weights = null);
