using Hawkline.Data.Delimited;
using Hawkline.Data.Tables;
using Hawkline.Text;

namespace Hawkline.Data.Sources;

/// <summary>Bytes that can be read any number of times: a file, an entry of an archive, or what came through a pipe.</summary>
internal sealed class Source(string name, string? file, Func<Stream> open)
{
    public const string StandardInput = "-";

    private static readonly Lock InputGate = new();
    private static HeldBytes? _input;

    private Func<Stream> _open = open;
    private HeldBytes? _unpacked;
    private Content? _content;
    private Sample? _sample;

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

    public Archive? Archive { get; init; }

    /// <summary>The sources in the same folder, this one included.</summary>
    public IEnumerable<Source> Siblings =>
        Archive is not null ? Archive.Entries.Where(entry => entry.Folder == Folder)
        : file is null ? []
        : Directory
            .EnumerateFiles(Folder.Length == 0 ? "." : Folder)
            .Order(StringComparer.Ordinal)
            .Select(path => OfFile(Folder + Path.GetFileName(path)));

    /// <summary>Its folder with the final slash, or nothing.</summary>
    public string Folder => name[..^FileName.Length];

    public static Source OfFile(string path) => new(path, path, () => TextFiles.OpenBytes(path));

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
            _content = stream.Peek() switch
            {
                [(byte)'D', (byte)'B', (byte)'N', < 9, ..] => Content.Dbn,
                [(byte)'P', (byte)'A', (byte)'R', (byte)'1', ..] => Content.Parquet,
                [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => Content.Zip,
                [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => Content.SevenZip,
                _ => Content.Text,
            };
            if (_content == Content.Text)
            {
                using var text = new DecodedText(name, stream, reading.Quiet());
                _sample = Sample.Of(text.Head, reading);
            }
        }

        return _content.Value;
    }

    /// <summary>The first rows of a text file, the header of a Parquet file, and no rows of any other.</summary>
    public Sample SampleOf(Reading reading)
    {
        _content = _sample is null && _content == Content.Text ? null : _content;
        if (ContentOf(reading) == Content.Parquet && _sample is null)
        {
            using RowReader rows = OpenRows(reading.Quiet());
            _sample = new Sample(',', rows.MoveNext() ? [rows.Cells()] : []);
        }

        return _sample ?? new Sample(',', []);
    }

    /// <summary>Lets go of the sample, which is taken again if it is needed.</summary>
    public void Forget() => _sample = null;

    public RowReader OpenRows(Reading reading) =>
        ContentOf(reading) == Content.Parquet ? ParquetRows.Open(this, reading) : OpenText(reading);

    /// <summary>A source that nobody has looked at is sampled as it is read, which saves unpacking it twice.</summary>
    public DelimitedReader OpenText(Reading reading)
    {
        SourceStream stream = Open(reading);
        try
        {
            var text = new DecodedText(name, stream, reading);
            return new DelimitedReader(name, text, _sample ?? Sample.Of(text.Head, reading), reading);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>The bytes, with gzip and zstd taken off.</summary>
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
            throw new InputException(
                $"{name}: it is packed more than {Words.Count(Limits.ArchiveDepth)} deep, which is the limit. Unpack it first."
            );
        }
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
