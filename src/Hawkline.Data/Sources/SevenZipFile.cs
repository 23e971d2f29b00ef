using SharpCompress.Archives;
using SharpCompress.Archives.SevenZip;

namespace Hawkline.Data.Sources;

/// <summary>A 7z archive, read by SharpCompress.</summary>
internal sealed class SevenZipFile(IArchive archive, Stream stream) : IArchiveFile
{
    private readonly IArchiveEntry[] _entries = [.. archive.Entries.Where(entry => !entry.IsDirectory)];

    public IEnumerable<ArchiveEntry> Entries =>
        _entries.Select(
            (entry, index) => new ArchiveEntry(index, entry.Key ?? "data", entry.Size, (uint)entry.Crc, entry.Size > 0 && entry.IsEncrypted)
        );

    public static IArchiveFile Open(Stream stream) => new SevenZipFile(SevenZipArchive.OpenArchive(stream), stream);

    public Stream Open(int index) => _entries[index].OpenEntryStream();

    public void Dispose()
    {
        archive.Dispose();
        stream.Dispose();
    }
}
