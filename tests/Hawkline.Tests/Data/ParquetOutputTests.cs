using Hawkline.Data.Output;
using Hawkline.Tests.Support;
using Parquet.Serialization;

namespace Hawkline.Tests.Data;

public sealed class ParquetOutputTests : IDisposable
{
    private static readonly Field[] Fields =
    [
        new("text", FieldKind.Text),
        new("number", FieldKind.Number),
        new("whole", FieldKind.Whole),
        new("flag", FieldKind.Flag),
    ];

    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(40_000)]
    public async Task CellsKeepTheirTypesAndGapsAcrossRowGroups(int rows)
    {
        static object[] Row(int at) => at % 7 == 0 ? new object[4] : [$"={at % 5}", at / 3.0, (long)at << 30, at % 2 == 0];
        TableWriter.Write(_files["t.parquet"], Fields, table =>
        {
            foreach (object[] row in Enumerable.Range(0, rows).Select(Row))
            {
                table.Text((string)row[0]);
                table.Number((double?)row[1]);
                table.Whole((long?)row[2]);
                table.Flag((bool?)row[3]);
            }
        });
        Assert.Equal(
            Enumerable.Range(0, rows).SelectMany(Row),
            (await Read("t.parquet")).SelectMany(row => Fields.Select(field => row.GetValueOrDefault(field.Name)))
        );
    }

    [Fact]
    public async Task EventTablesKeepTheirNanosecondsAndTheirLabels()
    {
        Run.Json(
            "events",
            _files.Write("small.csv", "time,type,price,id\n34200.123456789,2+,1.50,007\n57599.999999999,,2,8\n"),
            "--out",
            _files["small.parquet"]
        );
        Assert.Equal(
            [34200.123456789, "2+", 1.5, "007", 57599.999999999, null, 2.0, "8"],
            (await Read("small.parquet")).SelectMany(row =>
                ((string[])["time", "type", "price", "id"]).Select(name => row.GetValueOrDefault(name))
            )
        );

        string large = _files.Write("large.csv", "time\n100000000.123456789\n100000001.000000001\n");
        Run.Json("score", Places.Fixture("models/exp-1d.json"), large, "--time-unit", "s", "--residuals", _files["large.parquet"]);
        Assert.Equal([100000000.123456789m, 100000001.000000001m], (await Read("large.parquet")).Select(row => (decimal)row["time"]));
    }

    [Fact]
    public void AWriteThatFailsLeavesTheOldFileAndNoOther()
    {
        string path = _files.Write("t.parquet", "old");
        Assert.Throws<OperationCanceledException>(() => TableWriter.Write(path, Fields, _ => throw new OperationCanceledException()));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_files.Folder))));
    }

    private async Task<IList<Dictionary<string, object>>> Read(string name)
    {
        using FileStream stream = File.OpenRead(_files[name]);
        return (
            await ParquetSerializer
                .DeserializeUntypedAsync(stream, cancellationToken: TestContext.Current.CancellationToken)
                .ConfigureAwait(false)
        ).Data;
    }
}
