using System.Buffers.Binary;
using System.IO.Compression;
using Parquet.Meta;

namespace Hawkline.Data.Rows;

/// <summary>
/// Decodes a chunk of a Parquet column of booleans. The package fails on those that are run-length encoded, as they are in pages of
/// version 2, and does not show its pages.
/// </summary>
internal static class ParquetFlags
{
    /// <summary>The fields of a page's header, as <see cref="Thrift"/> numbers them.</summary>
    private const int UnpackedSize = 2,
        StoredSize = 3,
        FirstCount = 501,
        FirstEncoding = 502,
        SecondCount = 801,
        SecondEncoding = 804,
        SecondLevelsSize = 805,
        SecondIsCompressed = 807;

    /// <summary>Fills the values that are not null, and for a column that may have nulls, a level of 0 or 1 for each row.</summary>
    public static void Read(Stream file, ColumnMetaData chunk, Span<bool> values, Span<int> levels)
    {
        using var reader = new BinaryReader(file, System.Text.Encoding.UTF8, leaveOpen: true);
        file.Position = chunk.DataPageOffset;
        for (int row = 0, filled = 0; row < values.Length;)
        {
            Dictionary<long, long> header = [];
            Thrift.ReadStruct(reader, header);
            bool isSecond = header.ContainsKey(SecondCount);
            int count = checked((int)header[isSecond ? SecondCount : FirstCount]),
                plain = isSecond ? checked((int)header[SecondLevelsSize]) : 0;
            if (count < 0 || count > values.Length - row || header[StoredSize] > file.Length || header[UnpackedSize] > 1024 + (4L * count))
            {
                throw new InvalidDataException("a page's sizes do not fit its column");
            }

            byte[] stored = reader.ReadBytes((int)header[StoredSize]);
            CompressionCodec codec = header.GetValueOrDefault(SecondIsCompressed, 1) == 1 ? chunk.Codec : CompressionCodec.UNCOMPRESSED;
            ReadOnlySpan<byte> data = Unpack(codec, stored[plain..], (int)header[UnpackedSize] - plain);
            int present = count;
            if (!levels.IsEmpty)
            {
                bool[] defined = new bool[count];
                ReadRuns(isSecond ? stored.AsSpan(0, plain) : TakeSized(ref data), defined);
                Array.ConvertAll(defined, flag => flag ? 1 : 0).CopyTo(levels[row..]);
                present = defined.AsSpan().Count(value: true);
            }

            ReadValues((Encoding)header[isSecond ? SecondEncoding : FirstEncoding], data, values.Slice(filled, present));
            (row, filled) = (row + count, filled + present);
        }
    }

    private static void ReadValues(Encoding encoding, ReadOnlySpan<byte> data, Span<bool> values)
    {
        if (encoding == Encoding.PLAIN || values.IsEmpty)
        {
            ReadBits(data, values);
        }
        else
        {
            ReadRuns(encoding == Encoding.RLE ? TakeSized(ref data) : throw new NotSupportedException($"booleans in {encoding}"), values);
        }
    }

    private static ReadOnlySpan<byte> TakeSized(scoped ref ReadOnlySpan<byte> data)
    {
        ReadOnlySpan<byte> taken = data.Slice(sizeof(int), BinaryPrimitives.ReadInt32LittleEndian(data));
        data = data[(sizeof(int) + taken.Length)..];
        return taken;
    }

    private static void ReadBits(ReadOnlySpan<byte> data, Span<bool> flags)
    {
        for (int at = 0; at < flags.Length; at++)
        {
            flags[at] = ((data[at >> 3] >> (at & 7)) & 1) == 1;
        }
    }

    /// <summary>The hybrid encoding at one bit a value: runs of one value, and groups of eight packed bits.</summary>
    private static void ReadRuns(ReadOnlySpan<byte> data, Span<bool> flags)
    {
        using var reader = new BinaryReader(new MemoryStream(data.ToArray()));
        while (!flags.IsEmpty)
        {
            int header = reader.Read7BitEncodedInt(),
                length = (int)Math.Min(flags.Length, (long)(header >>> 1) * ((header & 1) == 1 ? 8 : 1));
            if ((header & 1) == 1)
            {
                ReadBits(reader.ReadBytes((length + 7) / 8), flags[..length]);
            }
            else
            {
                flags[..length].Fill(reader.ReadByte() == 1);
            }

            flags = flags[length..];
        }
    }

    private static byte[] Unpack(CompressionCodec codec, byte[] stored, int length)
    {
        if (codec == CompressionCodec.UNCOMPRESSED || length == 0)
        {
            return stored;
        }

        byte[] data = new byte[length];
        int written = codec switch
        {
            CompressionCodec.SNAPPY => Snappier.Snappy.Decompress(stored, data),
            CompressionCodec.LZ4 or CompressionCodec.LZ4_RAW => K4os.Compression.LZ4.LZ4Codec.Decode(stored, data),
            CompressionCodec.GZIP => Fill(new GZipStream(new MemoryStream(stored), CompressionMode.Decompress)),
            CompressionCodec.BROTLI => Fill(new BrotliStream(new MemoryStream(stored), CompressionMode.Decompress)),
            CompressionCodec.ZSTD => Fill(new ZstdSharp.DecompressionStream(new MemoryStream(stored))),
            _ => throw new NotSupportedException($"compression by {codec}"),
        };
        return written == length ? data : throw new InvalidDataException("a page unpacks to the wrong length");

        int Fill(Stream stream)
        {
            using (stream)
            {
                return stream.ReadAtLeast(data, length, throwOnEndOfStream: false);
            }
        }
    }
}
