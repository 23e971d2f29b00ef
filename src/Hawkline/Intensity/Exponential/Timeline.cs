using System.Runtime.InteropServices;

namespace Hawkline.Intensity.Exponential;

/// <summary>
/// The observed time as one target type sees it, cut into steps. A step ends at an event of the target, at a change of
/// its factor or baseline, or at the end of an observation interval. A source event belongs to the first step that ends strictly
/// after it, so tied events do not excite each other. Nothing here depends on parameters, so it is built once for a fit.
/// </summary>
internal sealed record Timeline
{
    /// <summary>A multiple of the widest vector, and small enough for a byte to count a block's steps.</summary>
    public const int BlockSteps = 128;

    public const int SegmentSteps = 4096;

    public required SourceGroups Sources { get; init; }

    public required Segment[] Segments { get; init; }

    public required Block[] Blocks { get; init; }

    /// <summary>The time at which each step ends. Padded by one vector.</summary>
    public required double[] Ends { get; init; }

    /// <summary>The row whose values hold during each step. Empty where the steps do not follow the rows' changes.</summary>
    public required int[] Rows { get; init; }

    /// <summary>For each scored event of the target, the step that it ends, counted within its block.</summary>
    public required byte[] EventSteps { get; init; }

    /// <summary>
    /// For each group that excites the target, each event's slot. The steps of a block in which the group has events are numbered
    /// from 1, and an event's slot is the number of its step.
    /// </summary>
    public required byte[][] SourceSlots { get; init; }

    /// <summary>
    /// For each such group and each step, the latest slot so far, or 0. It rises by at most one a step. Padded by one vector.
    /// </summary>
    public required byte[][] StepSlots { get; init; }

    /// <summary>For each such group, the positions [first, end) of its events in each block, in pairs.</summary>
    public required int[][] SourceRanges { get; init; }

    /// <summary>The number of the target's events in the segments.</summary>
    public int Events => Sum(block => Blocks[block].Events);

    public int Steps => Sum(block => Blocks[block].Steps);

    /// <summary>The number of the group's events that fall in the segments.</summary>
    public int SourceEvents(int group) => Sum(block => SourceRanges[group][(2 * block) + 1] - SourceRanges[group][2 * block]);

    /// <summary>Every n-th segment. Events in the others still excite, so the result is a true partial likelihood.</summary>
    public Timeline Every(int stride) =>
        this with
        {
            Segments = [.. Segments.Where((_, index) => index % stride == Math.Min(stride, Segments.Length) / 2)],
        };

    /// <summary>Writes the length of each of a block's steps.</summary>
    public void Lengths(Block block, Span<double> lengths)
    {
        double previous = block.From;
        ReadOnlySpan<double> ends = Ends.AsSpan(block.FirstStep, block.Steps);
        for (int step = 0; step < ends.Length; step++)
        {
            (lengths[step], previous) = (ends[step] - previous, ends[step]);
        }
    }

    private int Sum(Func<int, int> ofBlock)
    {
        int sum = 0;
        foreach (Segment segment in Segments)
        {
            for (int block = segment.FirstBlock; block < segment.EndBlock; block++)
            {
                sum += ofBlock(block);
            }
        }

        return sum;
    }
}

/// <summary>Consecutive steps of a <see cref="Timeline"/> whose sums fit in the cache, with the target's events that end them.</summary>
/// <param name="FirstStep">The index of its first step in the timeline.</param>
/// <param name="Steps">At most <see cref="Timeline.BlockSteps"/>.</param>
/// <param name="FirstEvent">The index of its first event in the timeline.</param>
/// <param name="Events">More than <paramref name="Steps"/> only where events are tied.</param>
/// <param name="From">The time at which its first step starts.</param>
/// <param name="IsDense">Whether the n-th event ends the n-th step, for all its events.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Block(int FirstStep, int Steps, int FirstEvent, int Events, double From, bool IsDense);

/// <summary>
/// The blocks [FirstBlock, EndBlock) of one episode, which cover unbroken time from <paramref name="From"/>.
/// It is the unit of parallel work: given its <see cref="InitialSums{T}"/>, it depends on no other segment.
/// </summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Segment(int Episode, double From, int FirstBlock, int EndBlock);
