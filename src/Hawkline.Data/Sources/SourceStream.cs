using Hawkline.Text;

namespace Hawkline.Data.Sources;

/// <summary>
/// One layer of a source's bytes. It can be peeked at, it keeps to the limit on expansion, and its faults name the file.
/// </summary>
/// <param name="source">Whose bytes they are.</param>
/// <param name="inner">The bytes.</param>
/// <param name="packed">The stored layer, if these bytes are unpacked from it.</param>
internal sealed class SourceStream(Source source, Stream inner, SourceStream? packed) : ForwardStream
{
    private const int PeekLength = 8;

    private ReadOnlyMemory<byte> _peeked;
    private long _count;

    /// <summary>How much of the stored bytes has been read.</summary>
    public double Fraction => packed?.Fraction ?? Math.Min(1, _count / Math.Max(1.0, source.Length));

    public bool IsUnpacked => packed is not null;

    /// <summary>How many bytes have been read.</summary>
    public override long Position => _count - _peeked.Length;

    public static InputException TooLarge(string name) =>
        InputException.At(
            name,
            $"it unpacks to more than {Words.Count(Limits.Expansion)} times its size, which is the limit. "
                + "If it really is data, unpack it first."
        );

    public static InputException Damaged(string name, Exception fault) =>
        InputException.At(name, $"the file is damaged or cut off ({CauseOf(fault)}). Fetch it again.", fault);

    /// <summary>For a format with so many features that a package's failure does not show the file to be damaged.</summary>
    /// <remarks>Give the row if one is at fault.</remarks>
    public static InputException Undecodable(string name, string part, Exception fault, long? row = null) =>
        InputException.At(
            row is { } at ? InputPlace.Of(name, "row", at) : new InputPlace(name, name),
            $"{part} could not be decoded ({CauseOf(fault)}). If other programs read the file, save it again with their default "
                + "settings, or as CSV. If not, it is damaged or cut off: fetch it again.",
            fault
        );

    /// <summary>Unpackers answer bad bytes with exceptions of many kinds.</summary>
    public static bool IsDamage(Exception fault) => fault is not (InputException or OperationCanceledException);

    /// <summary>The first few bytes, which are still to be read. Call it before any read.</summary>
    public ReadOnlySpan<byte> Peek()
    {
        if (_count == 0)
        {
            byte[] head = new byte[PeekLength];
            _peeked = head.AsMemory(0, ReadAtLeast(head, PeekLength, throwOnEndOfStream: false));
        }

        return _peeked.Span;
    }

    public override int Read(Span<byte> buffer)
    {
        int length = Math.Min(buffer.Length, _peeked.Length);
        if (length > 0)
        {
            _peeked.Span[..length].CopyTo(buffer);
            _peeked = _peeked[length..];
            return length;
        }

        try
        {
            _count += length = inner.Read(buffer);
        }
        catch (Exception fault) when (IsDamage(fault))
        {
            throw Damaged(source.Name, fault);
        }

        return packed is null || _count <= Math.Max(Limits.FreeExpansionBytes, Limits.Expansion * source.Packing * packed._count)
            ? length
            : throw TooLarge(source.Name);
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            inner.Dispose();
            packed?.Dispose();
        }

        base.Dispose(disposing);
    }

    private static string CauseOf(Exception fault) => fault.Message.Split('\n')[0].TrimEnd('.', '\r');
}
