using System.Runtime.CompilerServices;
using Hawkline.Estimation.Objectives.Streamed.Steps;

namespace Hawkline.Estimation.Objectives.Streamed.Designs;

/// <summary>Turns runs of one value into runs of one bin, which are fewer and take three bytes each.</summary>
internal static class BinnedBlocks
{
    public static BlockStore Of(BlockStore values, double[][] edges, CancellationToken cancellation)
    {
        int most = values.Shapes.Max(shape => shape.Runs);
        (ushort[] ends, byte[] bins, int[] firsts) = (new ushort[most], new byte[most], new int[edges.Length + 1]);
        var store = new BlockStore(values.MostInMemory);
        try
        {
            foreach (StepBlock source in values.Read(cancellation))
            {
                int columns = source.Shape.Columns;
                for (int column = 0; column < columns; column++)
                {
                    int first = firsts[column];
                    firsts[column + 1] = first + Bin(source, column, edges[column], ends.AsSpan(first), bins.AsSpan(first));
                }

                store.Add(source.Shape with { Runs = firsts[columns], Binned = true }, block => Fill(block, source, firsts, ends, bins));
            }

            return store;
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    /// <summary>Counts the edges at or below each value, which takes no branch. Returns the number of runs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Bin(StepBlock source, int column, double[] edges, Span<ushort> ends, Span<byte> bins)
    {
        ReadOnlySpan<double> values = source.Values(column);
        ReadOnlySpan<ushort> sourceEnds = source.RunEnds(column);
        (int run, int last) = (-1, -1);
        for (int at = 0; at < values.Length; at++)
        {
            (int bin, double value) = (0, values[at]);
            foreach (double edge in edges)
            {
                bin += Unsafe.BitCast<bool, byte>(value >= edge);
            }

            run += Unsafe.BitCast<bool, byte>(bin != last);
            (ends[run], bins[run], last) = (sourceEnds[at], (byte)bin, bin);
        }

        return run + 1;
    }

    private static void Fill(StepBlock block, StepBlock source, int[] firsts, ushort[] ends, byte[] bins)
    {
        source.Gaps.CopyTo(block.Gaps);
        source.EventSteps.CopyTo(block.EventSteps);
        source.EventTypes.CopyTo(block.EventTypes);
        firsts.AsSpan(0, block.Shape.Columns + 1).CopyTo(block.FirstRuns);
        ends.AsSpan(0, block.Shape.Runs).CopyTo(block.AllRunEnds);
        bins.AsSpan(0, block.Shape.Runs).CopyTo(block.AllBins);
    }
}
