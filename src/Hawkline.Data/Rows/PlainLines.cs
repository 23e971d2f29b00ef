using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hawkline.Data.Sources;

namespace Hawkline.Data.Rows;

/// <summary>
/// The quick way to split text into lines and cells. It stops before the first line that has a quote, ends in a lone carriage return or
/// is longer than a block, and leaves the rest to <see cref="QuotedLines"/>.
/// </summary>
internal sealed class PlainLines
{
    private const int Window = 64;

    private readonly DecodedText _text;
    private readonly char[] _characters;
    private readonly char _separator;

    /// <summary>The place before the ready text, then those of its separators, line breaks and quotes, and last its end.</summary>
    private int[] _marks = new int[1 << 12];

    /// <summary>The marks before the current line and before the next.</summary>
    private int _first,
        _next;

    public PlainLines(DecodedText text, char separator)
    {
        (_text, _characters, _separator) = (text, text.Characters, separator);
        FindMarks();
    }

    /// <summary>The number of cells in the line.</summary>
    public int Count { get; private set; }

    /// <summary>Whether all the text was read, once <see cref="MoveNext"/> has returned false.</summary>
    public bool IsAtEnd => _text.Start == _text.End;

    public ReadOnlySpan<char> Line => Between(_first, _first + Count);

    public ReadOnlySpan<char> this[int index] => Between(_first + index, _first + index + 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        int end;
        do
        {
            (char[] characters, int[] marks, int at) = (_characters, _marks, _next + 1);
            while (characters[marks[at]] == _separator)
            {
                at++;
            }

            end = marks[at];
            int returns = characters[end] == '\r' ? 1 : 0;
            if (characters[end + returns] == '\n')
            {
                (_first, Count, _next) = (_next, at - _next, at + returns);
                return true;
            }

            end += returns;
        } while (Extend(end));

        return false;
    }

    /// <summary>Up to so many of the next lines, while they are ready, and have the width and the line break of the current one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PlainRun Ahead(int most, NumberMarks numbers)
    {
        (char[] characters, int[] marks, int width, int stride, int at) = (_characters, _marks, Count, _next - _first, _next);
        for (int lines = 0; lines < most; lines++, at += stride)
        {
            int last = at + 1;
            while (characters[marks[last]] == _separator)
            {
                last++;
            }

            int end = marks[last];
            if (last - at != width || characters[end + stride - width] != '\n' || (stride > width && characters[end] != '\r'))
            {
                break;
            }
        }

        return new PlainRun(characters, marks.AsSpan(_next, at - _next + 1), stride, numbers);
    }

    /// <summary>Moves over so many lines of the run <see cref="Ahead"/>, and stands on the last.</summary>
    public void Skip(int lines)
    {
        int marks = lines * (_next - _first);
        (_first, _next) = (_first + marks, _next + marks);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<char> Between(int before, int after) =>
        new(_characters, _marks[before] + 1, _marks[after] - _marks[before] - 1);

    /// <summary>Adds more text, if the line was plain up to the end of what was ready. The last line may lack its break.</summary>
    private bool Extend(int plainEnd)
    {
        _text.Start = _marks[_next] + 1;
        if (plainEnd < _text.End || _text.End - _text.Start > Source.Block)
        {
            return false;
        }

        if (!_text.Fill())
        {
            if (IsAtEnd)
            {
                return false;
            }

            _characters[_text.End++] = '\n';
        }

        FindMarks();
        return true;
    }

    /// <summary>All the marks of a block are found at once, so that reading one cell does not wait for the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindMarks()
    {
        (int end, int count, Vector128<byte> separators) = (_text.End, 1, Vector128.Create((byte)_separator));
        Array.Clear(_characters, end, Window + 1);
        (_marks[0], _next) = (_text.Start - 1, 0);
        for (int start = _text.Start; start < end; start += Window)
        {
            if (count + Window >= _marks.Length)
            {
                Array.Resize(ref _marks, 4 * _marks.Length);
            }

            int[] marks = _marks;
            ulong found =
                MarksAt(start, separators)
                | (MarksAt(start + 16, separators) << 16)
                | (MarksAt(start + 32, separators) << 32)
                | (MarksAt(start + 48, separators) << 48);

            // Eight are written at a time, and the spare ones are overwritten: a loop that ended at the last would be mispredicted.
            int total = count + BitOperations.PopCount(found);
            for (; count < total; count += 8)
            {
                Span<int> next = marks.AsSpan(count, 8);
                (next[0], next[1]) = (Take(ref found, start), Take(ref found, start));
                (next[2], next[3]) = (Take(ref found, start), Take(ref found, start));
                (next[4], next[5]) = (Take(ref found, start), Take(ref found, start));
                (next[6], next[7]) = (Take(ref found, start), Take(ref found, start));
            }

            count = total;
        }

        _marks[count] = end;
    }

    /// <summary>The place of the lowest bit, which it clears.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Take(ref ulong bits, int start)
    {
        int place = start + BitOperations.TrailingZeroCount(bits);
        bits &= bits - 1;
        return place;
    }

    /// <summary>A bit for each of sixteen characters, which may reach into the padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong MarksAt(int start, Vector128<byte> separators)
    {
        ref ushort first = ref Unsafe.As<char, ushort>(ref _characters[start]);
        var part = Vector128.NarrowWithSaturation(Vector128.LoadUnsafe(ref first), Vector128.LoadUnsafe(ref first, 8));
        return (
            Vector128.Equals(part, separators)
            | Vector128.Equals(part, Vector128.Create((byte)'\n'))
            | Vector128.Equals(part, Vector128.Create((byte)'\r'))
            | Vector128.Equals(part, Vector128.Create((byte)'"'))
        ).ExtractMostSignificantBits();
    }
}
