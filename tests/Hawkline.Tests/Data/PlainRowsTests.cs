using System.Globalization;
using CsCheck;
using Hawkline.Data;
using Hawkline.Data.Formats.Lobster;
using Hawkline.Data.Sources;
using Hawkline.Tests.Support;
using Check = Hawkline.Tests.Support.Check;

namespace Hawkline.Tests.Data;

public sealed class PlainRowsTests
{
    private static readonly Gen<long> Numbers = Gen.Select(Gen.Long[-9_999_999_999_999_999, 9_999_999_999_999_999], Gen.Int[0, 16])
        .Select(pair => pair.Item1 / (long)Math.Pow(10, pair.Item2));

    [Fact]
    public void TheQuickWayReadsWhatTheFrameworkWrites() =>
        Gen.Select(Numbers.Array[40].Array[1, 800], Properties.Among(0, 4, 12, 40), Properties.Among("\n", "\r\n"))
            .Seeded(40, form =>
            {
                (long[][] rows, int width, string end) = form;
                bool isMessages = width == 0;
                rows = Array.ConvertAll(rows, row =>
                    isMessages ? [Math.Abs(row[0]) % 86_400_000_000_000 / 1000 * 1000, .. row[1..6]] : row[..width]
                );
                string Line(long[] row) =>
                    string.Join(
                        ',',
                        row.Select((cell, at) => (isMessages && at == 0 ? cell / 1e9m : cell).ToString(CultureInfo.InvariantCulture))
                    )
                    + (isMessages && row[1] > 0 ? ",null" : "")
                    + end;
                using PlainRows plain = Open(string.Concat(rows.Select(Line)), isMessages);
                foreach (long[] row in rows)
                {
                    Assert.True(plain.MoveNext() && plain.Count == row.Length);
                    Assert.True(row.Take(PlainRows.MostCells).SequenceEqual(plain.Cells.Take(row.Length)), Line(row));
                }

                Assert.True(!plain.MoveNext() && plain.IsAtEnd);
            });

    [Theory]
    [InlineData("1.5,1,1,1,1-1,1\n")]
    [InlineData("1.5,1,1,1,--1,1\n")]
    [InlineData("1.5,1,1,,1,1\n")]
    [InlineData("-1.5,1,1,1,1,1\n")]
    [InlineData("1.-5,1,1,1,1,1\n")]
    [InlineData("1.5,1,1,1,1.0,1\n")]
    [InlineData("1.0123456789,1,1,1,1,1\n")]
    [InlineData("1.5,1,12345678901234567,1,1,1\n")]
    [InlineData("1.5,1,1,1,1,1,\"a\n")]
    [InlineData("1.5,1,1,1,1,1")]
    public void AnyOtherRowIsLeftToTheGeneralReader(string row)
    {
        using PlainRows plain = Open(row, isMessages: true);
        Assert.False(plain.MoveNext() || plain.IsAtEnd);
    }

    [Fact]
    public void TheGeneralReaderGoesOnWhereTheQuickWayStopped()
    {
        using var scratch = new Scratch();
        string path = scratch.Lobster(
            "34201,1,1,1,100,1 | 200,1,100,1,300,1,90,3,400,1,80,1",
            "34202,1,2,1,100,1 | 200,1,100,2,300,1,90,3,9999999999,0,80,1",
            "34203.0000000001,1,3,1,100,1 | 200,1,100,3.0,300,3,90,1,400,1,80,1"
        );
        Assert.Equal(
            ["34201,,1,0.5,0", "34202,buy,2,0.5,1", "34203,buy,3,-0.5,0"],
            Reads.Paths(null, path).Table("bid_size", "imbalance2", "imbalance3")
        );
    }

    private static PlainRows Open(string text, bool isMessages)
    {
        var source = Source.OfStream(new MemoryStream(System.Text.Encoding.ASCII.GetBytes(text)), "data", Check.Token);
        return new PlainRows(source.Open(ReadOption.Begin(options: null, progress: null, Check.Token)), isMessages, _ => { });
    }
}
