using System.Text;
using Hawkline.Data;
using Hawkline.Models;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

public sealed class SourceTests : IDisposable
{
    private static readonly byte[] Table = "time,type\n1,a\n2,b\n"u8.ToArray(),
        Messages = "34201,1,1,1,100,1\n34202,1,2,1,100,1\n"u8.ToArray(),
        Book = "200,1,100,1\n200,1,100,2\n"u8.ToArray();

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("zip")]
    [InlineData("7z")]
    public void AnArchiveIsReadAsAFolder(string kind)
    {
        string path = _scratch["days"];
        (string, byte[])[] Day(string name) => [($"in/{name}_message_1.csv", Messages), ($"in/{name}_orderbook_1.csv", Book)];
        File.WriteAllBytes(path, Reads.Pack(kind, [.. Day(Scratch.Day), .. Day("other"), ("ReadMe.txt", Table), ("result.csv", Table)]));
        EventData data = Reads.Paths(null, path);
        Assert.Equal("34202 buy | 34202 buy", data.Events());
        data.Noted("were not read", "result.csv");
        Assert.Equal([path], data.Files);
        Assert.Equal("34202 buy", Reads.Paths(null, EventReader.Find([path], cancellation: Check.Token)[1].Paths).Events());
        Assert.Equal("1 a, 2 b", Reads.Paths(null, path + "/res*").Events());
        Assert.Equal([path], Directory.GetFileSystemEntries(_scratch.Folder));
    }

    [Fact]
    public void OneFileOfAPairMayBeCompressed()
    {
        File.WriteAllBytes(_scratch["message.csv"], Messages);
        File.WriteAllBytes(_scratch["orderbook.csv.gz"], Reads.Pack("gz", ("", Book)));
        Assert.Equal("34202 buy", Reads.Paths(null, _scratch.Folder).Events());
    }

    [Fact]
    public void FoldersAndPatternsGiveTheirFilesInOrder()
    {
        Directory.CreateDirectory(_scratch["x [1]/deep"]);
        _scratch.Write("x [1]/deep/b.csv", "time\n3\n4\n");
        _scratch.Write("x [1]/deep/a.txt", "1\n2\n");
        _scratch.Write("x [1]/deep/notes.txt", "Not data.\n");
        Assert.Equal("1 event, 2 event | 3 event, 4 event", Reads.Paths(null, _scratch.Folder).Events());
        Assert.Equal("3 event, 4 event", Reads.Paths(null, _scratch["**/?.csv"]).Events());
        Run.Hawkline("events", _scratch["*.parquet"]).IsRefused("no file matches");
    }

    [Fact]
    public void FindingInputsLeavesABadOneToFailWhenItIsRead()
    {
        File.WriteAllBytes(_scratch["a.csv"], [1, 2, 0, 3]);
        File.WriteAllBytes(_scratch["b.csv"], Table);
        IReadOnlyList<Input> inputs = EventReader.Find([_scratch.Folder], cancellation: Check.Token);
        Check.Refuses(() => Reads.Paths(null, inputs[0].Paths), "not a text file");
        Assert.Equal("1 a, 2 b", Reads.Paths(null, inputs[1].Paths).Events());
    }

    [Theory]
    [InlineData("gz")]
    [InlineData("zst")]
    [InlineData("zip")]
    [InlineData("7z")]
    public void AFileThatIsCutOffIsRefused(string kind)
    {
        byte[] packed = Reads.Pack(kind, ("t.csv", Table));
        Assert.Equal("1 a, 2 b", Reads.Bytes(packed).Events());
        Assert.All([packed.Length / 2, packed.Length - 9, packed.Length - 3], length =>
            Check.Refuses(() => Reads.Bytes(packed[..length]), "damaged or cut off")
        );
    }

    [Fact]
    public void AChangedByteInAZipFileIsCaught()
    {
        byte[] zip = Reads.Pack("zip", ("t.csv", Table));
        zip[zip.AsSpan().IndexOf("2,b"u8)] = (byte)'3';
        Check.Refuses(() => Reads.Bytes(zip), "checksum");
    }

    [Theory]
    [InlineData("gz")]
    [InlineData("zst")]
    public void FilesJoinedEndToEndAreOneTable(string kind)
    {
        EventData data = Reads.Bytes([.. Reads.Pack(kind, ("", Table)), .. Reads.Pack(kind, ("", "time,type\n3,a\n"u8.ToArray()))]);
        Assert.Equal(("1 a, 2 b, 3 a", "repeatedHeader 1"), (data.Events(), data.Skipped()));
    }

    [Fact]
    public void StandardInputIsRead()
    {
        using var process = System.Diagnostics.Process.Start(
            new System.Diagnostics.ProcessStartInfo("dotnet", [typeof(Hawkline.Cli.App).Assembly.Location, "events", "-", "--json"])
            {
                UseShellExecute = false,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        );
        process.StandardInput.BaseStream.Write(Reads.Pack("gz", ("", Table)));
        process.StandardInput.Close();
        Check.Mentions(process.StandardOutput.ReadToEnd(), "\"standard input\"", "\"read\": 2");
    }

    [Fact]
    public void EachLimitIsStatedWhenItIsPassed()
    {
        Check.Refuses(
            () => Reads.Text($"time,x\n1,a\n2,{new string('a', Limits.LineLength)}\n"),
            "line 3",
            "limit of 1,000,000 characters"
        );
        Check.Refuses(() => Reads.Text($"time,x\n1,\"{string.Concat(Enumerable.Repeat("a\n", Limits.LineLength))}"), "line 2", "quote");
        Check.Refuses(() => Reads.Text($"time{new string(',', Limits.Columns)}x\n"), "line 1", "the limit is 10,000");
        Check.Refuses(() => HawkesModel.FromJson(new string('[', 100_000)), "limit of 64");
        Check.Refuses(
            () => Reads.Bytes(Enumerable.Range(0, 5).Aggregate(Table, (bytes, _) => Reads.Pack("gz", ("", bytes)))),
            "more than 4 deep"
        );
        Check.Refuses(
            () => Reads.Bytes(Enumerable.Range(0, 5).Aggregate(Table, (bytes, _) => Reads.Pack("zip", ("a.zip", bytes)))),
            "more than 4 deep"
        );
        Check.Refuses(() => Reads.Bytes(Reads.Pack("zip", ("[Content_Types].xml", Table))), "workbook");
        byte[] endless = Encoding.ASCII.GetBytes("time\n" + string.Concat(Enumerable.Repeat($"1{new string(' ', 99_998)}\n", 400)));
        Check.Refuses(() => Reads.Bytes(Reads.Pack("zst", ("", endless))), "more than 1,000 times its size");
        Check.Refuses(() => Reads.Bytes(Reads.Pack("gz", ("", Reads.Pack("zip", ("t.csv", endless))))), "more than 1,000 times its size");
    }

    public void Dispose() => _scratch.Dispose();
}
