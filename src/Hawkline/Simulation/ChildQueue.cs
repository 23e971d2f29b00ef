using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hawkline.Text;

namespace Hawkline.Simulation;

/// <summary>
/// A priority queue of the children still to come, which are all that a path has to remember. Each has a slot, and a tournament tree finds
/// the earliest. Unlike a heap it has no branch that depends on the times, which the processor would mispredict at most events.
/// </summary>
internal sealed class ChildQueue
{
    private const int FewestSlots = 8,
        MostChildren = 1 << 23;

    private Child[] _slots = [];

    /// <summary>From <see cref="Count"/> on, the slots that are empty.</summary>
    private int[] _empty = [];

    /// <summary>Node n holds the winner of nodes 2n and 2n + 1. The second half are the slots, with an infinite time if empty.</summary>
    private Entry[] _tree = [];

    public ChildQueue() => Resize(FewestSlots);

    public int Count { get; private set; }

    /// <summary>Infinite if there is no child.</summary>
    public double FirstTime
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _tree[1].Time;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double time, long parent, double bound, int generation, int type)
    {
        if (Count == _slots.Length)
        {
            Resize(Count < MostChildren ? 2 * Count : throw TooMany());
        }

        int slot = _empty[Count++];
        _slots[slot] = new Child(parent, bound, generation, type);

        // A heavy tail can overflow, and an infinite time would pass for an empty slot.
        UpdateAncestors(slot, double.MinNative(time, double.MaxValue));
    }

    /// <summary>Fails at once if this mean number of children is sure to overfill a queue. Drawing them would take seconds.</summary>
    public static void RequireRoom(double mean)
    {
        if (mean > 2.0 * MostChildren)
        {
            throw TooMany();
        }
    }

    /// <summary>Takes out the earliest child, which stays readable until another is added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Child Take()
    {
        int slot = _empty[--Count] = _tree[1].Slot;
        UpdateAncestors(slot, double.PositiveInfinity);
        return ref _slots[slot];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ExplosionException TooMany() =>
        new(
            $"The simulation is explosive: its events have more than {Words.Count(MostChildren)} children still to come. "
                + "The spectral radius is 1 or more, or the kernels are very long for this rate. Lower the weights, or end it earlier."
        );

    /// <summary>Sets a slot's time, and updates the minimum of each node from there to the root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void UpdateAncestors(int slot, double time)
    {
        ref Entry tree = ref MemoryMarshal.GetArrayDataReference(_tree);
        nuint node = (uint)(_slots.Length + slot);
        Unsafe.Add(ref tree, node) = new Entry(time, slot);
        do
        {
            ref Entry sibling = ref Unsafe.Add(ref tree, node ^ 1);
            slot ^= (slot ^ sibling.Slot) & -(sibling.Time < time ? 1 : 0);
            time = double.MinNative(time, sibling.Time);
            Unsafe.Add(ref tree, node >>= 1) = new Entry(time, slot);
        } while (node > 1);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Resize(int size)
    {
        (Entry[] old, _tree, _empty) = (_tree, new Entry[2 * size], new int[size]);
        Array.Resize(ref _slots, size);
        for (int slot = 0; slot < size; slot++)
        {
            (_empty[slot], _tree[size + slot]) = (slot, slot < Count ? old[Count + slot] : new Entry(double.PositiveInfinity, slot));
        }

        for (int node = size - 1; node > 0; node--)
        {
            _tree[node] = _tree[(2 * node) + (_tree[(2 * node) + 1].Time < _tree[2 * node].Time ? 1 : 0)];
        }
    }

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Entry(double Time, int Slot);
}

/// <summary>An event that has been drawn, and whose time has not yet come.</summary>
/// <param name="Parent">Its parent's number.</param>
/// <param name="Bound">The factor that it was drawn with. It happens with the chance factor / bound.</param>
/// <param name="Generation">One more than its parent's.</param>
/// <param name="Type">Its type.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Child(long Parent, double Bound, int Generation, int Type);
