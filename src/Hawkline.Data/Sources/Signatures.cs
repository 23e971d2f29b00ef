using System.Buffers.Binary;
using System.Text;

namespace Hawkline.Data.Sources;

/// <summary>Tells formats from their first bytes, and says what to do with those that are not read.</summary>
internal static class Signatures
{
    public const string JsonMend = "Write one event's object on each line, as jq -c '.[]' and pandas' "
            + "to_json(orient='records', lines=True) do, or save it as CSV.",
        NumPyMend = "Save the times as CSV, as with numpy.savetxt.";

    private const string SaveAs = "Save its table as CSV or Parquet.",
        UnpackFirst = "Unpack it first.";

    /// <summary>Each signature has a character for each byte.</summary>
    private static readonly (string Signature, string Name, string Mend)[] Unsupported =
    [
        ("\u0093NUMPY", "a NumPy array (.npy)", NumPyMend),
        ("\u0089HDF\r\n", "an HDF5 file", SaveAs),
        ("MATLAB 5.0 MAT", "a MATLAB file (.mat)", "Save its table as CSV, as with writetable."),
        ("MATLAB 7.3 MAT", "a MATLAB file (.mat)", "Save its table as CSV, as with writetable."),
        ("CDF\u0001", "a NetCDF file", SaveAs),
        ("CDF\u0002", "a NetCDF file", SaveAs),
        ("SQLite format 3\0", "an SQLite database", "Export its table as CSV, as with sqlite3 -header -csv."),
        ("X\n\0\0\0", "an R object (.rds)", "Save its table as CSV, as with write.csv."),
        ("RDX2\n", "an R workspace (.RData)", "Save its table as CSV, as with write.csv."),
        ("RDX3\n", "an R workspace (.RData)", "Save its table as CSV, as with write.csv."),
        ("<stata_dta>", "a Stata file (.dta)", SaveAs),
        ("\0\0\0\0\0\0\0\0\0\0\0\0\u00c2\u00ea\u0081\u0060", "a SAS file (.sas7bdat)", SaveAs),
        ("$FL2@(#)", "an SPSS file (.sav)", SaveAs),
        ("Obj\u0001", "an Avro file", SaveAs),
        ("FEA1\0", "a Feather file of version 1", "Save it as Feather of version 2, or as Parquet."),
        ("PARE\u0015", "an encrypted Parquet file", "Save it without encryption."),
        ("\u00d0\u00cf\u0011\u00e0", "an old Excel workbook (.xls) or a file with a password", "Save it as .xlsx without one, or as CSV."),
        ("%PDF-", "a PDF document", "Give the data as CSV."),
        ("\u0089PNG", "a PNG image", "Give the data as CSV."),
        ("Rar!\u001a\u0007", "a RAR archive", UnpackFirst),
        ("\u0004\"M\u0018", "an LZ4 file", UnpackFirst),
        ("LZIP\u0001", "an lzip file", UnpackFirst),
        ("]\0\0", "an LZMA file", UnpackFirst),
        ("\u001f\u009d", "a file of Unix compress (.Z)", UnpackFirst),
        ("version https://git-lfs", "a Git LFS pointer", "Fetch the data itself with git lfs pull."),
    ];

    /// <summary>The endings of the files in a folder that are taken for data.</summary>
    public static IReadOnlyList<string> Endings { get; } = (
        ".csv .tsv .jsonl .ndjson .parquet .pq .arrow .arrows .feather .ipc .xlsx .xlsm .dbn .itch .nasdaq_itch50 .bx_itch_50 "
        + ".gz .gzip .zst .zstd .xz .bz2 .zip .7z .tar .tgz .txz .tbz2"
    ).Split(' ');

    public static bool IsArchive(this Content content) => content is Content.Zip or Content.SevenZip or Content.Tar;

