namespace Hawkline.Data.Sources;

/// <summary>What a file's first bytes show it to be, once gzip and zstd are taken off.</summary>
internal enum Content
{
    Text,
    Dbn,
    Parquet,
    Zip,
    SevenZip,
}
