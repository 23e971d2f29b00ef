using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hawkline.Data.Rows;
using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Lobster;

/// <summary>
/// The quick way through a file as LOBSTER writes it: whole numbers between commas, read straight from the bytes. It stops at the
/// first row that is anything else, and leaves that and all messages to the general reader.
/// </summary>
/// <param name="stream">The bytes.</param>
/// <param name="isMessages">Whether a row starts with a time, and may end in a word.</param>
/// <param name="reach">Told the share that has been read, once for each block.</param>
/// <param name="parsed">How many cells of a book's row are parsed.</param>
internal sealed class PlainRows(SourceStream stream, bool isMessages, Action<double> reach, int parsed = PlainRows.MostCells) : IDisposable
{
    /// <summary>The cells that are parsed unless more are asked for: three levels of a book.</summary>
    public const int MostCells = 12;

    private const int Block = Source.Block,
        Window = 64;

    /// <summary>A window may reach past the last line.</summary>
    private readonly byte[] _bytes = new byte[Block + (2 * Window)];
    private int _next,
        _wholeLines,
        _filled;

    /// <summary>The row's first cells. A time is in nanoseconds.</summary>
    public long[] Cells { get; } = new long[parsed];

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

        // All the ends of numbers are found at once, so that parsing one does not wait for the one before.
        (byte[] bytes, long[] cells) = (_bytes, Cells);
        (int at, int window, int count, int most) = (_next - 1, _next, 0, isMessages ? 6 : cells.Length);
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

            long fraction = at == point ? 0 : Digits.Read(bytes, point + 1, at) * Digits.PowersOfTen[10 - (at - point)];
            cells[count++] = (Digits.Read(bytes, window, point) * Stamp.Second) + fraction;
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

            cells[count++] = (Digits.Read(bytes, start, at) ^ -sign) + sign;
        } while (bytes[at] == ',' && count < most);

        if (bytes[at] == ',')
        {
            at = isMessages ? WordEnd(bytes, at + 1) : NumbersEnd(bytes, at, ref count);
        }

        at += bytes[at] == '\r' ? 1 : 0;
        (_next, Count) = (at + 1, count);
        return bytes[at] == '\n';
    }

    public void Dispose() => stream.Dispose();

    private static int WordEnd(byte[] bytes, int at)
    {
        while ((uint)((bytes[at] | 0x20) - 'a') <= 'z' - 'a' || (uint)(bytes[at] - '0') <= 9)
        {
            at++;
        }

        return at;
    }

    /// <summary>Passes over digits, minuses and commas, and counts the commas.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int NumbersEnd(byte[] bytes, int at, ref int commas)
    {
        for (; ; at += Vector128<byte>.Count)
        {
            var part = Vector128.Create(bytes, at);
            Vector128<byte> isComma = Vector128.Equals(part, Vector128.Create((byte)','));
            uint others = Vector128
                .AndNot(IsNoDigit(part), isComma | Vector128.Equals(part, Vector128.Create((byte)'-')))
                .ExtractMostSignificantBits();
            commas += BitOperations.PopCount(isComma.ExtractMostSignificantBits() & (others - 1) & ~others);
            if (others != 0)
            {
                return at + BitOperations.TrailingZeroCount(others);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> IsNoDigit(Vector128<byte> part) =>
        Vector128.GreaterThan(part - Vector128.Create((byte)'0'), Vector128.Create((byte)9));

    /// <summary>A bit for each of the 64 bytes from the start of a cell that is neither a digit nor a minus that starts a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Ends(byte[] bytes, int start)
    {
        (ulong others, ulong commas, ulong minuses) = (0, 0, 0);
        for (int at = 0; at < Window; at += Vector128<byte>.Count)
        {
            var part = Vector128.Create(bytes, start + at);
            others |= (ulong)IsNoDigit(part).ExtractMostSignificantBits() << at;
            commas |= (ulong)Vector128.Equals(part, Vector128.Create((byte)',')).ExtractMostSignificantBits() << at;
            minuses |= (ulong)Vector128.Equals(part, Vector128.Create((byte)'-')).ExtractMostSignificantBits() << at;
        }

        return others & ~(minuses & ((commas << 1) | 1));
    }

    private bool Fill()
    {
        Array.Copy(_bytes, _wholeLines, _bytes, 0, _filled - _wholeLines);
        _filled -= _wholeLines;
        _filled += stream.ReadAtLeast(_bytes.AsSpan(_filled, Block - _filled), Block - _filled, throwOnEndOfStream: false);
        (_next, _wholeLines) = (0, _bytes.AsSpan(0, _filled).LastIndexOf((byte)'\n') + 1);
        reach(stream.Fraction);
        return _wholeLines > 0;
    }
}
