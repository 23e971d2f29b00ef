using System.Runtime.CompilerServices;

using Hawkline.Numerics;

namespace Hawkline.Data;

/// <summary>A list that grows without copying, so that reading a long file does not need three times its size.</summary>
/// <param name="expected">The length of the first chunk. A list that ends at just this length is its own array.</param>
internal sealed class ChunkedList<T>(int expected = 0)
    where T : unmanaged
{
    private const int Shift = 12,
        Mask = (1 << Shift) - 1;

    private readonly T[] _first = LargeArrays.Uninitialised<T>(expected);
    private readonly List<T[]> _chunks = [];

    public int Count { get; private set; }

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int later = index - _first.Length;
            return ref later < 0 ? ref _first[index] : ref _chunks[later >> Shift][later & Mask];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in T item)
    {
        int later = Count - _first.Length;
        if (later >= 0 && (later & Mask) == 0)
        {
            _chunks.Add(new T[Mask + 1]);
        }

        this[Count++] = item;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddRange(ReadOnlySpan<T> items)
    {
        if (items.Length <= _first.Length - Count)
        {
            items.CopyTo(_first.AsSpan(Count));
            Count += items.Length;
            return;
        }

        foreach (T item in items)
        {
            Add(item);
        }
    }

    /// <summary>The items, in an array that the list may share.</summary>
    public T[] ToArray()
    {
        if (Count == _first.Length)
        {
            return _first;
        }

        T[] all = LargeArrays.Uninitialised<T>(Count);
        Array.Copy(_first, all, Math.Min(Count, _first.Length));
        for (int at = _first.Length, chunk = 0; at < Count; at += Mask + 1)
        {
            Array.Copy(_chunks[chunk++], 0, all, at, Math.Min(Mask + 1, Count - at));
        }

        return all;
    }
}
