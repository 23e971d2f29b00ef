using System.Runtime.CompilerServices;
using Hawkline.Data.Markets;
using Hawkline.Data.OrderBooks;
using Hawkline.Data.Sources;
using Hawkline.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Hawkline.Data.Formats.Databento;

/// <summary>
/// Reads Databento's binary encoding. A record starts with its length in words of four bytes, its kind, publisher, instrument and
/// time. The records that give events have one layout in versions 1 to 3, and may be longer than it.
/// </summary>
internal sealed class DbnFile : IDatabentoFile
{
    private const int Header = 16,
        Levels = 48,
        Level = 32,
        SymbolMapping = 0x16;

    private readonly SourceStream _stream;
    private readonly string _name;
    private readonly Reading _reading;
    private readonly byte[] _buffer = new byte[1 << 16];
    private readonly Dictionary<uint, string> _symbols = [];
    private int _start,
        _end;
    private long _records,
        _day;

    public DbnFile(Source source, Reading reading)
    {
        (_stream, _name, _reading) = (source.Open(reading), source.Name, reading);
        try
        {
            Metadata = new DbnMetadata(_stream, _name);
        }
        catch
        {
            _stream.Dispose();
            throw;
        }
    }

    public DbnMetadata Metadata { get; }

    /// <summary>The kind of record to read. The others are counted and left out.</summary>
    public DatabentoSchema Schema { get; set; }

    /// <summary>The kinds of the first records.</summary>
    public IEnumerable<DatabentoSchema> FirstKinds()
    {
        for (int count = 0; count < 100_000 && Next() is [_, byte kind, ..]; count++)
        {
            yield return (DatabentoSchema)kind;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(out DatabentoRecord record)
    {
        for (ReadOnlySpan<byte> bytes = Next(); !bytes.IsEmpty; bytes = Next())
        {
            if (bytes[1] == (byte)Schema)
            {
                record = Decode(bytes);
                return true;
            }

            if (bytes[1] == SymbolMapping)
            {
                Metadata.AddMapping(ReadUInt32LittleEndian(bytes[4..]), bytes);
                _symbols.Remove(ReadUInt32LittleEndian(bytes[4..]));
            }

            _reading.Rows.LeaveOut("otherRecord");
        }

        record = default;
        return false;
    }

    public InputException Fault(string problem) => InputException.At(InputPlace.Of(_name, "record", _records), problem);

    public void Dispose() => _stream.Dispose();

    private static double SizeAt(ReadOnlySpan<byte> level, int side) =>
        ReadInt64LittleEndian(level[(8 * side)..]) != DatabentoRecord.NoPrice
        && ReadUInt32LittleEndian(level[(16 + (4 * side))..]) is < uint.MaxValue and uint size
            ? size
            : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DatabentoRecord Decode(ReadOnlySpan<byte> bytes)
    {
        int least = Schema switch
        {
            DatabentoSchema.Mbo => 56,
            DatabentoSchema.Trades => Levels,
            DatabentoSchema.Mbp10 => Levels + (10 * Level),
            _ => Levels + Level,
        };
        if (bytes.Length < least)
        {
            throw Fault(
                $"it has {Words.Count(bytes.Length, "byte")}, and one of its kind needs {Words.Count(least)}. Fetch the file again."
            );
        }

        // An order's id comes first, and its flags and channel stand where the others have their action and side.
        bool isOrder = Schema == DatabentoSchema.Mbo;
        ReadOnlySpan<byte> body = bytes[(isOrder ? Header + 8 : Header)..];
        var record = new DatabentoRecord
        {
            Publisher = ReadUInt16LittleEndian(bytes[2..]),
            Instrument = ReadUInt32LittleEndian(bytes[4..]),
            EventTime = ReadInt64LittleEndian(bytes[8..]),
            Order = isOrder ? ReadUInt64LittleEndian(bytes[Header..]) : 0,
            Price = Price(body),
            Size = ReadUInt32LittleEndian(body[8..]) is < uint.MaxValue and uint size ? size : 0,
            Action = (char)body[isOrder ? 14 : 12],
            Side = (char)body[isOrder ? 15 : 13],
            Flags = body[isOrder ? 12 : 14],
            ReceiveTime = ReadInt64LittleEndian(body[16..]),
        };
        record.Symbol = SymbolOf(record);
        if (!isOrder && Schema != DatabentoSchema.Trades)
        {
            ReadOnlySpan<byte> top = bytes[Levels..];
            (double bidSize, double askSize) = (SizeAt(top, 0), SizeAt(top, 1));
            record.Quotes = new Quotes(bidSize > 0 ? Price(top) : 0, askSize > 0 ? Price(top[8..]) : 0, bidSize, askSize);
            record.Depth =
                Schema != DatabentoSchema.Mbp10
                    ? default
                    : new Depth(
                        SizeAt(top[Level..], 0),
                        SizeAt(top[Level..], 1),
                        SizeAt(top[(2 * Level)..], 0),
                        SizeAt(top[(2 * Level)..], 1)
                    );
        }

        return record;
    }

    private long Price(ReadOnlySpan<byte> bytes) =>
        ReadInt64LittleEndian(bytes) is ((>= -MarketCells.MostPrice and <= MarketCells.MostPrice) or DatabentoRecord.NoPrice) and long price
            ? price
            : throw Fault($"a price is past the limit of {Words.Count(Limits.Price)}. If none should be, fetch the file again.");

    private string SymbolOf(in DatabentoRecord record)
    {
        if (record.ReceiveTime / Stamp.Second / Stamp.Day is long day && day != _day)
        {
            _symbols.Clear();
            _day = day;
        }

        return _symbols.TryGetValue(record.Instrument, out string? symbol)
            ? symbol
            : _symbols[record.Instrument] = Metadata.SymbolOf(record.Instrument, record.ReceiveTime);
    }

    /// <summary>The next record's bytes, or none at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<byte> Next()
    {
        if (_start == _end || _start + (4 * _buffer[_start]) > _end)
        {
            _buffer.AsSpan(_start.._end).CopyTo(_buffer);
            (_start, _end) = (0, _end - _start);
            _end += _stream.ReadAtLeast(_buffer.AsSpan(_end), _buffer.Length - _end, throwOnEndOfStream: false);
            _reading.Reach(_stream.Fraction);
            if (_end == 0)
            {
                return default;
            }
        }

        int length = 4 * _buffer[_start];
        (_records, _start) = (_records + 1, _start + length);
        return length >= Header && _start <= _end
            ? _buffer.AsSpan(_start - length, length)
            : throw Fault(
                $"{(length < Header ? "its length is shorter than any record's" : "the file is cut off inside it")}. Fetch the file again."
            );
    }
}
