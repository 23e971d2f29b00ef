using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Hawkline.Data.Sources;

/// <summary>An entry's bytes, checked against the length and the CRC-32 in the archive's index, which the unpackers do not do.</summary>
internal sealed class EntryStream(Stream inner, ArchiveEntry entry, Action closed) : ForwardStream
{
    /// <summary>Four tables of 256, to take four bytes at a step.</summary>
    private static readonly uint[] Table = MakeTable();

    private uint _checksum = uint.MaxValue;
    private long _count;
    private bool _isClosed;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Read(Span<byte> buffer)
    {
        int length = inner.Read(buffer);
        (uint sum, uint[] table) = (_checksum, Table);
        ReadOnlySpan<byte> rest = buffer[..length];
        for (; rest.Length >= 4; rest = rest[4..])
        {
            sum ^= BinaryPrimitives.ReadUInt32LittleEndian(rest);
            sum = table[768 + (byte)sum] ^ table[512 + (byte)(sum >> 8)] ^ table[256 + (byte)(sum >> 16)] ^ table[sum >> 24];
        }

        foreach (byte value in rest)
        {
            sum = table[(byte)(sum ^ value)] ^ (sum >> 8);
        }

        (_checksum, _count) = (sum, _count + length);
        bool ended = length == 0 && !buffer.IsEmpty;
        return _count > entry.Length || (ended && (_count < entry.Length || (entry.Checksum != 0 && ~sum != entry.Checksum)))
            ? throw new InvalidDataException("its length or checksum is not that in the archive's index")
            : length;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing && !_isClosed)
        {
            _isClosed = true;
            inner.Dispose();
            closed();
        }

        base.Dispose(disposing);
    }

    private static uint[] MakeTable()
    {
        uint[] table = new uint[1024];
        for (uint at = 0; at < table.Length; at++)
        {
            uint value = at < 256 ? at : table[at - 256];
            for (int bit = 0; bit < 8; bit++)
            {
                value = (value >> 1) ^ ((value & 1) * 0xEDB88320);
            }

            table[at] = value;
        }

        return table;
    }
}
