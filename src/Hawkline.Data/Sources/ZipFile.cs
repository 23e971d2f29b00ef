using System.IO.Compression;

namespace Hawkline.Data.Sources;

/// <summary>A zip archive, read by the framework.</summary>
internal sealed class ZipFile(ZipArchive zip) : IArchiveFile
{
    public IEnumerable<ArchiveEntry> Entries =>
        zip
            .Entries.Select((entry, index) => new ArchiveEntry(index, entry.FullName, entry.Length, entry.Crc32, entry.IsEncrypted))
            .Where(entry => entry.Name is not [.., '/' or '\\']);

    public static IArchiveFile Open(Stream stream) => new ZipFile(new ZipArchive(stream, ZipArchiveMode.Read));

    public Stream Open(int index) => zip.Entries[index].Open();

    public void Dispose() => zip.Dispose();
}
