using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Hawkline.Data.Rows;

/// <summary>Lines of one width that come next in a file and have no quotes, so that they can be read a column at a time.</summary>
/// <param name="characters">The text, with room after it.</param>
/// <param name="marks">The place before the first line, and then that of each separator and line break.</param>
/// <param name="stride">The marks in a line.</param>
/// <param name="numbers">What the file's points mean.</param>
internal readonly ref struct PlainRun(char[] characters, ReadOnlySpan<int> marks, int stride, NumberMarks numbers)
{
    /// <summary>The most lines in a run.</summary>
    public const int Most = 256;

    private readonly ReadOnlySpan<int> _marks = marks;

    public int Lines => (_marks.Length - 1) / stride;

    /// <summary>A cell as it is written.</summary>
    public ReadOnlySpan<char> this[int line, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int start = _marks[(line * stride) + column] + 1;
            return characters.AsSpan(start, _marks[(line * stride) + column + 1] - start);
        }
    }

    /// <summary>Whether a point in this column is known to be the decimal mark.</summary>
    public bool IsPoint(int column) => numbers.IsPoint(column);

    /// <summary>A cell of up to eight characters, with zeros after it, and its length. It takes no branch on that length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<ushort> Packed(int line, int column, out int length)
    {
        int start = _marks[(line * stride) + column] + 1;
        length = _marks[(line * stride) + column + 1] - start;
        var cell = Vector128.Create<ushort>(MemoryMarshal.Cast<char, ushort>(characters.AsSpan(start, 8)));
        return cell & Vector128.LessThan(Vector128<short>.Indices, Vector128.Create((short)length)).AsUInt16();
    }
}
