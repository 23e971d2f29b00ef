using System.Numerics;
using System.Runtime.InteropServices;
using SharpFuzz.Common;

namespace Hawkline.Fuzz;

/// <summary>The map in which instrumented code counts its edges, and the counts seen so far, by powers of two.</summary>
internal sealed unsafe class Coverage
{
    private const int Size = 1 << 16;

    private readonly byte[] _seen = new byte[Size];

    /// <summary>Instrumented code must not run before this.</summary>
    public Coverage() => Trace.SharedMem = (byte*)NativeMemory.AllocZeroed(Size);

    public int Edges => Size - _seen.AsSpan().Count((byte)0);

    /// <summary>Whether the last run took a new edge, or a known one a new number of times. Clears the map for the next.</summary>
    public bool TakeNews()
    {
        var map = new Span<byte>(Trace.SharedMem, Size);
        bool news = false;
        for (int at = 0; map[at..].IndexOfAnyExcept((byte)0) is >= 0 and int skip; map[at] = 0)
        {
            at += skip;
            byte bucket = (byte)(1 << BitOperations.Log2(map[at]));
            news |= (_seen[at] & bucket) == 0;
            _seen[at] |= bucket;
        }

        Trace.PrevLocation = 0;
        return news;
    }
}
