using System.Runtime.CompilerServices;
using Hawkline.Text;

namespace Hawkline.Simulation;

/// <summary>The children that are due, as a binary heap with the earliest on top. They are all that a path has to remember.</summary>
internal sealed class ChildQueue
{
    private const int MostChildren = 1 << 23;

    private Child[] _heap = new Child[16];

    public int Count { get; private set; }

    public double FirstTime
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Count > 0 ? _heap[0].Time : double.PositiveInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Child child) => Add(child.Time, child.Parent, child.Bound, child.Generation, child.Type);

    /// <summary>Builds the child in its place. Copying one that was built a moment ago stalls the processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double time, long parent, double bound, int generation, int type)
    {
        if (Count == _heap.Length)
        {
            Grow();
        }

        Child[] heap = _heap;
        int at = Count++;
        for (; at > 0 && heap[(at - 1) >> 1].Time > time; at = (at - 1) >> 1)
        {
            heap[at] = heap[(at - 1) >> 1];
        }

        heap[at] = new Child(time, parent, bound, generation, type);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Child Take()
    {
        Child[] heap = _heap;
        (Child first, int count, int at) = (heap[0], --Count, 0);
        double last = heap[count].Time;
        for (int below = 1; below < count; below = (2 * at) + 1)
        {
            // The place after the last still holds the child that is being moved, so it is safe to compare with.
            below += heap[below + 1].Time < heap[below].Time ? 1 : 0;
            if (heap[below].Time >= last)
            {
                break;
            }

            heap[at] = heap[below];
            at = below;
        }

        heap[at] = heap[count];
        return first;
    }

    private void Grow() =>
        Array.Resize(
            ref _heap,
            Count < MostChildren
                ? 2 * Count
                : throw new ExplosionException(
                    $"The simulation is explosive: its events have more than {Words.Count(MostChildren)} children still to come. "
                        + "The spectral radius is 1 or more, or the kernels are very long for this rate. "
                        + "Lower the weights, or end it earlier."
                )
        );
}
