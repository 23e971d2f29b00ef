namespace Hawkline.Data.Sources;

/// <summary>An open archive, of which one entry at a time can be read. It owns its stream.</summary>
internal interface IArchiveFile : IDisposable
{
    /// <summary>The files, without the folders.</summary>
    IEnumerable<ArchiveEntry> Entries { get; }

    Stream Open(int index);
}