    public static Content ContentOf(ReadOnlySpan<byte> head) =>
        head switch
        {
            [(byte)'D', (byte)'B', (byte)'N', < 9, ..] => Content.Dbn,
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', ..] => Content.Parquet,
            [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => IsOfficeDocument(head) ? Content.Workbook : Content.Zip,
            [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => Content.SevenZip,
            [0xFF, 0xFF, 0xFF, 0xFF, _, _, _, 0, ..] => Content.Arrow,
            _ when head.StartsWith("ARROW1\0"u8) => Content.Arrow,
            { Length: >= 512 } when head[257..].StartsWith("ustar\0"u8) || head[257..].StartsWith("ustar  \0"u8) => Content.Tar,
            _ when Describe(head) is not null => Content.Unsupported,
            _ => Opening(head) is ['{', .. string rest] && rest.AsSpan().TrimStart() is ['"' or '}', ..] ? Content.JsonLines : Content.Text,
        };

    /// <summary>For a head whose content is <see cref="Content.Unsupported"/>.</summary>
    public static InputException Refusal(string path, ReadOnlySpan<byte> head)
    {
        (string name, string mend) = Describe(head)!.Value;
        return InputException.At(path, $"this is {name}, which Hawkline does not read. {mend}");
    }

    private static (string Name, string Mend)? Describe(ReadOnlySpan<byte> head)
    {
        string start = Encoding.Latin1.GetString(head[..Math.Min(head.Length, 32)]);
        foreach ((string signature, string name, string mend) in Unsupported)
        {
            if (start.StartsWith(signature, StringComparison.Ordinal))
            {
                return (name, mend);
            }
        }

        return head switch
        {
            [0x80, >= 2 and <= 5, ..] => ("a Python pickle", SaveAs),
            [(byte)'O', (byte)'R', (byte)'C', ..] when head.ContainsAnyInRange((byte)0, (byte)8) => ("an ORC file", SaveAs),
            { Length: > 20 } when head[8..].StartsWith("DUCK"u8) && head[19] == 0 => ("a DuckDB database", SaveAs),
            [0xD4 or 0x4D, 0xC3 or 0x3C, 0xB2, 0xA1, ..]
            or [0xA1, 0xB2, 0xC3 or 0x3C, 0xD4 or 0x4D, ..]
            or [10, 13, 13, 10, _, _, 0, ..] => ("a packet capture (pcap)", "Extract the feed's messages from it first."),
            _ => DescribeText(Opening(head)),
        };
    }

    private static (string Name, string Mend)? DescribeText(string text) =>
        IsJsonArray(text) ? ("a JSON array", JsonMend)
        : text.StartsWith("<!DOCTYPE html", StringComparison.OrdinalIgnoreCase)
        || text.StartsWith("<html", StringComparison.OrdinalIgnoreCase)
            ? ("a web page", "If a download gave it, fetch the data itself. Otherwise save its table as CSV.")
        : text.StartsWith("<?xml", StringComparison.Ordinal) ? ("an XML document", SaveAs)
        : null;

    /// <summary>A log's <c>[09:30:00]</c> is none, and neither is a list on each of several lines.</summary>
    private static bool IsJsonArray(string text) =>
        text is ['[', .. string rest]
        && rest.AsSpan().TrimStart() is [char first, ..] items
        && (
            first is '{' or '[' or '"'
            || (char.IsAsciiDigit(first) && items.TrimStart("0123456789.eE+- ") is [',', ..])
        )
        && !(text.IndexOf('\n', StringComparison.Ordinal) is > 0 and int end && text.AsSpan(0, end).TrimEnd() is [.., ']']
            && text.AsSpan(end).TrimStart() is ['[', ..]);

    /// <summary>The first text in any Unicode encoding, after blank lines and comments, or nothing if it opens no bracket.</summary>
    private static string Opening(ReadOnlySpan<byte> head)
    {
        ReadOnlySpan<byte> blank = [0, 9, 10, 13, 0x1E, 32, 0xEF, 0xBB, 0xBF, 0xFE, 0xFF];
        head = head.TrimStart(blank);
        while (head is [(byte)'#' or (byte)'`' or (byte)'/', ..] && head.IndexOfAny((byte)'\n', (byte)'\r') is > 0 and int end)
        {
            head = head[end..].TrimStart(blank);
        }

        return head is [(byte)'{' or (byte)'[' or (byte)'<', ..]
            ? Encoding.Latin1.GetString(head).Replace("\0", "", StringComparison.Ordinal)
            : "";
    }

    /// <summary>A workbook is a zip archive, whose first entry is one of its own parts.</summary>
    private static bool IsOfficeDocument(ReadOnlySpan<byte> head) =>
        head.Length > 30
        && head[30..Math.Min(head.Length, 30 + BinaryPrimitives.ReadUInt16LittleEndian(head[26..]))] is var name
        && (name.StartsWith("[Content_Types]"u8) || name.StartsWith("_rels/"u8) || name.StartsWith("docProps/"u8) || IsSheetPart(name));

    private static bool IsSheetPart(ReadOnlySpan<byte> name) =>
        name.StartsWith("xl/"u8) && (name.EndsWith(".xml"u8) || name.EndsWith(".rels"u8));
}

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
