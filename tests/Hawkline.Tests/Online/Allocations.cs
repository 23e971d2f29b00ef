namespace Hawkline.Tests.Online;

internal static class Allocations
{
    /// <summary>
    /// The fewest bytes that any of a few runs allocates. A collection that another test starts can add up to 8 kB to one run's count.
    /// </summary>
    /// <param name="prepare">Makes a run, and may allocate.</param>
    public static long Fewest(Func<Action> prepare) =>
        Enumerable.Range(0, 4).Min(_ =>
        {
            Action run = prepare();
            long before = GC.GetAllocatedBytesForCurrentThread();
            run();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        });
}
