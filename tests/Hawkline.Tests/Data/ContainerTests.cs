using System.Formats.Tar;
using System.Text;
using Hawkline.Data;
using Hawkline.Tests.Support;
using SharpCompress.Compressors;
using SharpCompress.Compressors.BZip2;

namespace Hawkline.Tests.Data;

/// <summary>Workbooks, Arrow, typed Parquet, tar, xz and bzip2. The command reads each, so that the native image does too.</summary>
[Trait("Kind", "Tool")]
public sealed class ContainerTests : IDisposable
{
    private static readonly byte[] Table = "time,type\n1,a\n2,b\n"u8.ToArray();

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("typed.parquet")]
    [InlineData("typed.feather")]
    [InlineData("typed.arrows")]
    public void TypedColumnsKeepTheirMeaning(string name)
    {
        Assert.Equal(
            [
                "time,type,half,wait,price,day",
                "34200.000000001,a,0.1,1.5,10.01,2024-01-31",
                "34200.000000002,b,32768,,-0.5,1969-12-31",
                "57599,a,-2,-0.25,100,",
            ],
            Written(Fixture(name))
        );
        Reads.Bytes(Fixture(name)).Noted("left out: list");
        Assert.StartsWith("48600.000000001 a", Reads.Bytes(Fixture(name), new() { TimeZone = "UTC" }).Events(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("durations.parquet", "34200.2 buy, 34201.2 sell, 34202.200001 buy")]
    [InlineData("durations.feather", "34200.2 buy, 34201.2 sell, 34202.200001 buy")]
    [InlineData("trades.xlsx", "34200.2 buy, 34200.200001 sell")]
    public void TradesJoinATypedClockToTheirDate(string name, string events)
    {
        EventData data = Reads.Bytes(Fixture(name));
        Assert.Equal((events, "trades"), (data.Events(), data.Settings.Scheme));
        Assert.Equal(new DateOnly(2024, 1, 2), data.Episodes[0].Date);
    }

    [Theory]
    [InlineData("flags-1-gzip.parquet")]
    [InlineData("flags-2-snappy.parquet")]
    [InlineData("flags-2-zstd.parquet")]
    public void BooleansAreReadFromPagesOfBothVersions(string name) =>
        Assert.Equal(
            Enumerable.Range(0, 300).Select(row => row % 50 == 7 ? "" : (row >= 200 || row % 3 == 0).ToString()),
            Written(Fixture(name)).Skip(1).Select(line => line.Split(',')[2])
        );

    [Fact]
    public void LabelsThatShareAPrefixAreReadAsBytes() =>
        Assert.Equal(["time,type", "1,éa", "2,éb", "3,è"], Written(Fixture("prefixed.parquet")));

    [Fact]
    public void AWorkbookGivesItsSheetOfEventsToTheMicrosecond()
    {
        Assert.Equal(["time,type,wait", "0,a,25:00:00.000000000", "34200.123,é,", "34200.12375,a,x"], Written(Fixture("dated.xlsx")));
        EventData data = Reads.Bytes(Fixture("dated.xlsx"));
        data.Noted("the sheet 'Events' was read, and not 'Notes'");
        Assert.Equal("emptyOrComment 1", data.Skipped());
    }

    [Theory]
    [InlineData("xz")]
    [InlineData("bz2")]
    public void CompressedFilesAreReadToTheirEndOrRefused(string kind)
    {
        byte[] packed = kind == "xz" ? Fixture("table.csv.xz") : Bzip2(Table);
        Assert.Equal(["time,type", "1,a", "1,a", "2,b", "2,b"], Written([.. packed, .. packed]));
        Assert.All([packed.Length / 2, packed.Length - 9, packed.Length - 3], length =>
            Check.Refuses(() => Reads.Bytes(packed[..length]), "damaged or cut off")
        );
        packed[packed.Length / 2] ^= 1;
        Check.Refuses(() => Reads.Bytes(packed), "damaged or cut off");
    }

    [Theory]
    [InlineData(TarEntryFormat.Gnu, null)]
    [InlineData(TarEntryFormat.Pax, "gz")]
    [InlineData(TarEntryFormat.Ustar, "zst")]
    public void ATarArchiveIsReadAsAFolder(TarEntryFormat format, string? compression)
    {
        byte[] tar = Tar(format, ("./b.jsonl", "{\"time\":5}\n{\"time\":6}"u8.ToArray()), ("./a.csv", Table), ("./._a.csv", [0, 5]));
        string path = _scratch["days"];
        File.WriteAllBytes(path, compression is null ? tar : Reads.Pack(compression, ("", tar)));
        Assert.Equal("1 a, 2 b | 5 event, 6 event", Reads.Paths(null, path).Events());
        Assert.Equal("1 a, 2 b", Reads.Paths(null, path + "/a*").Events());
        Assert.Equal(5, Written(File.ReadAllBytes(path)).Length);
        Check.Refuses(() => Reads.Bytes(tar[..(tar.AsSpan().IndexOf(Table) + 14)]), "damaged or cut off");
    }

    [Fact]
    public void AFolderGivesItsFilesOfEachFormat()
    {
        string[] names = ["dated.xlsx", "table.csv.xz", "typed.feather"];
        Array.ForEach(names, name => File.WriteAllBytes(_scratch[name], Fixture(name)));
        Assert.Equal(names, Reads.Paths(null, _scratch.Folder).Episodes.Select(episode => Path.GetFileName(episode.Name)));
    }

    [Theory]
    [InlineData("dated.xlsx")]
    [InlineData("typed.feather")]
    [InlineData("typed.arrows")]
    public void ATypedFileThatIsCutOffIsRefused(string name) =>
        Check.Refuses(() => Reads.Bytes(Fixture(name)[..^40], name: name), name, "could not be decoded", "cut off");

    [Fact]
    public void AParquetFooterThatEndsInsideANumberIsRefused()
    {
        byte[] bytes = Fixture("prefixed.parquet");
        bytes[^9] = 0xF9;
        Check.Refuses(() => Reads.Bytes(bytes), "damaged or cut off");
    }

    [Fact]
    public void ASheetWithNoHeaderTakesTheNamesThatAreGiven()
    {
        EventData data = Reads.Bytes(Fixture("headerless.xlsx"), new() { Header = "x,time,type" });
        Assert.Equal(("1.5 a, 2 b, 3 a", ""), (data.Events(), data.Skipped()));
    }

    [Fact]
    public void AnArrowStreamWithoutItsEndGetsAWarning() =>
        Check.Mentions(Assert.Single(Reads.Bytes(Fixture("typed.arrows")[..^8]).Warnings), "no end marker");

    [Fact]
    public void TheLimitOnExpansionHolds()
    {
        byte[] endless = new byte[Limits.FreeExpansionBytes + 1000],
            workbook = Reads.Pack("zip", ("xl/workbook.xml", endless)),
            tar = Tar(TarEntryFormat.Gnu, ("a.csv", endless));
        Assert.All([workbook, tar], bytes => Check.Refuses(() => Reads.Bytes(Reads.Pack("zst", ("", bytes))), "1,000 times its size"));
    }

    [Theory]
    [InlineData("\u0093NUMPY\u0001\0", ".npy")]
    [InlineData("\u0089HDF\r\n\u001a\n", "HDF5")]
    [InlineData("\u0080\u0004\u0095", "pickle")]
    [InlineData("\u00d0\u00cf\u0011\u00e0\u00a1\u00b1", ".xls")]
    [InlineData("X\n\0\0\0\u0003", ".rds")]
    [InlineData("SQLite format 3\0", "SQLite")]
    [InlineData("\u00d4\u00c3\u00b2\u00a1\u0002\0", "pcap")]
    [InlineData("FEA1\0\0\0\0", "Feather file of version 1")]
    [InlineData("[\n {\"time\": 1}\n]", "JSON array")]
    [InlineData("[0.5, 1.5]", "JSON array")]
    [InlineData("<!DOCTYPE html>", "web page")]
    public void OtherFormatsAreRefusedByName(string head, string name)
    {
        byte[] bytes = Encoding.Latin1.GetBytes(head);
        Check.Refuses(() => Reads.Bytes(bytes), name, "does not read");
        Check.Refuses(() => Reads.Bytes(Reads.Pack("gz", ("", bytes))), name, "does not read");
    }

    [Fact]
    public void OtherFormatsInZipFilesAreRefusedByName()
    {
        Check.Refuses(() => Reads.Bytes(Reads.Pack("zip", ("times.npy", Table))), ".npz", "savetxt");
        Check.Refuses(() => Reads.Bytes(Reads.Pack("zip", ("[Content_Types].xml", Table), ("xl/workbook.bin", Table))), ".xlsb");
    }

    [Fact]
    public void AStreamIsReadFromWhereItStandsAndLeftOpen()
    {
        using var stream = new MemoryStream([0, 0, .. Table]) { Position = 2 };
        EventData data = EventReader.Read(stream, "upload", cancellationToken: Check.Token);
        Assert.Equal(("1 a, 2 b", "upload", true), (data.Events(), data.Episodes[0].Name, stream.CanRead));
    }

    public void Dispose() => _scratch.Dispose();

    private static byte[] Fixture(string name) => File.ReadAllBytes(Places.Fixture($"containers/{name}"));

    private static byte[] Bzip2(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (BZip2Stream stream = BZip2Stream.Create(packed, CompressionMode.Compress, decompressConcatenated: false))
        {
            stream.Write(bytes);
        }

        return packed.ToArray();
    }

    private static byte[] Tar(TarEntryFormat format, params (string Name, byte[] Bytes)[] files)
    {
        using var packed = new MemoryStream();
        using (var tar = new TarWriter(packed, format))
        {
            foreach ((string name, byte[] bytes) in files)
            {
                TarEntry entry = format switch
                {
                    TarEntryFormat.Gnu => new GnuTarEntry(TarEntryType.RegularFile, name),
                    TarEntryFormat.Pax => new PaxTarEntry(TarEntryType.RegularFile, name),
                    _ => new UstarTarEntry(TarEntryType.RegularFile, name),
                };
                entry.DataStream = new MemoryStream(bytes);
                tar.WriteEntry(entry);
            }
        }

        return packed.ToArray();
    }

    /// <summary>The table that the command writes for a file whose name tells nothing.</summary>
    private string[] Written(byte[] bytes)
    {
        File.WriteAllBytes(_scratch["input"], bytes);
        Run.Json("events", _scratch["input"], "--out", _scratch["out.csv"]);
        return File.ReadAllLines(_scratch["out.csv"]);
    }
}
