using SharpCompress.Compressors;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;

namespace Hawkline.Data.Sources;

/// <summary>The unpacked bytes of xz or bzip2, by SharpCompress. Files that were joined end to end are read as one.</summary>
internal sealed class BlockCompression(Stream packed, bool isXz) : ForwardStream
{
    private readonly PackedBytes _packed = new(packed, mayEnd: !isXz);
    private Stream? _unpacked;

    public override int Read(Span<byte> buffer)
    {
        _unpacked ??= isXz
            ? new XZStream(_packed)
            : BZip2Stream.Create(_packed, CompressionMode.Decompress, decompressConcatenated: true, leaveOpen: true);
        int length = buffer.IsEmpty ? 0 : _unpacked.Read(buffer);

        // The package stops after the first xz stream, and would drop the others in silence.
        while (length == 0 && isXz && !buffer.IsEmpty && _packed.SkipPadding())
        {
            _unpacked.Dispose();
            _unpacked = new XZStream(_packed);
            length = _unpacked.Read(buffer);
        }

        return length;
    }

    protected override void Dispose(bool disposing)
    {
        _unpacked?.Dispose();
        _packed.Dispose();
        packed.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>The unpackers read a byte at a time, ask for the position, and take a short read for the end.</summary>
    private sealed class PackedBytes(Stream inner, bool mayEnd) : ForwardStream
    {
        private readonly byte[] _block = new byte[Source.Block];
        private long _before;
        private int _next,
            _end;

        public override long Position => _before + _next;

        /// <summary>Passes over zeros, and says whether anything follows them.</summary>
        public bool SkipPadding()
        {
            while (HasMore() && _block[_next] == 0)
            {
                _next++;
            }

            return HasMore();
        }

        public override int ReadByte() =>
            HasMore() ? _block[_next++]
            : mayEnd ? -1
            : throw new EndOfStreamException("the compressed data stops early");

        public override int Read(Span<byte> buffer)
        {
            int length = 0;
            while (length < buffer.Length && ReadByte() is >= 0 and int value)
            {
                buffer[length++] = (byte)value;
            }

            return length;
        }

        private bool HasMore()
        {
            if (_next == _end)
            {
                (_before, _next, _end) = (_before + _end, 0, inner.Read(_block));
            }

            return _next < _end;
        }
    }
}
