namespace Hawkline.Data.Sources;

/// <summary>The bytes of a pipe, held in memory so that they can be read again, in any order. There may be more than 2 GB.</summary>
internal sealed class HeldBytes
{
    private const int Chunk = 1 << 16;

    private readonly List<byte[]> _chunks = [];
    private long _length;

    public static HeldBytes Of(Stream stream, CancellationToken cancellation)
    {
        var held = new HeldBytes();
        for (int length = Chunk; length == Chunk; held._length += length)
        {
            cancellation.ThrowIfCancellationRequested();
            held._chunks.Add(new byte[Chunk]);
            length = stream.ReadAtLeast(held._chunks[^1], Chunk, throwOnEndOfStream: false);
        }

        return held;
    }

    /// <summary>Reads on another thread, since a silent pipe would not let this one be cancelled.</summary>
    public static HeldBytes OfPipe(Stream pipe, CancellationToken cancellation) =>
        Task.Run(() => Of(pipe, cancellation), cancellation).WaitAsync(cancellation).GetAwaiter().GetResult();

    public Stream Open() => new View(this);

    private sealed class View(HeldBytes held) : ForwardStream
    {
        public override bool CanSeek => true;

        public override long Length => held._length;

        public override long Position { get; set; }

        public override int Read(Span<byte> buffer)
        {
            int done = 0;
            while (done < buffer.Length && Position >= 0 && Position < Length)
            {
                int start = (int)(Position % Chunk),
                    length = (int)Math.Min(Math.Min(buffer.Length - done, Chunk - start), Length - Position);
                held._chunks[(int)(Position / Chunk)].AsSpan(start, length).CopyTo(buffer[done..]);
                (done, Position) = (done + length, Position + length);
            }

            return done;
        }

        public override long Seek(long offset, SeekOrigin origin) =>
            Position =
                offset
                + (
                    origin == SeekOrigin.Begin ? 0
                    : origin == SeekOrigin.Current ? Position
                    : Length
                );
    }
}
