using System.Runtime.CompilerServices;

namespace Hawkline.Numerics;

/// <summary>
/// Rows of doubles for vector loops. Each starts on a cache line, and has a spare vector before it and after it. The pointers are
/// valid while the table is reachable.
/// </summary>
internal sealed unsafe class RowTable(int rows, int length)
{
    private const int Spare = 8;

    private readonly AlignedBuffer _buffer = new(checked(Spare + (rows * (LaneMath.Padded<Lanes512>(length) + Spare))));

    /// <summary>The distance from one row to the next.</summary>
    public int Pitch { get; } = LaneMath.Padded<Lanes512>(length) + Spare;

    public double* this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _buffer.Pointer + Spare + ((nint)row * Pitch);
    }

    public Span<double> Span(int row) => new(this[row], Pitch - Spare);
}
