using System.Text;
using Hawkline.Data.Formats.Databento;

namespace Hawkline.Tests.Data;

/// <summary>Writes Databento's records as DBN and as CSV, field by field in the order of its specification.</summary>
internal static class DbnBytes
{
    public const long Midnight = 1_710_374_400_000_000_000; // 2024-03-14

    public const long Dollar = 1_000_000_000;

    /// <summary>A record of the instrument AAA, this many seconds after <see cref="Midnight"/>.</summary>
    public static DatabentoRecord Order(double seconds, char action, char side, double price, int size, ulong order, int flags = 128) =>
        new()
        {
            Symbol = "AAA",
            Instrument = 7,
            Publisher = 2,
            EventTime = Midnight + (long)Math.Round(seconds * 1e9),
            ReceiveTime = Midnight + (long)Math.Round(seconds * 1e9) + 500,
            Action = action,
            Side = side,
            Price = double.IsNaN(price) ? DatabentoRecord.NoPrice : (long)Math.Round(price * Dollar),
            Size = size,
            Order = order,
            Flags = flags,
        };

    /// <summary>An MBO or MBP-1 file. With <paramref name="padding"/>, records are longer, as they are with a time of sending.</summary>
    public static byte[] Dbn(
        IReadOnlyList<DatabentoRecord> records,
        int version = 3,
        bool byOrder = true,
        int padding = 0,
        int? schema = null
    )
    {
        int symbolLength = version == 1 ? 22 : 71;
        byte[] Text(string text, int length) => [.. Encoding.ASCII.GetBytes(text), .. new byte[length - text.Length]];
        byte[] metadata = Bytes(head =>
        {
            head.Write(Text("TEST.DATA", 16));
            head.Write((ushort)(schema ?? (byOrder ? 0 : 1)));
            head.Write(new byte[version == 1 ? 32 : 24]);
            head.Write([1, 0, (byte)(padding > 0 ? 1 : 0), .. version == 1 ? new byte[47] : [71, 0, .. new byte[53]]]);
            head.Write(0);
            head.Write(1);
            head.Write(Text("ASKED", symbolLength));
            head.Write(0L);
            (string Symbol, uint Instrument)[] mappings = [.. records.Select(record => (record.Symbol, record.Instrument)).Distinct()];
            head.Write(mappings.Length);
            foreach ((string symbol, uint instrument) in mappings)
            {
                head.Write(Text(symbol, symbolLength));
                Array.ForEach([1, 20240101, 20250101], head.Write);
                head.Write(Text(FormattableString.Invariant($"{instrument}"), symbolLength));
            }

            head.Write(new byte[version == 3 ? 8 - (head.BaseStream.Length % 8) : 0]);
        });
        return Bytes(file =>
        {
            file.Write([.. "DBN"u8, (byte)version]);
            file.Write(metadata.Length);
            file.Write(metadata);
            foreach (DatabentoRecord record in records)
            {
                Write(file, record, byOrder, padding);
            }
        });
    }

    /// <summary>An MBO table, with ISO stamps and decimal prices or with integers for both.</summary>
    public static string Csv(IEnumerable<DatabentoRecord> records, bool pretty)
    {
        string Time(long time) =>
            pretty
                ? FormattableString.Invariant($"{DateTime.UnixEpoch.AddSeconds(time / Dollar):s}.{time % Dollar:D9}Z")
                : FormattableString.Invariant($"{time}");
        string Price(long price) =>
            !pretty ? FormattableString.Invariant($"{price}")
            : price == DatabentoRecord.NoPrice ? ""
            : FormattableString.Invariant($"{price / 1e9m:F9}");
        return "ts_recv,ts_event,rtype,publisher_id,instrument_id,action,side,price,size,order_id,flags,symbol\n"
            + string.Concat(
                records.Select(each =>
                    FormattableString.Invariant($"{Time(each.ReceiveTime)},{Time(each.EventTime)},160,{each.Publisher},{each.Instrument},")
                    + FormattableString.Invariant(
                        $"{each.Action},{each.Side},{Price(each.Price)},{each.Size},{each.Order},{each.Flags},{each.Symbol}\n"
                    )
                )
            );
    }

    private static void Write(BinaryWriter file, DatabentoRecord record, bool byOrder, int padding)
    {
        (byte action, byte side, byte flags) = ((byte)record.Action, (byte)record.Side, (byte)record.Flags);
        file.Write([(byte)(((byOrder ? 56 : 80) + padding) / 4), (byte)(byOrder ? 0xA0 : 1)]);
        file.Write((ushort)record.Publisher);
        file.Write(record.Instrument);
        file.Write(record.EventTime);
        file.Write(byOrder ? BitConverter.GetBytes(record.Order) : []);
        file.Write(record.Price);
        file.Write((uint)record.Size);
        file.Write(byOrder ? [flags, 0, action, side] : new byte[] { action, side, flags, 0 });
        file.Write(record.ReceiveTime);
        file.Write(0L);
        if (!byOrder)
        {
            file.Write(record.Quotes.BidSize > 0 ? record.Quotes.Bid : long.MaxValue);
            file.Write(record.Quotes.AskSize > 0 ? record.Quotes.Ask : long.MaxValue);
            Array.ForEach([(uint)record.Quotes.BidSize, (uint)record.Quotes.AskSize, 1u, 1u], file.Write);
        }

        file.Write(new byte[padding]);
    }

    private static byte[] Bytes(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        write(writer);
        return stream.ToArray();
    }
}
