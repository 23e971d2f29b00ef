using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hawkline.Events;
using Hawkline.Events.Columns;

namespace Hawkline.Estimation.Objectives.Streamed.Steps;

/// <summary>Cuts episodes into blocks of steps. The lag of the covariates is made here: a step sees the last row before its time.</summary>
internal sealed class BlockBuilder(BlockStore store, int columnCount, CancellationToken cancellation)
{
    /// <summary>Wide data gets short blocks, so that one never takes more than about 10 MB.</summary>
    private readonly int _mostSteps = StepsFor(columnCount);

    private readonly List<double> _gaps = [];
    private readonly List<int> _rowsSeen = [];
    private readonly List<ushort> _eventSteps = [];
    private readonly List<short> _eventTypes = [];
    private readonly int[] _firstRuns = new int[columnCount + 1];
    private readonly ushort[] _runEnds = new ushort[columnCount * StepsFor(columnCount)];
    private readonly double[] _values = new double[columnCount * StepsFor(columnCount)];
    private Column[] _columns = [];
    private int _episode = -1;
    private double _clock;

    /// <param name="episode">The next episode.</param>
    /// <param name="columns">Its covariates.</param>
    /// <param name="types">For each of its types, the code to store.</param>
    public void Add(EventSeries episode, Column[] columns, short[] types)
    {
        (_columns, _episode) = (columns, _episode + 1);
        _clock = episode.Rows > 0 ? Math.Min(episode.Times[0], episode.From) : episode.From;
        int row = 0;
        foreach (Interval interval in episode.Intervals)
        {
            Walk(episode, types, new Interval(_clock, interval.From, row, interval.FirstRow), observed: false);
            Walk(episode, types, interval, observed: true);
            row = interval.EndRow;
        }

        _columns = [];
    }

    private static int StepsFor(int columns) => Math.Clamp((1 << 20) / Math.Max(1, columns), 64, BlockShape.MostSteps);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(EventSeries episode, short[] types, Interval interval, bool observed)
    {
        ReadOnlySpan<double> times = episode.Times;
        ReadOnlySpan<short> codes = episode.Codes;
        for (int row = interval.FirstRow; row < interval.EndRow; row++)
        {
            bool isEvent = codes[row] != EventSeries.NoType;
            if ((observed || isEvent) && (_gaps.Count == 0 || times[row] > _clock))
            {
                AddStep(times[row], row, observed);
            }

            if (isEvent)
            {
                _eventSteps.Add((ushort)(_gaps.Count - 1));
                _eventTypes.Add(types[codes[row]]);
            }
        }

        if (interval.To > _clock)
        {
            AddStep(interval.To, interval.EndRow, observed);
        }

        Flush(observed);
    }

    private void AddStep(double time, int firstRowAtTime, bool observed)
    {
        if (_gaps.Count == _mostSteps)
        {
            Flush(observed);
        }

        _gaps.Add(time - _clock);
        _rowsSeen.Add(Math.Max(0, firstRowAtTime - 1));
        _clock = time;
    }

    private void Flush(bool observed)
    {
        if (_gaps.Count == 0)
        {
            return;
        }

        cancellation.ThrowIfCancellationRequested();
        int columns = observed ? _columns.Length : 0;
        for (int column = 0; column < columns; column++)
        {
            _firstRuns[column + 1] = AddRuns(_columns[column], _firstRuns[column]);
        }

        store.Add(new BlockShape(_episode, observed, _gaps.Count, _eventSteps.Count, columns, _firstRuns[columns], Binned: false), Fill);
        _gaps.Clear();
        _rowsSeen.Clear();
        _eventSteps.Clear();
        _eventTypes.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddRuns(Column column, int first)
    {
        // The values are compressed into runs in place, which is safe since a run's index never passes its step's.
        Span<double> seen = _values.AsSpan(first, _rowsSeen.Count);
        column.NumbersAt(CollectionsMarshal.AsSpan(_rowsSeen), seen);
        (int run, double last) = (first - 1, double.NaN);
        (ushort[] ends, double[] values) = (_runEnds, _values);
        for (int step = 0; step < seen.Length; step++)
        {
            double value = seen[step];
            run += Unsafe.BitCast<bool, byte>(value != last);
            (ends[run], values[run], last) = ((ushort)(step + 1), value, value);
        }

        return run + 1;
    }

    private void Fill(StepBlock block)
    {
        _gaps.CopyTo(block.Gaps);
        _eventSteps.CopyTo(block.EventSteps);
        _eventTypes.CopyTo(block.EventTypes);
        _firstRuns.AsSpan(0, block.Shape.Columns + 1).CopyTo(block.FirstRuns);
        _runEnds.AsSpan(0, block.Shape.Runs).CopyTo(block.AllRunEnds);
        _values.AsSpan(0, block.Shape.Runs).CopyTo(block.AllValues);
    }
}
