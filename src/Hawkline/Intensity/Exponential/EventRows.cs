using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Intensity.Exponential;

/// <summary>Picks, from a sweep's sums at every step, those at the target's events. An instance is one thread's scratch.</summary>
internal sealed unsafe class EventRows(Timeline timeline, RowTable sums, int rows)
{
    private RowTable? _picked;

    /// <summary>The steps of a batch of a block's events, from one of them on.</summary>
    public ReadOnlySpan<byte> Batch(Block block, int first) =>
        timeline.EventSteps.AsSpan(block.FirstEvent + first, Math.Min(Timeline.BlockSteps, block.Events - first));

    /// <summary>The rows with an entry for each event of a batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowTable At(Block block, ReadOnlySpan<byte> steps)
    {
        if (block.IsDense)
        {
            return sums;
        }

        _picked ??= new RowTable(rows + 1, Timeline.BlockSteps);
        nint pitch = sums.Pitch;
        for (int row = 0; row < rows; row += 2)
        {
            // Two rows at a time. An odd last one is taken twice.
            nint next = row + 1 < rows ? pitch : 0;
            double* from = sums[row],
                other = from + next,
                to = _picked[row];
            foreach (byte step in steps)
            {
                to[pitch] = other[step];
                *to++ = from[step];
            }
        }

        return _picked;
    }
}
