using Hawkline.Events;

namespace Hawkline.Intensity;

/// <summary>Cuts episodes into the <see cref="Timeline"/> of one target.</summary>
internal sealed class TimelineBuilder
{
    private readonly SourceGroups _sources;
    private readonly int[] _groups;
    private readonly short _target;
    private readonly List<Block> _blocks = [];
    private readonly List<Segment> _segments = [];
    private readonly List<int>[] _ranges;
    private readonly double[] _ends = new double[Timeline.BlockSteps];
    private readonly int[] _endRows = new int[Timeline.BlockSteps];
    private readonly double[] _gaps;
    private readonly int[] _rows;
    private readonly byte[] _eventSteps;
    private readonly double[][] _lags;
    private readonly byte[][] _sourceSteps;
    private byte[] _stepOfRow = [];
    private int _steps;
    private int _events;

    private TimelineBuilder(IReadOnlyList<EventSeries> episodes, SourceGroups sources, int[] groups, short target, bool[][]? changes)
    {
        (_sources, _groups, _target) = (sources, groups, target);
        int events = 0,
            mostSteps = 0;
        for (int episode = 0; episode < episodes.Count; episode++)
        {
            foreach (Stretch stretch in episodes[episode].Stretches)
            {
                int own = episodes[episode].Codes[stretch.FirstRow..stretch.EndRow].Count(target);
                int changed = changes?[episode].AsSpan(stretch.FirstRow..stretch.EndRow).Count(value: true) ?? 0;
                (events, mostSteps) = (events + own, mostSteps + 1 + Math.Min(stretch.EndRow - stretch.FirstRow, own + changed));
            }
        }

        (_gaps, _rows, _eventSteps) = (new double[mostSteps], new int[changes is null ? 0 : mostSteps], new byte[events]);
        (_lags, _sourceSteps, _ranges) = (new double[sources.Count][], new byte[sources.Count][], new List<int>[sources.Count]);
        foreach (int group in groups)
        {
            (_lags[group], _sourceSteps[group], _ranges[group]) = (
                new double[sources.Sizes[group] + 8],
                new byte[sources.Sizes[group]],
                []
            );
        }
    }

    private int BlockSteps { get; init; }

    private int SegmentBlocks { get; init; }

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
        int segmentSteps = Timeline.BlockSteps * Timeline.SegmentBlocks
    )
    {
        var builder = new TimelineBuilder(episodes, sources, [.. groups.Distinct()], (short)target, changes)
        {
            BlockSteps = Math.Min(Timeline.BlockSteps, segmentSteps),
            SegmentBlocks = Math.Max(1, segmentSteps / Timeline.BlockSteps),
        };
        for (int episode = 0; episode < episodes.Count; episode++)
        {
            foreach (Stretch stretch in episodes[episode].Stretches)
            {
                builder.Add(episode, episodes[episode], stretch, changes?[episode]);
            }
        }

        return new Timeline
        {
            Sources = sources,
            Segments = [.. builder._segments],
            Blocks = [.. builder._blocks],
            Gaps = builder._gaps,
            Rows = builder._rows,
            EventSteps = builder._eventSteps,
            Lags = builder._lags,
            SourceSteps = builder._sourceSteps,
            SourceRanges = Array.ConvertAll(builder._ranges, ranges => ranges?.ToArray() ?? []),
        };
    }

    private void Add(int episode, EventSeries series, Stretch stretch, bool[]? changes)
    {
        (int row, double time, bool ended) = (stretch.FirstRow, stretch.From, false);
        while (!ended)
        {
            (int firstBlock, double from) = (_blocks.Count, time);
            while (!ended && _blocks.Count - firstBlock < SegmentBlocks)
            {
                Block block = NextBlock(series, stretch, changes, row, ref time, out ended);
                PlaceSources(episode, block);
                _blocks.Add(block);
                row = block.EndRow;
            }

            _segments.Add(new Segment(episode, from, firstBlock, _blocks.Count));
        }
    }

    /// <summary>Takes steps until the block is full or the stretch ends. The rows at a step's end excite from the next step on.</summary>
    private Block NextBlock(EventSeries series, Stretch stretch, bool[]? changes, int firstRow, ref double time, out bool ended)
    {
        ReadOnlySpan<double> times = series.Times;
        ReadOnlySpan<short> types = series.Codes;
        (int firstStep, int firstEvent, int row, int count, double from) = (_steps, _events, firstRow, 0, time);

        // The rows at the block's start were scored by the block before it, if there is one.
        while (firstRow > stretch.FirstRow && row < stretch.EndRow && times[row] == time)
        {
            row++;
        }

        for (ended = false; !ended && count < BlockSteps;)
        {
            (int start, int events, bool changed) = (row, 0, false);
            ended = row >= stretch.EndRow;
            double end = ended ? stretch.To : times[row];
            for (; row < stretch.EndRow && times[row] == end; row++)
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
                    _eventSteps[_events++] = (byte)count;
                }

                (_gaps[_steps++], _ends[count], _endRows[count++], time) = (end - time, end, start, end);
            }
        }

        return new Block(firstStep, count, firstEvent, _events - firstEvent, firstRow, _endRows[count - 1], time - from);
    }

    private void PlaceSources(int episode, Block block)
    {
        if (_stepOfRow.Length < block.EndRow - block.FirstRow)
        {
            _stepOfRow = new byte[2 * (block.EndRow - block.FirstRow)];
        }

        for (int step = 0, row = block.FirstRow; step < block.Steps; step++)
        {
            for (; row < _endRows[step]; row++)
            {
                _stepOfRow[row - block.FirstRow] = (byte)step;
            }
        }

        foreach (int group in _groups)
        {
            (int first, int end) = (_sources.Position(group, episode, block.FirstRow), _sources.Position(group, episode, block.EndRow));
            _ranges[group].Add(first);
            _ranges[group].Add(end);
            (int[] rows, double[] times, double[] lags, byte[] steps) = (
                _sources.Rows[group],
                _sources.Times[group],
                _lags[group],
                _sourceSteps[group]
            );
            for (int at = first; at < end; at++)
            {
                steps[at] = _stepOfRow[rows[at] - block.FirstRow];
                lags[at] = _ends[steps[at]] - times[at];
            }
        }
    }
}
