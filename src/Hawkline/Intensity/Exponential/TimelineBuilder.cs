using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hawkline.Events;
using Hawkline.Numerics;

namespace Hawkline.Intensity.Exponential;

/// <summary>Cuts episodes into the <see cref="Timeline"/> of one target.</summary>
internal sealed class TimelineBuilder
{
    private readonly SourceGroups _sources;
    private readonly int[] _groups;
    private readonly short _target;
    private readonly int _blockSteps,
        _segmentBlocks;
    private readonly List<Block> _blocks = [];
    private readonly List<Segment> _segments = [];
    private readonly List<int>[] _ranges;
    private readonly double[] _ends;
    private readonly int[] _rows;
    private readonly byte[] _eventSteps;
    private readonly byte[][] _sourceSlots,
        _stepSlots;

    /// <summary>For each step of the current block, the first row that does not excite within it.</summary>
    private readonly int[] _endRows = new int[Timeline.BlockSteps];

    /// <summary>For each group, the position of its first event that no block has taken.</summary>
    private readonly int[] _next;
    private byte[] _stepOfRow = [];
    private int _steps;
    private int _events;

    private TimelineBuilder(SourceGroups sources, int[] groups, short target, (int Events, int Steps, int Rows) most, int segmentSteps)
    {
        (_sources, _groups, _target, _next) = (sources, groups, target, new int[sources.Count]);
        (_blockSteps, _segmentBlocks) = (Math.Min(Timeline.BlockSteps, segmentSteps), Math.Max(1, segmentSteps / Timeline.BlockSteps));
        (_ends, _rows) = (LargeArrays.Uninitialised<double>(most.Steps + 8), LargeArrays.Uninitialised<int>(most.Rows));
        _eventSteps = LargeArrays.Uninitialised<byte>(most.Events);
        (_sourceSlots, _stepSlots, _ranges) = (new byte[sources.Count][], new byte[sources.Count][], new List<int>[sources.Count]);
        foreach (int group in groups)
        {
            _sourceSlots[group] = LargeArrays.Uninitialised<byte>(sources.Sizes[group]);
            (_stepSlots[group], _ranges[group]) = (LargeArrays.Uninitialised<byte>(most.Steps + 8), []);
        }
    }

    /// <param name="episodes">Episodes whose type codes agree.</param>
    /// <param name="sources">Their events, in groups.</param>
    /// <param name="groups">The groups that excite the target.</param>
    /// <param name="target">The target's type code.</param>
    /// <param name="changes">For each episode, the rows at which a step must end. Null where factor and baseline are constant.</param>
    /// <param name="segmentSteps">The most steps in a segment.</param>
    public static Timeline Build(
        IReadOnlyList<EventSeries> episodes,
        SourceGroups sources,
        int[] groups,
        int target,
        bool[][]? changes,
        int segmentSteps = Timeline.SegmentSteps
    )
    {
        var builder = new TimelineBuilder(sources, [.. groups.Distinct()], (short)target, Most(episodes, target, changes), segmentSteps);
        for (int episode = 0; episode < episodes.Count; episode++)
        {
            foreach (Interval interval in episodes[episode].Intervals)
            {
                builder.Add(episode, episodes[episode], interval, changes?[episode]);
            }
        }

        builder._ends.AsSpan(builder._steps, 8).Clear();
        Array.ForEach(builder._groups, group => builder._stepSlots[group].AsSpan(builder._steps, 8).Clear());
        return new Timeline
        {
            Sources = sources,
            Segments = [.. builder._segments],
            Blocks = [.. builder._blocks],
            Ends = builder._ends,
            Rows = builder._rows,
            EventSteps = builder._eventSteps,
            SourceSlots = builder._sourceSlots,
            StepSlots = builder._stepSlots,
            SourceRanges = Array.ConvertAll(builder._ranges, ranges => ranges?.ToArray() ?? []),
        };
    }

    /// <summary>The number of the target's events, and the most steps and rows of steps that there can be.</summary>
    private static (int Events, int Steps, int Rows) Most(IReadOnlyList<EventSeries> episodes, int target, bool[][]? changes)
    {
        (int events, int steps) = (0, 0);
        for (int episode = 0; episode < episodes.Count; episode++)
        {
            foreach (Interval interval in episodes[episode].Intervals)
            {
                int own = episodes[episode].Codes[interval.FirstRow..interval.EndRow].Count((short)target);
                int changed = changes?[episode].AsSpan(interval.FirstRow..interval.EndRow).Count(value: true) ?? 0;
                (events, steps) = (events + own, steps + 1 + Math.Min(interval.EndRow - interval.FirstRow, own + changed));
            }
        }

        return (events, steps, changes is null ? 0 : steps);
    }

