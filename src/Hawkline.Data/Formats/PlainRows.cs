using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using Hawkline.Data.Sources;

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

    private const int Block = 1 << 16;

    private static readonly SearchValues<byte> OfNumbers = SearchValues.Create("0123456789-,"u8),
        OfWords = SearchValues.Create("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"u8);

    /// <summary>Numbers are read eight bytes at a time, which may reach past the last line.</summary>
    private readonly byte[] _bytes = new byte[Block + 16];
    private int _next,
        _wholeLines,
        _filled;

    /// <summary>The row's first cells. A time is in nanoseconds.</summary>
    public long[] Cells { get; } = new long[MostCells];

    /// <summary>The number of cells in the row, without a message's seventh.</summary>
    public int Count { get; private set; }

    /// <summary>Whether every row has been read.</summary>
    public bool IsAtEnd => _filled == 0;

    /// <summary>Returns false at the end, and at a row that is not plain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        if (_next == _wholeLines && !Fill())
        {
            return false;
        }

        (byte[] bytes, long[] cells) = (_bytes, Cells);
        (int at, int count, int most) = (_next, 0, isMessages ? 6 : MostCells);
        if (isMessages && ((cells[count++] = Time(bytes, ref at)) < 0 || bytes[at++] != ','))
        {
            return false;
        }

        while (true)
        {
            int sign = bytes[at] == '-' ? 1 : 0,
                start = at += sign;
            long value = Digits(bytes, ref at);
            if (at - start is 0 or > 18)
            {
                return false;
            }

            cells[count++] = (value ^ -sign) + sign;
            if (bytes[at] != ',' || count == most)
            {
                break;
            }

            at++;
        }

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

    /// <summary>Reads a run of digits, the first eight at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Digits(byte[] bytes, ref int at)
    {
        ulong digits = BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(at, 8)) ^ 0x3030303030303030;
        int length = BitOperations.TrailingZeroCount(((digits + 0x7676767676767676) | digits) & 0x8080808080808080) >> 3;
        digits <<= 64 - (8 * length);
        digits = ((digits * 10) + (digits >> 8)) & 0x00FF00FF00FF00FF;
        digits = ((digits * 100) + (digits >> 16)) & 0x0000FFFF0000FFFF;
        long value = (uint)((digits * 10_000) + (digits >> 32));
        for (at += length; length == 8 && (uint)(bytes[at] - '0') <= 9; at++)
        {
            value = (10 * value) + (bytes[at] - '0');
        }

        return value;
    }

    /// <summary>Seconds with up to nine decimals, as nanoseconds, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Time(byte[] bytes, ref int at)
    {
        ReadOnlySpan<long> scales = [0, 100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1000, 100, 10, 1];
        int start = at;
        long seconds = Digits(bytes, ref at) * 1_000_000_000;
        if (at - start is 0 or > 6 || bytes[at] != '.')
        {
            return at - start is 0 or > 6 ? -1 : seconds;
        }

        start = ++at;
        long fraction = Digits(bytes, ref at);
        return at - start <= 9 ? seconds + (fraction * scales[at - start]) : -1;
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
