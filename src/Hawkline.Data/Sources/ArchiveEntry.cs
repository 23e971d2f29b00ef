namespace Hawkline.Data.Sources;

/// <summary>What an archive's index says of one file. A checksum of zero is taken for none.</summary>
internal sealed record ArchiveEntry(int Index, string Name, long Length, uint Checksum, bool IsEncrypted);
