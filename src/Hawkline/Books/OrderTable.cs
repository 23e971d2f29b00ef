using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hawkline.Books;

/// <summary>
/// A book's orders, in a hash table by id. Unlike a dictionary's, an entry keeps its index, so queues can link entries, and the table is
/// copied as two blocks of memory. Index 0 means no entry.
/// </summary>
internal sealed class OrderTable
{
    private const int FirstCapacity = 16;
    private Entry[] _entries = new Entry[FirstCapacity];
    private int[] _buckets = new int[2 * FirstCapacity];

    /// <summary>The entries that have ever been used, and the first of those that are free again.</summary>
    private int _used = 1,
        _free;

    public int Count { get; private set; }

    public ref Entry this[int index] => ref _entries[index];

    /// <summary>The order's index, or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ulong id)
    {
        int index = Bucket(id);
        while (index != 0 && _entries[index].Id != id)
        {
            index = _entries[index].Chain;
        }

        return index;
    }

    /// <summary>Makes an entry for an id that has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(ulong id)
    {
        if (_free == 0 && _used == _entries.Length)
        {
            Grow();
        }

        int index = _free != 0 ? _free : _used++;
        ref Entry entry = ref _entries[index];
        ref int bucket = ref Bucket(id);
        _free = _free != 0 ? entry.Chain : 0;
        (entry.Id, entry.Chain) = (id, bucket);
        bucket = index;
        Count++;
        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int index)
    {
        ref Entry entry = ref _entries[index];
        ref int link = ref Bucket(entry.Id);
        while (link != index)
        {
            link = ref _entries[link].Chain;
        }

        link = entry.Chain;
        (entry.Chain, _free) = (_free, index);
        Count--;
    }

    public void CopyFrom(OrderTable other)
    {
        if (_entries.Length != other._entries.Length)
        {
            (_entries, _buckets) = (new Entry[other._entries.Length], new int[other._buckets.Length]);
        }

        Array.Copy(other._entries, _entries, other._used);
        Array.Copy(other._buckets, _buckets, _buckets.Length);
        (_used, _free, Count) = (other._used, other._free, other.Count);
    }

    /// <summary>Fibonacci hashing, which spreads ids that rise in even steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int Bucket(ulong id) =>
        ref _buckets[(id * 0x9E3779B97F4A7C15) >> (BitOperations.LeadingZeroCount((ulong)_buckets.Length) + 1)];

    /// <summary>No entry is free when the table grows.</summary>
    private void Grow()
    {
        Array.Resize(ref _entries, 2 * _entries.Length);
        _buckets = new int[2 * _entries.Length];
        for (int index = 1; index < _used; index++)
        {
            ref int bucket = ref Bucket(_entries[index].Id);
            _entries[index].Chain = bucket;
            bucket = index;
        }
    }

    [StructLayout(LayoutKind.Auto)]
    internal struct Entry
    {
        public ulong Id;
        public double Size;

        /// <summary>Its neighbours in the queue.</summary>
        public int Ahead,
            Behind;

        /// <summary>The next entry of its bucket, or the next free one.</summary>
        public int Chain;

        /// <summary>The index of its queue in the <see cref="QueueTable"/>.</summary>
        public int Queue;
    }
}
