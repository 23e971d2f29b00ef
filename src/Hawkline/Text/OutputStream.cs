namespace Hawkline.Text;

/// <summary>
/// Writes forward only, so that a file and a pipe take the same bytes, and gives every failure as an <see cref="IOException"/>.
/// It leaves the file open.
/// </summary>
internal sealed class OutputStream(FileStream file) : Stream
{
    /// <summary>EFBIG, which the framework reports as an argument out of range.</summary>
    public const string TooLarge = "the file would pass the size limit of the process (ulimit -f) or of the file system";

    private long _written;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => _written;

    public override long Position
    {
        get => _written;
        set => throw new NotSupportedException();
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            file.Write(buffer);
            _written += buffer.Length;
        }
        catch (ArgumentOutOfRangeException)
        {
#pragma warning disable MA0054 // Messages show the innermost cause, and this one speaks of a parameter.
            throw new IOException(TooLarge);
#pragma warning restore MA0054
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() => file.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
