using System.Runtime.ExceptionServices;
using System.Runtime.Intrinsics;

namespace Hawkline.Numerics;

/// <summary>What a calculation may use, and how it is stopped. Results do not depend on <paramref name="Threads"/>.</summary>
internal sealed record Execution(int Threads, VectorWidth Width, CancellationToken Cancellation)
{
    private const long MostRowsAtOnce = 8_000_000;

    /// <summary>The widest vectors that this processor runs well.</summary>
    public static VectorWidth Widest =>
        Vector512.IsHardwareAccelerated ? VectorWidth.Bits512
        : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256
        : VectorWidth.Bits128;

    /// <summary>Options with the given number of threads, or one for each core.</summary>
    public static Execution With(int? threads, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads ?? 1, 1, nameof(threads));
        return new Execution(Math.Min(threads ?? int.MaxValue, Environment.ProcessorCount), Widest, cancellation);
    }

    /// <summary>
    /// Splits the threads between event types and the passes within each. Every type in progress holds arrays as long as the data, so on
    /// long data fewer types run at once.
    /// </summary>
    public (Execution Types, Execution Passes) SharedAmongTypes(int types, long rows)
    {
        int atOnce = (int)Math.Clamp(MostRowsAtOnce / Math.Max(1, rows), 1, Math.Min(types, Threads));
        return (this with { Threads = atOnce }, this with { Threads = (Threads + atOnce - 1) / atOnce });
    }

    /// <summary>
    /// Runs body(index, worker) for each index. Workers are numbered below <see cref="Threads"/>, and each runs one body at a time.
    /// </summary>
    public void For(int count, Action<int, int> body)
    {
        int next = -1;
        void Work(int worker)
        {
            try
            {
                for (int index; (index = Interlocked.Increment(ref next)) < count;)
                {
                    Cancellation.ThrowIfCancellationRequested();
                    body(index, worker);
                }
            }
            catch
            {
                Interlocked.Exchange(ref next, count);
                throw;
            }
        }

        if (Threads == 1 || count <= 1)
        {
            Work(0);
            return;
        }

        try
        {
            Parallel.For(0, Math.Min(Threads, count), Work);
        }
        catch (AggregateException faults)
        {
            ExceptionDispatchInfo.Throw(faults.InnerExceptions[0]);
        }
    }
}

/// <summary>The widths at which the hot loops are compiled, in bits.</summary>
internal enum VectorWidth
{
    Bits128 = 128,
    Bits256 = 256,
    Bits512 = 512,
}
