using System.Runtime.CompilerServices;

namespace Hawkline.Simulation;

/// <summary>
/// A stable bucket sort of times, in linear time. There are as many equal buckets as times, a bucket that gets many is split again, and one
/// pass of insertion sort does the rest.
/// </summary>
internal sealed class TimeSorter
{
    private const int LargestUnsplit = 12;

    private readonly Stack<Range> _largeBuckets = [];
    private (double Time, int Index)[] _distributed = [];
    private int[] _places = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(Span<(double Time, int Index)> items)
    {
        if (_distributed.Length < items.Length)
        {
            (_distributed, _places) = (new (double, int)[2 * items.Length], new int[(2 * items.Length) + 1]);
        }

        for (_largeBuckets.Push(..items.Length); _largeBuckets.TryPop(out Range bucket);)
        {
            Distribute(items[bucket], bucket.Start.Value);
        }

        for (int next = 1; next < items.Length; next++)
        {
            if (items[next].Time < items[next - 1].Time)
            {
                ((double Time, int Index) item, int at) = (items[next], next);
                for (; at > 0 && item.Time < items[at - 1].Time; at--)
                {
                    items[at] = items[at - 1];
                }

                items[at] = item;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Distribute(Span<(double Time, int Index)> items, int offset)
    {
        (double low, double high) = (double.MaxValue, double.MinValue);
        foreach (ref (double Time, int Index) item in items)
        {
            (low, high) = (double.MinNative(low, item.Time), double.MaxNative(high, item.Time));
        }

        double scale = items.Length / (high - low);
        if (items.Length <= LargestUnsplit || !double.IsFinite(scale))
        {
            return;
        }

        Span<int> places = _places.AsSpan(0, items.Length + 1);
        places.Clear();
        foreach (ref (double Time, int Index) item in items)
        {
            places[double.ConvertToIntegerNative<int>((item.Time - low) * scale)]++;
        }

        for (int span = 0, before = 0; span < places.Length; span++)
        {
            int count = places[span];
            (places[span], before) = (before, before + count);
            if (count > LargestUnsplit)
            {
                _largeBuckets.Push((offset + before - count)..(offset + before));
            }
        }

        Span<(double Time, int Index)> distributed = _distributed.AsSpan(0, items.Length);
        foreach (ref (double Time, int Index) item in items)
        {
            distributed[places[double.ConvertToIntegerNative<int>((item.Time - low) * scale)]++] = item;
        }

        distributed.CopyTo(items);
    }
}
