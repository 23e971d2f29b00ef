using Hawkline.Text;

namespace Hawkline.Data.Sources;

/// <summary>Bytes that can be read any number of times: a file, an entry of an archive, or what came through a pipe.</summary>
internal sealed class Source(string name, string? file, Func<Stream> open)
{
    public const string StandardInput = "-";

    /// <summary>The bytes that are read at a time.</summary>
    public const int Block = 1 << 16;

    private static readonly Lock InputGate = new();
    private static HeldBytes? _input;

    private Func<Stream> _open = open;
    private HeldBytes? _unpacked;
    private Content? _content;
    private byte[]? _head;

    /// <summary>What messages call it. An entry's name follows its archive's, as if that were a folder.</summary>
    public string Name => name;

    public string FileName => Path.GetFileName(name);

    /// <summary>The file on disk that holds it, if one does.</summary>
    public string? File => file;

    /// <summary>Equal for two sources that are the same.</summary>
    public string Key => file is null ? name : Path.GetFullPath(name);

    /// <summary>The stored size in bytes, known once it has been opened.</summary>
    public long Length { get; set; }

    /// <summary>The bytes on disk for each stored byte, which is below 1 inside an archive.</summary>
    public double Packing { get; init; } = 1;

    /// <summary>The limit on what it may unpack to, known once it has been opened.</summary>
    public double MostUnpackedBytes => Math.Max(Limits.FreeExpansionBytes, Limits.Expansion * Packing * Length);

    public Archive? Archive { get; init; }

    /// <summary>The sources in the same folder, this one included.</summary>
    public IEnumerable<Source> Siblings =>
        Archive is not null ? Archive.Entries.Where(entry => entry.Folder == Folder)
        : file is null ? []
        : InFolder(Folder);

    /// <summary>Its folder with the final slash, or nothing.</summary>
    public string Folder => name[..^FileName.Length];

    public static Source OfFile(string path) => new(path, path, () => TextFiles.OpenBytes(path));

    /// <summary>A folder's files, in the order of their names. The empty name is the current folder.</summary>
    public static Source[] InFolder(string folder)
    {
        string[] paths = Directory.GetFiles(folder.Length == 0 ? "." : folder);
        Array.Sort(paths, string.CompareOrdinal);
        return Array.ConvertAll(paths, path => OfFile(Path.Join(folder, Path.GetFileName(path))));
    }

    public static Source OfStream(Stream stream, string name, CancellationToken cancellation) =>
        new(name, file: null, HeldBytes.Of(stream, cancellation).Open);

    /// <summary>Standard input can be read only once, so it is kept for whoever names it next.</summary>
    public static Source OfStandardInput(CancellationToken cancellation)
    {
        lock (InputGate)
        {
            _input ??= HeldBytes.OfPipe(Console.OpenStandardInput(), cancellation);
            return new Source("standard input", file: null, _input.Open);
        }
    }

    /// <summary>The source of this name in the same folder, if there is one.</summary>
    public Source? Sibling(string fileName) =>
        Archive is not null ? Archive.Entry(Folder + fileName)
        : file is not null && System.IO.File.Exists(Folder + fileName) ? OfFile(Folder + fileName)
        : null;

    public Content ContentOf(Reading reading)
    {
        if (_content is null)
        {
            using SourceStream stream = Open(reading);
            byte[] head = HeadOf(stream);
            _content = Signatures.ContentOf(head);
            _head = _content == Content.Text ? head : null;
        }

        return _content.Value;
    }

    /// <summary>Names a format that is not read, with the mend.</summary>
    public InputException Refusal(Reading reading)
    {
        using SourceStream stream = Open(reading);
        return Signatures.Refusal(name, HeadOf(stream));
    }

    /// <summary>The first block. <see cref="ContentOf"/> keeps it, or a solid archive would be unpacked again up to here.</summary>
    public SourceStream OpenHead(Reading reading)
    {
        if (_head is null)
        {
            using SourceStream stream = Open(reading);
            _head = HeadOf(stream);
        }

        return new SourceStream(this, new MemoryStream(_head), packed: null);
    }

    /// <summary>Lets go of the first block, which is read again if it is needed.</summary>
    public void Forget() => _head = null;

    /// <summary>The lines up to the last that is not empty, or 0 where counting them would unpack the file.</summary>
    public long CountLines(Reading reading)
    {
        using SourceStream? stream = Archive is null ? Open(reading) : null;
        (byte[] block, long breaks, long lines) = (new byte[Block], 0, 0);
        while (stream is { IsUnpacked: false } && stream.Read(block) is > 0 and int length)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            int end = length;
            while (end > 0 && block[end - 1] is (byte)'\n' or (byte)'\r')
            {
                end--;
            }

            breaks += block.AsSpan(0, end).Count((byte)'\n');
            lines = end > 0 ? breaks + 1 : lines;
            breaks += block.AsSpan(end, length - end).Count((byte)'\n');
        }

        return lines;
    }

    /// <summary>The bytes, with their compression taken off.</summary>
    public SourceStream Open(Reading reading)
    {
        SourceStream stored = new(this, OpenStored(reading), packed: null),
            stream = stored;
        try
        {
            for (int depth = Archive?.Depth ?? 0; Compression.Unpack(this, stream, stored) is { } unpacked; depth++)
            {
                stream = unpacked;
                CheckDepth(depth + 1);
            }

            return stream;
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>For formats with their index at the end. Bytes that must be unpacked first are held in memory.</summary>
    public Stream OpenSeekable(Reading reading)
    {
        if (_unpacked is null)
        {
            using SourceStream stream = Open(reading);
            _unpacked = stream.IsUnpacked || Archive is not null ? HeldBytes.Of(stream, reading.Cancellation) : null;
        }

        return _unpacked?.Open() ?? _open();
    }

    /// <summary>Lets go of the memory and the open files that make the next read quicker.</summary>
    public void Rest()
    {
        _unpacked = null;
        Archive?.Rest();
    }

    public void CheckDepth(int depth)
    {
        if (depth > Limits.ArchiveDepth)
        {
            throw InputException.At(
                name,
                $"it is packed more than {Words.Count(Limits.ArchiveDepth)} deep, which is the limit. Unpack it first."
            );
        }
    }

    private static byte[] HeadOf(Stream stream)
    {
        byte[] head = new byte[Block];
        Array.Resize(ref head, stream.ReadAtLeast(head, Block, throwOnEndOfStream: false));
        return head;
    }

    private Stream OpenStored(Reading reading)
    {
        Stream stream = _open();
        if (Archive is null && !stream.CanSeek)
        {
            using Stream pipe = stream;
            _open = HeldBytes.OfPipe(pipe, reading.Cancellation).Open;
            stream = _open();
        }

        Length = Archive is null ? stream.Length : Length;
        return stream;
    }
}
