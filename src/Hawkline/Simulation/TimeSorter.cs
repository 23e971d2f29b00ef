using System.Runtime.CompilerServices;

namespace Hawkline.Simulation;

/// <summary>
/// Sorts times in a time proportional to their number. They are dealt into as many equal spans as there are times, a span that gets
/// many is dealt again, and one pass of insertions does the rest. Equal times keep their order.
/// </summary>
internal sealed class TimeSorter
{
    private const int Crowded = 12;

    private readonly Stack<Range> _crowds = [];
    private (double Time, int Index)[] _dealt = [];
    private int[] _places = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(Span<(double Time, int Index)> items)
    {
        if (_dealt.Length < items.Length)
        {
            (_dealt, _places) = (new (double, int)[2 * items.Length], new int[(2 * items.Length) + 1]);
        }

        for (_crowds.Push(..items.Length); _crowds.TryPop(out Range crowd);)
        {
            Deal(items[crowd], crowd.Start.Value);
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
    private void Deal(Span<(double Time, int Index)> items, int offset)
    {
        (double low, double high) = (double.MaxValue, double.MinValue);
        foreach (ref (double Time, int Index) item in items)
        {
            (low, high) = (double.MinNative(low, item.Time), double.MaxNative(high, item.Time));
        }

        double scale = items.Length / (high - low);
        if (items.Length <= Crowded || !double.IsFinite(scale))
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
            if (count > Crowded)
            {
                _crowds.Push((offset + before - count)..(offset + before));
            }
        }

        Span<(double Time, int Index)> dealt = _dealt.AsSpan(0, items.Length);
        foreach (ref (double Time, int Index) item in items)
        {
            dealt[places[double.ConvertToIntegerNative<int>((item.Time - low) * scale)]++] = item;
        }

        dealt.CopyTo(items);
    }
}
