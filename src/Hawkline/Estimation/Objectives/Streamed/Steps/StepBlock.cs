using System.Runtime.InteropServices;

namespace Hawkline.Estimation.Objectives.Streamed.Steps;

/// <summary>
/// Consecutive steps of one episode, as a view of some bytes. A step runs from one timestamp to the next, sees the covariates as they
/// were at its start, and may end in events. A column is kept as runs of steps with one value, so one that seldom changes costs little.
/// </summary>
internal sealed class StepBlock(BlockShape shape, byte[] bytes)
{
    public BlockShape Shape => shape;

    public int Steps => shape.Steps;

    /// <summary>Each step's length, in seconds.</summary>
    public Span<double> Gaps => Part<double>(0, shape.Steps);

    /// <summary>For each event in time order, the step that it ends.</summary>
    public Span<ushort> EventSteps => Part<ushort>(shape.EventStepsAt, shape.Events);

    public Span<short> EventTypes => Part<short>(shape.EventTypesAt, shape.Events);

    /// <summary>Each column's first run, and last the number of runs.</summary>
    public Span<int> FirstRuns => Part<int>(shape.FirstRunsAt, shape.Columns + 1);

    /// <summary>For each run, column after column, the step after its last.</summary>
    public Span<ushort> AllRunEnds => Part<ushort>(shape.RunEndsAt, shape.Runs);

    public Span<double> AllValues => Part<double>(shape.ValuesAt, shape.Runs);

    public Span<byte> AllBins => Part<byte>(shape.BinsAt, shape.Runs);

    public Span<ushort> RunEnds(int column) => AllRunEnds[RunsOf(column)];

    public Span<double> Values(int column) => AllValues[RunsOf(column)];

    public Span<byte> Bins(int column) => AllBins[RunsOf(column)];

    private Range RunsOf(int column) => FirstRuns[column]..FirstRuns[column + 1];

    private Span<T> Part<T>(int at, int length)
        where T : struct => MemoryMarshal.Cast<byte, T>(bytes.AsSpan(at))[..length];
}
