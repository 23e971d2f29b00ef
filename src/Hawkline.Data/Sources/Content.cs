namespace Hawkline.Data.Sources;

/// <summary>What a file's first bytes show it to be, once its compression is taken off.</summary>
internal enum Content
{
    /// <summary>Text, or anything else that has no signature.</summary>
    Text,
    JsonLines,
    Dbn,
    Parquet,
    Arrow,
    Workbook,
    Zip,
    SevenZip,
    Tar,

    /// <summary>A format that is known, and is not read.</summary>
    Unsupported,
}
