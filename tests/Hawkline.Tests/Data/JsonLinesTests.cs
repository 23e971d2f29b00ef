using System.Text;
using Hawkline.Data;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

[Trait("Kind", "Tool")]
public sealed class JsonLinesTests
{
    private const string Lines = """
        {"time": 1704205800.000000001, "type": "a", "book": {"bid": 1.5}, "tags": ["NaN"]}
        // A comment
        {"type": "\u00e9 NaN", "time": 1704205800.000000002, "book": {"bid": NaN}},
        {"time": "1704205801", "type": "a", "late": true}
        """;

    [Fact]
    public void KeysAreColumnsWhereverTheyFirstAppear()
    {
        using var scratch = new Scratch();
        Run.Json("events", scratch.Write("input.txt", Lines), "--out", scratch["out.csv"]);
        Assert.Equal(
            ["time,type,book.bid,late", "1704205800.000000001,a,1.5,", "1704205800.000000002,é NaN,,", "1704205801,a,,True"],
            File.ReadAllLines(scratch["out.csv"])
        );
        Reads.Text(Lines).Noted("left out: tags");
        Assert.Equal("emptyOrComment 1", Reads.Text(Lines).Skipped());
    }

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\r")]
    public void EncodingsAndLineEndsChangeNothing(string name, string lineEnd)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        EventData data = Reads.Bytes([.. encoding.Preamble, .. encoding.GetBytes(Lines.ReplaceLineEndings(lineEnd) + lineEnd)]);
        Assert.Equal(Reads.Text(Lines).Table(), data.Table());
        Assert.Equal("emptyOrComment 1", data.Skipped());
    }

    [Fact]
    public void TradesAreAMarketFile()
    {
        EventData data = Reads.Text(
            """
            {"timestamp": 1704205800000, "price": "10.01", "amount": 2, "side": "buy"}
            {"timestamp": 1704205800500, "price": "10.00", "amount": 1, "side": "sell"}
            """
        );
        Assert.Equal(("52200 buy, 52200.5 sell", "trades"), (data.Events(), data.Settings.Scheme));
    }

    [Theory]
    [InlineData("{\"time\":1}\n\n{\"time\":2", "line 3", "cut off")]
    [InlineData("{\"time\":1}{\"time\":2}", "line 1", "one object on each line")]
    [InlineData("{\"time\":1}\n[2]", "line 2", "not a JSON object")]
    [InlineData("{\"time\":1}\n{\"type\":\"a\"}", "line 2", "time is empty")]
    [InlineData("{\"time\":1,\"time\":2}", "line 1", "given twice")]
    [InlineData("{\"time\":1,\"type\":\"\\ud800\"}", "line 1", "goes wrong")]
    [InlineData("{\n \"time\": 1\n}", "over several lines", "jq -c")]
    [InlineData("{\"time\":{\"0\":1,\"1\":2}}", "one JSON document", "orient='records'")]
    [InlineData("{\"times\":[1,2]}\n{\"times\":[3]}", "'times' holds a list", "each line")]
    public void BadLinesAreRefusedWithTheMend(string text, string first, string second) =>
        Check.Refuses(() => Reads.Text(text), first, second);

    [Fact]
    public void EachLimitIsStatedWhenItIsPassed()
    {
        string keys = string.Concat(Enumerable.Range(0, Limits.Columns).Select(key => FormattableString.Invariant($",\"k{key}\":1")));
        Check.Refuses(() => Reads.Text($"{{\"time\":1{keys}}}"), "line 1", "limit of 10,000 columns");
        Check.Refuses(() => Reads.Text($"{{\"time\":1}}\n{{\"x\":\"{new string('a', Limits.LineLength)}\"}}"), "line 2", "1,000,000");
        Check.Refuses(() => Reads.Text(string.Concat(Enumerable.Repeat("{\"a\":", 10_000))), "line 1", "limit of 64");
    }
}
