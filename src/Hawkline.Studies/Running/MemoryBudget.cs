namespace Hawkline.Studies.Running;

/// <summary>Lets tasks start, in turn, while their estimates fit in the budget. One that is larger than the budget runs alone.</summary>
internal sealed class MemoryBudget(long bytes)
{
    private readonly object _gate = new();
    private long _taken;
    private int _tickets;
    private int _serving;

    /// <summary>Three quarters of the machine's memory, or of its container's.</summary>
    public static long Default => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 * 3;

    public long Bytes => bytes;

    public void Run(long need, Action work, CancellationToken cancellation)
    {
        lock (_gate)
        {
            int ticket = _tickets++;
            while (ticket != _serving || (_taken > 0 && _taken + need > bytes))
            {
                Monitor.Wait(_gate, 200);
                cancellation.ThrowIfCancellationRequested();
            }

            (_taken, _serving) = (_taken + need, _serving + 1);
            Monitor.PulseAll(_gate);
        }

        try
        {
            work();
        }
        finally
        {
            lock (_gate)
            {
                _taken -= need;
                Monitor.PulseAll(_gate);
            }
        }
    }
}
