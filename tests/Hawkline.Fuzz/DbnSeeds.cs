using System.Text;

namespace Hawkline.Fuzz;

/// <summary>Short DBN files of a made-up instrument, in each version and schema that gives events.</summary>
internal static class DbnSeeds
{
    private const long Start = 1_704_205_800_000_000_000,
        Cent = 10_000_000;

    private const ushort MixedSchema = ushort.MaxValue;

    private const byte Orders = 0xA0,
        LastOfEvent = 128;

    /// <summary>Each schema's number and its records' kind: MBO, MBP-1, MBP-10, trades, and a live stream of MBP-1.</summary>
    private static readonly (ushort Schema, byte Kind)[] Schemas = [(0, Orders), (1, 1), (2, 10), (4, 0), (MixedSchema, 1)];

    /// <summary>Action, side, order, price in cents and size.</summary>
    private static readonly (char Action, char Side, long Order, long Price, int Size)[] Story =
    [
        ('R', 'N', 0, 0, 0),
        ('A', 'B', 1, 999, 5),
        ('A', 'A', 2, 1001, 7),
        ('M', 'B', 1, 1000, 6),
        ('T', 'B', 0, 1001, 2),
        ('F', 'A', 2, 1001, 2),
        ('C', 'A', 2, 1001, 2),
    ];

    public static IEnumerable<byte[]> All() =>
        from version in Enumerable.Range(1, 3)
        from schema in Schemas
        select File((byte)version, schema.Schema, schema.Kind);

    private static byte[] File(byte version, ushort schema, byte kind)
    {
        int symbol = version == 1 ? 22 : 71;
        byte[] fields =
        [
            .. Text("MADE.UP", 16),
            .. Bytes(schema, 2),
            .. Bytes(Start, 8),
            .. new byte[16],
            .. version == 1 ? new byte[8] : [],
            1,
            0,
            0,
            .. version == 1 ? [] : Bytes(symbol, 2),
        ];
        byte[] mapping = [.. Text("ABC", symbol), .. Bytes(1, 4), .. Bytes(20240102, 4), .. Bytes(20240103, 4), .. Text("7", symbol)],
            metadata =

            [
                .. fields,
                .. new byte[104 - fields.Length],
                .. Bytes(1, 4),
                .. Text("ABC", symbol),
                .. new byte[8],
                .. Bytes(1, 4),
                .. mapping,
            ],
            padded = [.. metadata, .. new byte[-metadata.Length & 7]];
        byte[] naming =
            version == 1
                ? [.. Text("ABC", symbol), .. Text("ABC", symbol), .. new byte[20]]
                : [1, .. Text("ABC", symbol), 1, .. Text("ABC", symbol), .. new byte[16]];
        return
        [
            .. "DBN"u8,
            version,
            .. Bytes(padded.Length, 4),
            .. padded,
            .. schema == MixedSchema ? Record(0x16, Start, naming) : [],
            .. Enumerable.Range(0, Story.Length).SelectMany(step => Step(kind, step)),
        ];
    }

    private static byte[] Step(byte kind, int step)
    {
        ((char action, char side, long order, long price, int size), long time) = (Story[step], Start + (1000 * step));
        byte[] amount = [.. Bytes(price * Cent, 8), .. Bytes(size, 4)],
            end = [.. Bytes(time + 10, 8), .. new byte[4], .. Bytes(step, 4)];
        IEnumerable<byte> Level(int depth) =>
            [.. Bytes((999 - depth) * Cent, 8), .. Bytes((1001 + depth) * Cent, 8), .. Bytes(5 + step, 4), .. Bytes(7, 4), .. new byte[8]];
        return Record(
            kind,
            time,
            kind == Orders
                ? [.. Bytes(order, 8), .. amount, LastOfEvent, 0, (byte)action, (byte)side, .. end]
                :
                [
                    .. amount,
                    (byte)(kind == 0 ? 'T' : action),
                    (byte)side,
                    LastOfEvent,
                    0,
                    .. end,
                    .. Enumerable.Range(0, kind).SelectMany(Level),
                ]
        );
    }

    private static byte[] Record(byte kind, long time, byte[] body) =>
        [(byte)(4 + (body.Length / 4)), kind, .. Bytes(1, 2), .. Bytes(7, 4), .. Bytes(time, 8), .. body];

    private static byte[] Bytes(long value, int width) => BitConverter.GetBytes(value)[..width];

    private static byte[] Text(string text, int width) => Encoding.ASCII.GetBytes(text.PadRight(width, '\0'));
}
