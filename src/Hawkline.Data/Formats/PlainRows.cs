using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Formats;

/// <summary>
/// The quick way through a file as LOBSTER writes it: whole numbers between commas, read straight from the bytes. It stops at the
/// first row that is anything else, and leaves that and all messages to the general reader.
/// </summary>
/// <param name="stream">The bytes.</param>
/// <param name="isMessages">Whether a row starts with a time, and may end in a word.</param>
/// <param name="reach">Told the share that has been read, once for each block.</param>
internal sealed class PlainRows(SourceStream stream, bool isMessages, Action<double> reach) : IDisposable
{
    /// <summary>The cells that are parsed: three levels of a book.</summary>
    public const int MostCells = 12;

    private const int Block = 1 << 16,
        Window = 64;

    private static readonly SearchValues<byte> OfNumbers = SearchValues.Create("0123456789-,"u8),
        OfWords = SearchValues.Create("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"u8);

    /// <summary>A window may reach past the last line.</summary>
    private readonly byte[] _bytes = new byte[Block + (2 * Window)];
    private int _next,
        _wholeLines,
        _filled;

    /// <summary>The row's first cells. A time is in nanoseconds.</summary>
    public long[] Cells { get; } = new long[MostCells];

    /// <summary>The number of cells in the row, without a message's seventh.</summary>
    public int Count { get; private set; }

    /// <summary>Whether every row has been read.</summary>
    public bool IsAtEnd => _filled == 0;

    /// <summary>The nanoseconds in the last of so many decimals.</summary>
    public static ReadOnlySpan<long> Scales => [0, 100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1000, 100, 10, 1];

    /// <summary>Returns false at the end, and at a row that is not plain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        if (_next == _wholeLines && !Fill())
        {
            return false;
        }

        // All the ends of numbers are found at once, so that parsing one does not wait for the one before.
        (byte[] bytes, long[] cells) = (_bytes, Cells);
        (int at, int window, int count, int most) = (_next - 1, _next, 0, isMessages ? 6 : MostCells);
        ulong ends = Ends(bytes, window);
        if (isMessages)
        {
            // A whole second may have no point.
            int point = window + BitOperations.TrailingZeroCount(ends);
            ends = bytes[point] == '.' ? ends & (ends - 1) : ends;
            (at, ends) = (window + BitOperations.TrailingZeroCount(ends), ends & (ends - 1));
            if (point - window is 0 or > 6 || bytes[window] == '-' || at - point is 1 or > 10 || bytes[at] != ',')
            {
                return false;
            }

            long fraction = at == point ? 0 : Digits(bytes, point + 1, at) * Scales[at - point - 1];
            cells[count++] = (Digits(bytes, window, point) * Stamp.Second) + fraction;
        }

        do
        {
            ends = ends == 0 ? Ends(bytes, window = at + 1) : ends;
            int sign = bytes[at + 1] == '-' ? 1 : 0,
                start = at + 1 + sign;
            (at, ends) = (window + BitOperations.TrailingZeroCount(ends), ends & (ends - 1));
            if (at - start is <= 0 or > 16)
            {
                return false;
            }

            cells[count++] = (Digits(bytes, start, at) ^ -sign) + sign;
        } while (bytes[at] == ',' && count < most);

        if (bytes[at] == ',')
        {
            ReadOnlySpan<byte> rest = bytes.AsSpan(++at, _wholeLines - at);
            rest = rest[..rest.IndexOfAnyExcept(isMessages ? OfWords : OfNumbers)];
            (at, count) = (at + rest.Length, isMessages ? count : count + 1 + rest.Count((byte)','));
        }

        at += bytes[at] == '\r' ? 1 : 0;
        (_next, Count) = (at + 1, count);
        return bytes[at] == '\n';
    }

    public void Dispose() => stream.Dispose();

    /// <summary>A bit for each of the 64 bytes from the start of a cell that is neither a digit nor a minus that starts a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Ends(byte[] bytes, int start)
    {
        (ulong others, ulong commas, ulong minuses) = (0, 0, 0);
        for (int at = 0; at < Window; at += Vector128<byte>.Count)
        {
            var part = Vector128.Create(bytes, start + at);
            others |=
                (ulong)Vector128.GreaterThan(part - Vector128.Create((byte)'0'), Vector128.Create((byte)9)).ExtractMostSignificantBits()
                << at;
            commas |= (ulong)Vector128.Equals(part, Vector128.Create((byte)',')).ExtractMostSignificantBits() << at;
            minuses |= (ulong)Vector128.Equals(part, Vector128.Create((byte)'-')).ExtractMostSignificantBits() << at;
        }

        return others & ~(minuses & ((commas << 1) | 1));
    }

    /// <summary>The value of one to sixteen digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Digits(byte[] bytes, int start, int end) =>
        end - start <= 8
            ? Eight(bytes, start, end - start)
            : (Eight(bytes, start, end - start - 8) * 100_000_000) + Eight(bytes, end - 8, 8);

    /// <summary>The value of one to eight digits, summed in pairs, then fours, then all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Eight(byte[] bytes, int start, int length)
    {
        ulong digits = (BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(start, 8)) & 0x0F0F0F0F0F0F0F0F) << (64 - (8 * length));
        digits = ((digits * 2561) >> 8) & 0x00FF00FF00FF00FF;
        digits = ((digits * 6_553_601) >> 16) & 0x0000FFFF0000FFFF;
        return (long)((digits * 42_949_672_960_001) >> 32);
    }

    private bool Fill()
    {
        _bytes.AsSpan(_wholeLines.._filled).CopyTo(_bytes);
        _filled -= _wholeLines;
        _filled += stream.ReadAtLeast(_bytes.AsSpan(_filled..Block), Block - _filled, throwOnEndOfStream: false);
        (_next, _wholeLines) = (0, _bytes.AsSpan(0, _filled).LastIndexOf((byte)'\n') + 1);
        reach(stream.Fraction);
        return _wholeLines > 0;
    }
}
