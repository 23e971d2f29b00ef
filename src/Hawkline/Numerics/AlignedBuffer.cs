using System.Runtime.CompilerServices;

namespace Hawkline.Numerics;

/// <summary>
/// Zeroed doubles that never move, start on a cache line, and can be read or written one vector past their end.
/// The pointer is valid while the buffer is reachable, so keep buffers in fields of an object that outlives the loop.
/// </summary>
internal sealed unsafe class AlignedBuffer
{
    private readonly double[] _memory;
    private readonly int _offset;

    public AlignedBuffer(int length)
    {
        _memory = GC.AllocateArray<double>(length + 16, pinned: true);
        _offset = (int)((64 - ((nuint)Unsafe.AsPointer(ref _memory[0]) % 64)) % 64 / sizeof(double));
        Pointer = (double*)Unsafe.AsPointer(ref _memory[_offset]);
        Length = length;
    }

    public double* Pointer { get; }

    public int Length { get; }

    public Span<double> Span => _memory.AsSpan(_offset, Length);
}
