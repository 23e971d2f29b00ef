using System.Text;
using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Rows;

/// <summary>
/// A file's characters, in one pass. Without a byte-order mark, the first block that is not ASCII settles whether they are UTF-8 or
/// a legacy code page.
/// </summary>
internal sealed class DecodedText(string name, SourceStream stream, Reading reading) : TextReader
{
    /// <summary>The room in <see cref="Characters"/> after the last that can be ready.</summary>
    public const int Padding = 128;

    private const int Block = Source.Block;

    private readonly byte[] _bytes = new byte[Block];
    private Decoder? _decoder;
    private bool _isStarted,
        _isEnded,
        _isUtf8;
    private char _last;

    /// <summary>The characters since the last line break.</summary>
    private int _lineLength;

    /// <summary>The first block, if nothing has been read yet.</summary>
    public ReadOnlySpan<char> Head => _isStarted || Fill() ? Characters.AsSpan(0, End) : default;

    /// <summary>Those from <see cref="Start"/> up to <see cref="End"/> are ready, and have not been read.</summary>
    public char[] Characters { get; } = new char[(2 * Block) + 8 + Padding];

    public int Start { get; set; }

    public int End { get; set; }

    public double Fraction => stream.Fraction;

    /// <summary>Whether the end has been reached inside a line, as it is in a file that was cut off.</summary>
    public bool EndsInLine => _isEnded && _last is not ('\n' or '\r');

    /// <summary>The code page of a name such as <c>cp1251</c>, <c>gbk</c> or <c>932</c>, or null.</summary>
    public static Encoding? CodePage(string name)
    {
        string bare = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        return (
            ushort.TryParse(bare, System.Globalization.CultureInfo.InvariantCulture, out ushort page) && page > 0
                ? CodePagesEncodingProvider.Instance.GetEncoding(page)
                : CodePagesEncodingProvider.Instance.GetEncoding(name)
        )
            ?? name.ToUpperInvariant().Replace("-", "", StringComparison.Ordinal) switch
            {
                "UTF8" => Encoding.UTF8,
                "LATIN1" or "ISO88591" => Encoding.Latin1,
                _ => null,
            };
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        if (Start == End && !Fill())
        {
            return 0;
        }

        // Sep reads on only for a row that has not ended, so the reader's next line is the long one.
        if (_lineLength > Limits.LineLength)
        {
            throw new NotSupportedException("The line is too long.");
        }

        ReadOnlySpan<char> text = Characters.AsSpan(Start, Math.Min(buffer.Length, End - Start));
        text.CopyTo(buffer);
        Start += text.Length;
        _lineLength = text.LastIndexOfAny('\n', '\r') is >= 0 and int end ? text.Length - end - 1 : _lineLength + text.Length;
        return text.Length;
    }

    /// <summary>Moves the characters that are not read, at most a block, to the front, and adds a block. False if there is none.</summary>
    public bool Fill()
    {
        if (_isEnded)
        {
            return false;
        }

        Array.Copy(Characters, Start, Characters, 0, End - Start);
        (Start, End) = (0, End - Start);
        int added = 0;
        for (; added == 0 && !_isEnded; _isStarted = true)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<byte> bytes = _bytes.AsSpan(0, stream.ReadAtLeast(_bytes, Block, throwOnEndOfStream: false));
            _isEnded = bytes.Length < Block;
            added = Decode(bytes, Characters.AsSpan(End));
        }

        End += added;
        _last = added > 0 ? Characters[End - 1] : _last;
        return added > 0;
    }

    protected override void Dispose(bool disposing)
    {
        stream.Dispose();
        base.Dispose(disposing);
    }

    private int Decode(ReadOnlySpan<byte> bytes, Span<char> characters)
    {
        if (!_isStarted && TextFiles.Marked(name, bytes) is { } marked)
        {
            _decoder = marked.GetDecoder();
            bytes = bytes.StartsWith(marked.Preamble) ? bytes[marked.Preamble.Length..] : bytes;
        }

        if (_decoder is not null || Ascii.ToUtf16(bytes, characters, out int length) != System.Buffers.OperationStatus.Done)
        {
            length = (_decoder ??= Choose(bytes, characters).GetDecoder()).GetChars(bytes, characters, flush: _isEnded);
        }

        if (_isUtf8 && characters[..length].Contains('\ufffd'))
        {
            reading.Note($"{name} is UTF-8 with bytes of another encoding in it, which were read as '\ufffd'. Save it as UTF-8.");
        }

        return length;
    }

    private Encoding Choose(ReadOnlySpan<byte> bytes, Span<char> scratch)
    {
        // A full block may end inside a character.
        _isUtf8 =
            System.Text.Unicode.Utf8.ToUtf16(bytes, scratch, out _, out _, replaceInvalidSequences: false, isFinalBlock: _isEnded)
            != System.Buffers.OperationStatus.InvalidData;
        if (!_isUtf8 && reading.Options.Encoding is null)
        {
            reading.Note(
                $"{name} is not UTF-8, and was read as Windows-1252. If its labels look wrong, name its code page with "
                    + $"{OptionName.Encoding}."
            );
        }

        return _isUtf8 ? Encoding.UTF8
            : reading.Options.Encoding is { } given ? CodePage(given)!
            : TextFiles.Western;
    }
}
