using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Databento;

/// <summary>
/// The head of a DBN file: "DBN", the version, a length, a hundred bytes of fixed fields, and the lists of symbols. All numbers are
/// little-endian.
/// </summary>
internal sealed class DbnMetadata
{
    /// <summary>The schema of a stream that mixes records.</summary>
    public const int Mixed = ushort.MaxValue;

    private const int FixedLength = 100,
        FirstSymbolLength = 22;

    private readonly Dictionary<uint, List<(uint From, uint To, string Symbol)>> _symbols = [];
    private readonly Stream _stream;
    private readonly string _name;
    private readonly int _symbolLength;

    /// <summary>The bytes of the metadata that are still to be read.</summary>
    private long _left = 8;

    /// <summary>Reads up to the first record.</summary>
    public DbnMetadata(Stream stream, string name)
    {
        (_stream, _name) = (stream, name);
        byte[] prelude = Take(8);
        (Version, _left) = (prelude[3], BinaryPrimitives.ReadUInt32LittleEndian(prelude.AsSpan(4)));
        if (Version is < 1 or > 3)
        {
            throw InputException.At(
                name,
                $"this is DBN version {Words.Count(Version)}, and versions 1 to 3 are known. Convert it to CSV."
            );
        }

        // Version 1 has a count of records where the later ones have none, and symbols of one length.
        ReadOnlySpan<byte> fields = Take(FixedLength);
        Schema = BinaryPrimitives.ReadUInt16LittleEndian(fields[16..]);
        _symbolLength = Version == 1 ? FirstSymbolLength : BinaryPrimitives.ReadUInt16LittleEndian(fields[45..]);
        Skip(Number());
        for (int list = 0; list < 3; list++)
        {
            Skip((long)Number() * _symbolLength);
        }

        for (uint mappings = Number(); mappings > 0; mappings--)
        {
            ReadMapping();
        }

        Skip(_left);
    }

    public int Version { get; }

    /// <summary>The number of the schema that was asked of Databento.</summary>
    public int Schema { get; }

    /// <summary>The instrument's symbol on the day of this time, or else its number.</summary>
    public string SymbolOf(uint instrument, long time)
    {
        DateOnly day = Stamp.DateOf(time / Stamp.Second / Stamp.Day);
        int date = (day.Year * 10_000) + (day.Month * 100) + day.Day;
        return _symbols.GetValueOrDefault(instrument) is { } spans
            ? spans[Math.Max(0, spans.FindLastIndex(span => span.From <= date && date < span.To))].Symbol
            : instrument.ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>A live stream names its instruments in records of their own, which hold the symbol asked for and the venue's.</summary>
    public void AddMapping(uint instrument, ReadOnlySpan<byte> record)
    {
        int start = Version == 1 ? 16 + _symbolLength : 18 + _symbolLength;
        if (start + _symbolLength <= record.Length)
        {
            _symbols[instrument] = [(0, uint.MaxValue, Text(record.Slice(start, _symbolLength)))];
        }
    }

    private static string Text(ReadOnlySpan<byte> bytes) =>
        Encoding.UTF8.GetString(bytes.IndexOf((byte)0) is >= 0 and int end ? bytes[..end] : bytes);

    /// <summary>A mapping leads from a symbol to instruments' numbers, or from a number to symbols.</summary>
    private void ReadMapping()
    {
        string asked = Text(Take(_symbolLength));
        for (uint spans = Number(); spans > 0; spans--)
        {
            (uint from, uint to, string found) = (Number(), Number(), Text(Take(_symbolLength)));
            bool forward = uint.TryParse(found, NumberStyles.None, CultureInfo.InvariantCulture, out uint instrument);
            if (forward || (found.Length > 0 && uint.TryParse(asked, NumberStyles.None, CultureInfo.InvariantCulture, out instrument)))
            {
                _symbols.TryAdd(instrument, []);
                _symbols[instrument].Add((from, to, forward ? asked : found));
            }
        }
    }

    private uint Number() => BinaryPrimitives.ReadUInt32LittleEndian(Take(4));

    private void Skip(long length)
    {
        for (; length > 0; length -= 1 << 16)
        {
            Take((int)Math.Min(length, 1 << 16));
        }
    }

    private byte[] Take(int length)
    {
        byte[] bytes = new byte[length];
        return (_left -= length) >= 0 && _stream.ReadAtLeast(bytes, length, throwOnEndOfStream: false) == length
            ? bytes
            : throw InputException.At(_name, "its DBN metadata is damaged or cut off. Fetch the file again.");
    }
}
