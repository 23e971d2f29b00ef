using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hawkline.Books;

/// <summary>
/// A book's queues, one for each side and price. A queue keeps its index, so an order reaches its own with no search. Index 0 is an empty
/// queue, which stands for every level beyond the last.
/// </summary>
internal sealed class QueueTable
{
    private const int FirstCapacity = 8;
    private readonly Side _bids = new(),
        _asks = new();
    private Entry[] _entries = new Entry[FirstCapacity];

    /// <summary>The entries that have ever been used, and the first of those that are free again.</summary>
    private int _used = 1,
        _free;

    public ref Entry this[int index] => ref _entries[index];

    public int Count(bool onBid) => SideOf(onBid).Count;

    /// <summary>The index of the queue at a level, where 1 is the best.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AtLevel(bool onBid, int level)
    {
        Side side = SideOf(onBid);
        return (uint)(level - 1) < (uint)side.Count ? side.Queues[side.Count - level] : 0;
    }

    /// <summary>The index of the queue at a price.</summary>
    public int AtPrice(bool onBid, long price) => SideOf(onBid).Search(Key(onBid, price)) is >= 0 and int at ? SideOf(onBid).Queues[at] : 0;

    /// <summary>The index of the queue at a price, which is made if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Open(bool onBid, long price)
    {
        Side side = SideOf(onBid);
        int at = side.Search(Key(onBid, price));
        if (at >= 0)
        {
            return side.Queues[at];
        }

        if (_free == 0 && _used == _entries.Length)
        {
            Array.Resize(ref _entries, 2 * _used);
        }

        int index = _free != 0 ? _free : _used++;
        _free = _free != 0 ? _entries[index].First : 0;
        _entries[index] = new Entry { Price = price, OnBid = onBid };
        side.Insert(~at, Key(onBid, price), index);
        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close(int index)
    {
        ref Entry entry = ref _entries[index];
        Side side = SideOf(entry.OnBid);
        side.RemoveAt(side.Search(Key(entry.OnBid, entry.Price)));
        (entry.First, _free) = (_free, index);
    }

    public void CopyFrom(QueueTable other)
    {
        Copy(other._entries, ref _entries, other._used);
        _bids.CopyFrom(other._bids);
        _asks.CopyFrom(other._asks);
        (_used, _free) = (other._used, other._free);
    }

    /// <summary>Larger for a better price.</summary>
    private static long Key(bool onBid, long price) => onBid ? price : ~price;

    private static void Copy<T>(T[] from, ref T[] to, int count)
    {
        to = to.Length < from.Length ? new T[from.Length] : to;
        Array.Copy(from, to, count);
    }

    private Side SideOf(bool onBid) => onBid ? _bids : _asks;

    [StructLayout(LayoutKind.Auto)]
    internal struct Entry
    {
        public long Price,
            Stamp;
        public double Size;
        public int Orders;

        /// <summary>Its ends, in the <see cref="OrderTable"/>. In a free entry, the first is the next free one.</summary>
        public int First,
            Last;
        public bool OnBid;
    }

    /// <summary>The queues of one side in order of price, with the best last, where most changes fall.</summary>
    private sealed class Side
    {
        /// <summary>The levels that are searched one by one, before the rest are bisected.</summary>
        private const int NearLevels = 8;
        private long[] _keys = new long[FirstCapacity];
        private int[] _queues = new int[FirstCapacity];

        public int Count { get; private set; }

        public int[] Queues => _queues;

        /// <summary>The key's place, or the complement of the place where it belongs.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int Search(long key)
        {
            (long[] keys, int low, int high) = (_keys, 0, Count - 1);
            while (low <= high)
            {
                int at = high >= Count - NearLevels ? high : (low + high) >>> 1;
                if (keys[at] == key)
                {
                    return at;
                }

                (low, high) = keys[at] < key ? (at + 1, high) : (low, at - 1);
            }

            return ~low;
        }

        public void Insert(int at, long key, int queue)
        {
            if (Count == _keys.Length)
            {
                Array.Resize(ref _keys, 2 * Count);
                Array.Resize(ref _queues, 2 * Count);
            }

            Move(at, at + 1);
            (_keys[at], _queues[at]) = (key, queue);
        }

        public void RemoveAt(int at) => Move(at + 1, at);

        public void CopyFrom(Side other)
        {
            Copy(other._keys, ref _keys, other.Count);
            Copy(other._queues, ref _queues, other.Count);
            Count = other.Count;
        }

        private void Move(int from, int to)
        {
            Array.Copy(_keys, from, _keys, to, Count - from);
            Array.Copy(_queues, from, _queues, to, Count - from);
            Count += to - from;
        }
    }
}
