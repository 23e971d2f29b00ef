using Hawkline.Text;

namespace Hawkline.Data.Sources;

/// <summary>A zip, 7z or tar file, whose entries are unpacked as they are read, and never to disk.</summary>
internal sealed class Archive
{
    private readonly Source _source;
    private readonly Reading _reading;
    private readonly Func<IArchiveFile> _openFile;

    /// <summary>Open copies that nobody is reading. A solid archive goes on from where one stopped, and need not start again.</summary>
    private readonly List<IArchiveFile> _idle = [];

    private Dictionary<string, Source>? _byName;

    public Archive(Source source, Reading reading)
    {
        (_source, _reading) = (source, reading);
        source.CheckDepth(Depth = (source.Archive?.Depth ?? 0) + 1);
        _openFile = source.ContentOf(reading) == Content.Tar ? Guarded(() => TarFile.Index(source, reading)) : OpenIndexed;
        using IArchiveFile file = Guarded(_openFile);
        ArchiveEntry[] entries = Guarded(() => file.Entries.Take(Limits.ArchiveEntries + 1).ToArray());
        double unpacked = entries.Sum(entry => (double)entry.Length),
            stored = source.Packing * source.Length;
        if (entries.Length > Limits.ArchiveEntries)
        {
            throw TooManyFiles(source.Name);
        }

        string? problem =
            entries.Any(entry => entry.IsEncrypted) ? "it needs a password. Unpack it first."
            : entries.Any(entry => entry.Name is "[Content_Types].xml" or "mimetype")
                ? "this is a workbook of a kind that Hawkline does not read, such as .ods. Save it as .xlsx or CSV."
            : entries.Length > 0 && entries.All(entry => entry.Name.EndsWith(".npy", StringComparison.Ordinal))
                ? $"this is an archive of NumPy arrays (.npz), which Hawkline does not read. {Signatures.NumPyMend}"
            : entries.Any(entry => entry.Name.EndsWith("/data.pkl", StringComparison.Ordinal))
            && entries.Any(entry => entry.Name.EndsWith("/version", StringComparison.Ordinal))
                ? "this is a PyTorch file, which Hawkline does not read. Save the times as CSV."
            : null;
        if (problem is not null || unpacked > source.MostUnpackedBytes)
        {
            throw problem is null ? SourceStream.TooLarge(source.Name) : InputException.At(source.Name, problem);
        }

        Entries =
        [
            .. entries
                .Where(entry => !entry.Name.StartsWith("__MACOSX/", StringComparison.Ordinal))
                .OrderBy(entry => entry.Name, StringComparer.Ordinal)
                .Select(entry => new Source(
                    $"{source.Name}/{entry.Name.Replace('\\', '/').Replace('\0', ' ').TrimStart('/')}",
                    source.File,
                    () => Open(entry)
                )
                {
                    Archive = this,
                    Length = entry.Length,
                    Packing = Math.Min(1, stored / Math.Max(1, unpacked)),
                }),
        ];
    }

    /// <summary>The archive's own file.</summary>
    public Source Source => _source;

    /// <summary>The files, in the order of their names.</summary>
    public IReadOnlyList<Source> Entries { get; }

    /// <summary>How many archives its entries are inside.</summary>
    public int Depth { get; }

    public static InputException TooManyFiles(string name) =>
        InputException.At(name, $"it holds more than the limit of {Words.Count(Limits.ArchiveEntries)} files. Split it.");

    public Source? Entry(string name) =>
        (_byName ??= Entries.DistinctBy(entry => entry.Name).ToDictionary(entry => entry.Name)).GetValueOrDefault(name);

    /// <summary>Closes the copies that nobody is reading.</summary>
    public void Rest()
    {
        lock (_idle)
        {
            _idle.ForEach(file => file.Dispose());
            _idle.Clear();
        }

        _source.Rest();
    }

    private IArchiveFile OpenIndexed()
    {
        Stream stream = _source.OpenSeekable(_reading);
        try
        {
            return _source.ContentOf(_reading) == Content.Zip ? ZipFile.Open(stream) : SevenZipFile.Open(stream);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private EntryStream Open(ArchiveEntry entry)
    {
        IArchiveFile? file;
        lock (_idle)
        {
            file = _idle.Count > 0 ? _idle[^1] : null;
            _idle.Remove(file!);
        }

        file ??= Guarded(_openFile);
        try
        {
            return new EntryStream(Guarded(() => file.Open(entry.Index)), entry, () => Return(file));
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private void Return(IArchiveFile file)
    {
        lock (_idle)
        {
            _idle.Add(file);
        }
    }

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (SourceStream.IsDamage(fault))
        {
            throw fault.GetType().Name.Contains("Cryptographic", StringComparison.Ordinal)
                ? InputException.At(_source.Name, "it needs a password. Unpack it first.", fault)
                : SourceStream.Damaged(_source.Name, fault);
        }
    }
}

/// <summary>An open archive, of which one entry at a time can be read. It owns its stream.</summary>
internal interface IArchiveFile : IDisposable
{
    /// <summary>The files, without the folders.</summary>
    IEnumerable<ArchiveEntry> Entries { get; }

    Stream Open(int index);
}