    private void Add(int episode, EventSeries series, Interval interval, bool[]? changes)
    {
        Array.ForEach(_groups, group => _next[group] = _sources.Position(group, episode, interval.FirstRow));
        int[] last = Array.ConvertAll(_groups, group => _sources.Position(group, episode, interval.EndRow));
        (int row, int firstRow, double time, bool ended) = (interval.FirstRow, interval.FirstRow, interval.From, false);
        while (!ended)
        {
            (int firstBlock, double from) = (_blocks.Count, time);
            while (!ended && _blocks.Count - firstBlock < _segmentBlocks)
            {
                Block block = NextBlock(series, interval, changes, ref row, time, out ended);
                NumberRows(firstRow, block.Steps);
                for (int index = 0; index < _groups.Length; index++)
                {
                    PlaceSources(_groups[index], last[index], block, firstRow);
                }

                _blocks.Add(block);
                (firstRow, time) = (_endRows[block.Steps - 1], _ends[_steps - 1]);
            }

            _segments.Add(new Segment(episode, from, firstBlock, _blocks.Count));
        }
    }

    /// <summary>Takes steps until the block is full or the interval ends. The rows at a step's end excite from the next step on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Block NextBlock(EventSeries series, Interval interval, bool[]? changes, ref int nextRow, double from, out bool ended)
    {
        ReadOnlySpan<double> times = series.Times[..interval.EndRow];
        ReadOnlySpan<short> types = series.Codes[..interval.EndRow];
        (int firstEvent, int row, int count, double time, bool dense) = (_events, nextRow, 0, from, true);
        for (ended = false; !ended && count < _blockSteps;)
        {
            if (changes is null && row < types.Length && types[row] != _target)
            {
                // Only the target's own events end a step, so go to the first row at the time of the next.
                int skipped = types[row..].IndexOf(_target);
                for (row = skipped < 0 ? types.Length : row + skipped; skipped >= 0 && skipped-- > 0 && times[row - 1] == times[row];)
                {
                    row--;
                }
            }

            (int start, int events, bool changed) = (row, 0, false);
            ended = row >= times.Length;
            double end = ended ? interval.To : times[row];
            for (; row < times.Length && times[row] == end; row++)
            {
                events += types[row] == _target ? 1 : 0;
                changed |= changes is not null && changes[row];
            }

            if (ended || events > 0 || (changed && end > time))
            {
                if (changes is not null)
                {
                    _rows[_steps] = Math.Max(0, start - 1);
                }

                for (; events > 0; events--)
                {
                    dense &= _events - firstEvent == count;
                    _eventSteps[_events++] = (byte)count;
                }

                (_ends[_steps++], _endRows[count++], time) = (end, start, end);
            }
        }

        nextRow = row;
        return new Block(_steps - count, count, firstEvent, _events - firstEvent, from, dense);
    }

    /// <summary>Notes the step of each row that excites from within the block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NumberRows(int firstRow, int steps)
    {
        const int Run = 32;
        if (_stepOfRow.Length < _endRows[steps - 1] - firstRow + Run)
        {
            _stepOfRow = new byte[2 * (_endRows[steps - 1] - firstRow + Run)];
        }

        // Most steps have fewer rows than one vector has bytes. The next step overwrites the excess.
        for (int step = 0, row = firstRow; step < steps; row = _endRows[step++])
        {
            do
            {
                Vector256.Create((byte)step).CopyTo(_stepOfRow, row - firstRow);
            } while ((row += Run) < _endRows[step]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void PlaceSources(int group, int last, Block block, int firstRow)
    {
        (nint at, nint endRow) = (_next[group], _endRows[block.Steps - 1]);
        _ranges[group].Add((int)at);
        _stepSlots[group].AsSpan(block.FirstStep, block.Steps).Clear();
        fixed (int* rows = _sources.Rows[group])
        fixed (byte* sourceSlots = _sourceSlots[group], stepSlots = &_stepSlots[group][block.FirstStep], stepOfRow = _stepOfRow)
        {
            for (nint slot = 0, previous = -1; at < last && rows[at] < endRow; at++)
            {
                nint step = stepOfRow[rows[at] - firstRow];
                (slot, previous) = (slot + (step != previous ? 1 : 0), step);
                (sourceSlots[at], stepSlots[step]) = ((byte)slot, 1);
            }

            // A running count of the steps that have events, eight at a time. The next block overwrites the excess.
            for (ulong step = 0, before = 0; step < (ulong)block.Steps; step += 8)
            {
                ulong counts = (Unsafe.ReadUnaligned<ulong>(stepSlots + step) + before) * 0x0101010101010101;
                Unsafe.WriteUnaligned(stepSlots + step, counts);
                before = counts >> 56;
            }
        }

        _ranges[group].Add(_next[group] = (int)at);
    }
}
