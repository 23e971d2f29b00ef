using System.IO.Compression;
using System.Runtime.CompilerServices;

namespace Hawkline.Data.Output;

/// <summary>What the ending of a file's name asks for. One that promises a format that is not written is refused.</summary>
internal static class FileEndings
{
    /// <summary>The endings of formats that are never written. An ending that is in no list, such as .txt, promises nothing.</summary>
    private static readonly string[] NotWritten = (
        ".xlsx .xlsm .xlsb .xls .ods .arrow .arrows .feather .ipc .orc .avro .npy .npz .h5 .hdf .hdf5 .nc .pkl .pickle .rds .rda .rdata "
        + ".fst .mat .dta .sav .sas7bdat .db .sqlite .sqlite3 .duckdb .dbn .xml .pdf .png .svg .docx "
        + ".xz .lzma .lz .lz4 .br .z .7z .rar .tar .tgz .txz .tbz2"
    ).Split(' ');

    public static bool IsParquet(string path) => EndingOf(path) is ".parquet" or ".pq";

    public static char SeparatorOf(string path) => EndingOf(Unpacked(path)) == ".tsv" ? '\t' : ',';

    /// <exception cref="InputException">No table can be written under this name.</exception>
    public static void CheckTable(string path)
    {
        string inner = Unpacked(path),
            ending = EndingOf(inner);
        bool isPackedTwice = inner != path && (IsPacked(inner) || IsParquet(inner));
        if (NotWritten.Contains(ending) || ending is ".json" or ".jsonl" or ".ndjson" || isPackedTwice)
        {
            throw InputException.At(
                path,
                $"a table cannot be written as {ending}{path[inner.Length..]}. "
                    + "End its name in .csv, .tsv or .parquet, or in .csv.gz, .csv.zst, .csv.bz2 or .csv.zip."
            );
        }
    }

    /// <summary>For a model or a page, which is plain text.</summary>
    /// <exception cref="InputException">The name promises something else.</exception>
    public static void CheckDocument(string path, string usualEnding)
    {
        if (NotWritten.Contains(EndingOf(path)) || IsPacked(path) || IsParquet(path))
        {
            throw InputException.At(path, $"this file cannot be written as {EndingOf(path)}. End its name in {usualEnding}.");
        }
    }

    /// <summary>
    /// Writes through the compression that the name asks for, if any. After a failure it is left unfinished, so that what has gone
    /// down a pipe cannot pass for a whole file.
    /// </summary>
    public static void Compress(string path, Stream file, Action<Stream> write)
    {
        if (!IsPacked(path))
        {
            write(file);
            return;
        }

        (Stream stream, IDisposable? archive) = EndingOf(path) switch
        {
            ".gz" or ".gzip" => (Gzip(file), null),
            ".bz2" => (Bzip2(file), null),
            ".zip" => Zip(file, Path.GetFileName(Unpacked(path))),
            _ => (Zstd(file), null),
        };
        write(stream);
        stream.Dispose();
        archive?.Dispose();
    }

    private static string EndingOf(string path) => Path.GetExtension(path).ToLowerInvariant();

    private static bool IsPacked(string path) => EndingOf(path) is ".gz" or ".gzip" or ".zst" or ".zstd" or ".bz2" or ".zip";

    private static string Unpacked(string path) => IsPacked(path) ? path[..^EndingOf(path).Length] : path;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static GZipStream Gzip(Stream file) => new(file, CompressionLevel.Optimal, leaveOpen: true);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (Stream Entry, IDisposable? Archive) Zip(Stream file, string name)
    {
        var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true);
        ZipArchiveEntry entry = zip.CreateEntry(Path.HasExtension(name) ? name : name + ".csv");

        // The same table gives the same bytes.
        entry.LastWriteTime = new DateTimeOffset(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);
        return (entry.Open(), zip);
    }

#pragma warning disable CA1859 // With its own type in the signature, a package would be loaded for every table.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Stream Zstd(Stream file)
    {
        var stream = new ZstdSharp.CompressionStream(file, leaveOpen: true);
        stream.SetParameter(ZstdSharp.Unsafe.ZSTD_cParameter.ZSTD_c_checksumFlag, 1);
        return stream;
    }

    /// <summary>The package writes a byte at a time, and the file has no buffer.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Stream Bzip2(Stream file) =>
        SharpCompress.Compressors.BZip2.BZip2Stream.Create(
            new BufferedStream(file),
            SharpCompress.Compressors.CompressionMode.Compress,
            decompressConcatenated: false
        );
#pragma warning restore CA1859
}
