using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hawkline.Data.Rows;

/// <summary>Reads and writes decimal digits many at a time. In a word, the first is in the lowest byte.</summary>
internal static class Digits
{
    /// <summary>The most digits that always fit a long.</summary>
    public const int Most = 18;

    private const long EightPlaces = 100_000_000;

    public static ReadOnlySpan<long> PowersOfTen =>
        [
            1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000, 100_000_000_000,
            1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000, 10_000_000_000_000_000,
            100_000_000_000_000_000, 1_000_000_000_000_000_000,
        ];

    /// <summary>The value of the word's first zero to eight digits, summed in pairs, then fours, then all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long ValueOf(ulong word, int count)
    {
        // One shift of 64 bits would be none.
        ulong digits = (word & 0x0F0F0F0F0F0F0F0F) << (32 - (4 * count)) << (32 - (4 * count));
        digits = ((digits * 2561) >> 8) & 0x00FF00FF00FF00FF;
        digits = ((digits * 6_553_601) >> 16) & 0x0000FFFF0000FFFF;
        return (long)((digits * 42_949_672_960_001) >> 32);
    }

    /// <summary>The value of the one to sixteen digits from start up to end. The array must reach eight bytes past the start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Read(byte[] bytes, int start, int end) =>
        end - start <= 8
            ? ValueOf(WordAt(bytes, start), end - start)
            : (ValueOf(WordAt(bytes, start), end - start - 8) * EightPlaces) + ValueOf(WordAt(bytes, end - 8), 8);

    /// <summary>The sixteen digits of a number below 10^16, with zeros in front: split into fours, then pairs, then single ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Spell(long value)
    {
        (uint first, uint last) = ((uint)((ulong)value / EightPlaces), (uint)((ulong)value % EightPlaces));
        var fours = Vector128.Create(first / 10_000, first % 10_000, last / 10_000, last % 10_000);
        Vector128<uint> hundreds = (fours * 10_486) >> 20;
        Vector128<ushort> pairs = Interleave(hundreds, fours - (hundreds * 100)),
            tens = (pairs * 103) >> 10;
        return Interleave(tens, pairs - (tens * 10)) | Vector128.Create((byte)'0');
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> Interleave(Vector128<uint> first, Vector128<uint> second) =>
        (BitConverter.IsLittleEndian ? first | (second << 16) : (first << 16) | second).AsUInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Interleave(Vector128<ushort> first, Vector128<ushort> second) =>
        (BitConverter.IsLittleEndian ? first | (second << 8) : (first << 8) | second).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong WordAt(byte[] bytes, int start) => BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(start, 8));
}
