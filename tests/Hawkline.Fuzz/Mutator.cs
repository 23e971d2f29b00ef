using System.Text;

namespace Hawkline.Fuzz;

/// <summary>Makes an input from one of the corpus by a few random edits, to its bytes, its binary numbers and its words.</summary>
internal sealed class Mutator(Random random, List<byte[]> corpus, byte[][] tokens, bool binary)
{
    public const int MostBytes = 1 << 15;

    private static readonly long[] Edges =
    [
        0,
        1,
        -1,
        sbyte.MaxValue,
        sbyte.MinValue,
        short.MaxValue,
        short.MinValue,
        int.MaxValue,
        int.MinValue,
        uint.MaxValue,
        long.MaxValue,
        long.MinValue,
    ];

    private static readonly byte[][] Numbers =
    [
        .. (
            "0 -0 1 -1 2 0.5 12 13 24 31 60 61 99 1000 9999 65536 2147483647 2147483648 9223372036854775808 1e-9 1e9 1e22 1e28 1e-28 "
            + "1e308 -1e308 1e-308 5e-324 1e999 79228162514264337593543950335 0.0000000000000000000000000001 NaN Infinity"
        )
            .Split(' ')
            .Select(Encoding.ASCII.GetBytes),
    ];

    public byte[] Next()
    {
        byte[] input = Pick();
        for (int edits = 1 << random.Next(random.Next(1, 5)); edits > 0; edits--)
        {
            input = Edit(input);
            input = input.Length > MostBytes ? input[..MostBytes] : input;
        }

        return input;
    }

    /// <summary>The shorter of two, since short inputs run faster.</summary>
    private byte[] Pick() => new[] { Any(corpus), Any(corpus) }.MinBy(input => input.Length)!;

    private T Any<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

    private byte[] Edit(byte[] input)
    {
        int at = random.Next(input.Length + 1),
            width = 1 << random.Next(4);
        byte here = input.ElementAtOrDefault(at);

        // The first five edits move no byte, which is what a binary file mostly needs to stay readable.
        return random.Next(binary && random.Next(8) > 0 ? 5 : 14) switch
        {
            0 => Replace(input, at, 1, [(byte)(here ^ (1 << random.Next(8)))]),
            1 => Replace(input, at, 1, [(byte)(here + random.Next(-8, 9))]),
            2 => Replace(input, at, 1, [(byte)random.Next(256)]),
            3 => Replace(input, at & -width, width, BitConverter.GetBytes(Any(Edges)).AsSpan(0, width)),
            4 => Overwrite(input, at & -8, [.. Any(corpus).Skip(random.Next(input.Length + 1) & -8).Take(Length())]),
            5 => Replace(input, at, 0, Piece(input)),
            6 => Replace(input, at, Length(), []),
            7 => Replace(input, at, 0, Any(tokens)),
            8 => ReplaceWord(input, at, Any(tokens), IsLetter),
            9 or 10 => ReplaceWord(input, at, Any(Numbers), character => character is (>= (byte)'0' and <= (byte)'9') or (byte)'.'),
            11 => Splice(input, at, Any(corpus)),
            12 => Replace(input, at, 0, Piece(Any(corpus))),
            _ => random.Next(8) > 0 ? input[..at] : Replace(input, at, 0, Repeat(Piece(input))),
        };
    }

    private int Length() => 1 + random.Next(1 << random.Next(8));

    private byte[] Piece(byte[] input) => [.. input.Skip(random.Next(input.Length + 1)).Take(Length())];

    private byte[] Repeat(byte[] piece) => [.. Enumerable.Repeat(piece, 1 << random.Next(12)).SelectMany(bytes => bytes).Take(MostBytes)];

    private byte[] Splice(byte[] input, int at, byte[] other) =>
        [.. input.AsSpan(0, at), .. other.AsSpan(random.Next(2) == 0 ? Math.Min(at, other.Length) : random.Next(other.Length + 1))];

    private static bool IsLetter(byte character) => char.IsAsciiLetter((char)character);

    private static byte[] Overwrite(byte[] input, int at, byte[] piece) => Replace(input, at, piece.Length, piece);

    /// <summary>Replaces the next run of matching bytes.</summary>
    private static byte[] ReplaceWord(byte[] input, int at, byte[] word, Predicate<byte> inWord)
    {
        int inside = Array.FindIndex(input, at, inWord);
        if (inside < 0)
        {
            return Replace(input, at, 0, word);
        }

        int start = Array.FindLastIndex(input, inside, character => !inWord(character)) + 1,
            end = Array.FindIndex(input, inside, character => !inWord(character));
        return Replace(input, start, (end < 0 ? input.Length : end) - start, word);
    }

    private static byte[] Replace(byte[] input, int at, int length, ReadOnlySpan<byte> with) =>
        [.. input.AsSpan(0, at), .. with, .. input.AsSpan(Math.Min(input.Length, at + length))];
}
