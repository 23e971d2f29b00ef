using System.IO.Compression;
using System.Runtime.CompilerServices;

namespace Hawkline.Data.Sources;

/// <summary>gzip, zstd, xz and bzip2. Each has a method of its own, so that its assembly is loaded only when it is needed.</summary>
internal static class Compression
{
    /// <summary>The unpacked bytes, or null if these are not compressed.</summary>
    public static SourceStream? Unpack(Source source, SourceStream stream, SourceStream stored) =>
        stream.Peek() switch
        {
            [0x1F, 0x8B, ..] => Gzip(source, stream, stored),
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => Zstd(source, stream, stored),
            [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0, ..] => new(source, new BlockCompression(stream, isXz: true), stored),
            [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', 0x31 or 0x17, 0x41 or 0x72, ..] =>
                new(source, new BlockCompression(stream, isXz: false), stored),
            _ => null,
        };

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static SourceStream Gzip(Source source, SourceStream stream, SourceStream stored) =>
        new(source, new GZipStream(new GzipEnding(stream), CompressionMode.Decompress), stored);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static SourceStream Zstd(Source source, SourceStream stream, SourceStream stored) =>
        new(source, new ZstdSharp.DecompressionStream(stream, leaveOpen: false), stored);

    /// <summary>
    /// <see cref="GZipStream"/> takes a file that was cut off for a whole one. So a spare byte follows the file: after a whole one it
    /// is left over and ends the reading, and after a cut one more is asked for.
    /// </summary>
    private sealed class GzipEnding(Stream inner) : ForwardStream
    {
        private bool _ended;

        public override int Read(Span<byte> buffer)
        {
            int length = _ended ? throw new EndOfStreamException("the compressed data stops early") : inner.Read(buffer);
            if (length > 0 || buffer.IsEmpty)
            {
                return length;
            }

            (_ended, buffer[0]) = (true, 0);
            return 1;
        }

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
