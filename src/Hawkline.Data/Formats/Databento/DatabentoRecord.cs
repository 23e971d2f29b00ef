using System.Runtime.InteropServices;
using Hawkline.Data.OrderBooks;

namespace Hawkline.Data.Formats.Databento;

/// <summary>
/// The fields that Databento's trade, MBP and MBO records share. Prices are in billionths, and times in Unix nanoseconds.
/// </summary>
[StructLayout(LayoutKind.Auto)]
internal record struct DatabentoRecord
{
    public const long NoPrice = long.MaxValue;

    /// <summary>The last record of a venue's event, after which the book is whole.</summary>
    public const int Last = 128;

    /// <summary>The record is a side's best quote, and not an order.</summary>
    public const int TopOfBook = 64;

    public const int Snapshot = 32;

    public const int BadReceiveTime = 8;

    /// <summary>The feed lost messages before this one.</summary>
    public const int MaybeBadBook = 4;

    /// <summary>The instrument's symbol, or its number where the file has none.</summary>
    public string Symbol { get; set; }

    public uint Instrument { get; set; }

    public int Publisher { get; set; }

    /// <summary>Whether it is of one of ICE's feeds, whose times are microseconds followed by a sequence number.</summary>
    public readonly bool IsFromIce => Publisher is 57 or 58 or 84 or 85 or (>= 97 and <= 100);

    public long EventTime { get; set; }

    public long ReceiveTime { get; set; }

    /// <summary>Add, Cancel, Modify, cleaR, Trade, Fill or None.</summary>
    public char Action { get; set; }

    /// <summary>Bid, Ask or None. For a trade it is the side of the aggressor.</summary>
    public char Side { get; set; }

    public long Price { get; set; }

    public double Size { get; set; }

    public int Flags { get; set; }

    public ulong Order { get; set; }

    /// <summary>For MBP, the book after the record. A trade leaves it to the records that follow.</summary>
    public Quotes Quotes { get; set; }

    public Depth Depth { get; set; }
}

/// <summary>The kinds of Databento record that give events, by their numbers in the field <c>rtype</c>.</summary>
internal enum DatabentoSchema
{
    Trades = 0x00,
    Mbp1 = 0x01,
    Mbp10 = 0x0A,
    Mbo = 0xA0,

    /// <summary>MBP-1 over several venues.</summary>
    Cmbp1 = 0xB1,
}

/// <summary>Databento's records, as DBN or as a table.</summary>
internal interface IDatabentoFile : IDisposable
{
    /// <summary>Reads the next record, or returns false at the end.</summary>
    bool TryRead(out DatabentoRecord record);

    /// <summary>A complaint about the last record.</summary>
    InputException Fault(string problem);
}
