using System.Buffers.Binary;
using System.Text;

namespace Hawkline.Data.Formats.Itch;

/// <summary>
/// One message of Nasdaq TotalView-ITCH 5.0, without its length. Numbers are big-endian, and prices are in ten-thousandths of a dollar.
/// A field may be read only from the types of message that have it.
/// </summary>
internal readonly ref struct ItchMessage(ReadOnlySpan<byte> bytes)
{
    /// <summary>The type, stock locate, tracking number and time, with which every message begins.</summary>
    public const int HeaderLength = 11;

    public const long UnitsPerDollar = 10_000;

    private readonly ReadOnlySpan<byte> _bytes = bytes;

    public char Type => (char)_bytes[0];

    /// <summary>The number that stands for its stock on this day, or 0 if it concerns the whole market.</summary>
    public int Locate => BinaryPrimitives.ReadUInt16BigEndian(_bytes[1..]);

    /// <summary>Nanoseconds after midnight in New York.</summary>
    public long Time => (long)(Long(3) & 0xFFFF_FFFF_FFFF);

    public bool IsMarketWide => Type is 'S' or 'V' or 'W';

    /// <summary>The eight characters of its stock's symbol, or 0 if it has only the locate.</summary>
    public ulong Stock =>
        Type switch
        {
            'A' or 'F' or 'P' => Long(24),
            'R' or 'H' or 'Y' or 'K' or 'J' or 'h' or 'N' or 'O' => Long(11),
            'L' => Long(15),
            'Q' => Long(19),
            'I' => Long(28),
            _ => 0,
        };

    /// <summary>The order's reference number: for a replacement, that of the old order.</summary>
    public ulong Order => Long(11);

    public ulong NewOrder => Long(19);

    /// <summary>The side of a new order, the event of the system, a stock's trading state, or whether an execution is printable.</summary>
    public char Code =>
        (char)
            _bytes[
                Type switch
                {
                    'S' => 11,
                    'h' => 20,
                    'C' => 31,
                    _ => 19,
                }
            ];

    /// <summary>The market that an operational halt concerns: Q is Nasdaq.</summary>
    public char Market => (char)_bytes[19];

    public double Shares =>
        Type switch
        {
            'A' or 'F' or 'P' => Int(20),
            'U' => Int(27),
            'Q' => Long(11),
            _ => Int(19),
        };

    public long Price =>
        Int(
            Type switch
            {
                'U' => 31,
                'Q' => 27,
                _ => 32,
            }
        );

    /// <summary>The length of a type of message, or 0 if version 5.0 has no such type.</summary>
    public static int LengthOf(int type) =>
        type switch
        {
            'S' or 'W' => 12,
            'D' or 'B' => 19,
            'Y' or 'N' => 20,
            'h' => 21,
            'X' => 23,
            'H' => 25,
            'L' => 26,
            'K' => 28,
            'E' => 31,
            'U' or 'V' or 'J' => 35,
            'A' or 'C' => 36,
            'R' => 39,
            'F' or 'Q' => 40,
            'P' => 44,
            'O' => 48,
            'I' => 50,
            _ => 0,
        };

    /// <summary>The symbol that a <see cref="Stock"/> spells, or null if it is not text.</summary>
    public static string? SymbolOf(ulong stock)
    {
        Span<byte> text = stackalloc byte[sizeof(ulong)];
        BinaryPrimitives.WriteUInt64BigEndian(text, stock);
        text = text.TrimEnd(" \0"u8);
        return text.IsEmpty || text.ContainsAnyExceptInRange((byte)' ', (byte)'~') ? null : Encoding.ASCII.GetString(text);
    }

    private uint Int(int at) => BinaryPrimitives.ReadUInt32BigEndian(_bytes[at..]);

    private ulong Long(int at) => BinaryPrimitives.ReadUInt64BigEndian(_bytes[at..]);
}
