using System.Buffers;
using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>
/// Collects values in borrowed chunks, and copies them once. A list copies them each time that it grows, into memory that is new
/// to the process, and that costs as much as drawing the events.
/// </summary>
internal sealed class RowBuffer<T>
    where T : unmanaged
{
    private const int LargestChunk = 1 << 18;

    private readonly List<T[]> _full = [];
    private T[] _chunk = ArrayPool<T>.Shared.Rent(1024);
    private int _used;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T value)
    {
        if (_used == _chunk.Length)
        {
            Extend();
        }

        _chunk[_used++] = value;
    }

    /// <summary>All the values. The buffer cannot be used after this.</summary>
    public T[] Take()
    {
        (T[] all, int at) = (LargeArrays.Uninitialised<T>(_full.Sum(chunk => chunk.Length) + _used), 0);
        foreach (T[] chunk in _full.Append(_chunk))
        {
            int length = Math.Min(chunk.Length, all.Length - at);
            Array.Copy(chunk, 0, all, at, length);
            ArrayPool<T>.Shared.Return(chunk);
            at += length;
        }

        return all;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Extend()
    {
        _full.Add(_chunk);
        (_chunk, _used) = (ArrayPool<T>.Shared.Rent(Math.Min(LargestChunk, 2 * _chunk.Length)), 0);
    }
}
