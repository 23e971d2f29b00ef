using Hawkline.Data.Demo;
using Hawkline.Data.Formats.Lobster;
using Hawkline.Data.Output;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

[Trait("Kind", "Tool")]
public sealed class OutputEndingTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("out.csv.gz", "1F8B")]
    [InlineData("out.CSV.ZST", "28B52FFD")]
    [InlineData("out.csv.bz2", "425A68")]
    [InlineData("out.zip", "504B0304")]
    [InlineData("out.tsv", "74696D6509")]
    [InlineData("out.txt", "74696D652C")]
    public void ATableIsWrittenAsItsEndingSays(string name, string firstBytes)
    {
        Run.Json("events", _scratch.Write("in.csv", "time,type\n1,a\n2.5,b\n"), "--out", _scratch[name]);
        Assert.StartsWith(firstBytes, Convert.ToHexString(File.ReadAllBytes(_scratch[name])), StringComparison.Ordinal);
        Assert.Equal("1 a, 2.5 b", Reads.Paths(null, _scratch[name]).Events());
    }

    [Theory]
    [InlineData("events", ".xlsx", ".csv.gz")]
    [InlineData("events", ".json", ".csv.gz")]
    [InlineData("events", ".parquet.gz", ".csv.gz")]
    [InlineData("events", ".tar.gz", ".csv.gz")]
    [InlineData("events", ".xz", ".csv.gz")]
    [InlineData("fit", ".gz", ".json")]
    public void AnEndingThatCannotBeWrittenIsRefusedBeforeTheInputIsRead(string command, string ending, string mend)
    {
        Run.Hawkline(command, _scratch["missing.csv"], "--out", _scratch["out" + ending]).IsRefused($"cannot be written as {ending}", mend);
        Assert.Empty(Directory.GetFiles(_scratch.Folder));
    }

    [Fact]
    public void AFailedWriteLeavesTheOldCompressedFile()
    {
        string path = _scratch.Write("out.csv.gz", "old");
        Assert.Throws<OperationCanceledException>(() =>
            TableWriter.Write(path, [new Field("x", FieldKind.Number)], _ => throw new OperationCanceledException())
        );
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_scratch.Folder))));
    }

    [Fact]
    public void TheDemoWritesBothFilesOrNeither()
    {
        LobsterPair pair = DemoDay.Write(_scratch.Folder, seed: 1, Check.Token);
        File.WriteAllText(pair.Messages, "old");
        File.Delete(pair.Book);
        Directory.CreateDirectory(pair.Book);
        Check.Refuses(() => DemoDay.Write(_scratch.Folder, seed: 2, Check.Token), "not a file name");
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_scratch.Folder))));
    }

    public void Dispose() => _scratch.Dispose();
}
