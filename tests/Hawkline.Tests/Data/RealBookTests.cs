using System.Buffers.Binary;
using System.Globalization;
using Hawkline.Data;
using Hawkline.Data.Formats.Itch;
using Hawkline.Data.Sources;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

/// <summary>ITCH and logs of orders, on real samples.</summary>
public sealed class RealBookTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheAaplHourAsItchGivesLobstersEvents(bool hidden)
    {
        string folder = Places.RealData("lobster/aapl-hour-all-messages");
        decimal[][] Numbers(string word) =>
            [
                .. File.ReadLines(Directory.GetFiles(folder, $"*{word}*")[0])
                    .Select(line => Array.ConvertAll(line.Split(','), cell => decimal.Parse(cell, CultureInfo.InvariantCulture))),
            ];
        string[] columns = ["kind", "mechanism", "size", "mid", "bid_size", "ask_size", "spread", "trade_imbalance98"];
        var options = new ReadOptions { Settings = new() { Scheme = "level1", Hidden = hidden }, Columns = columns };

        byte[] bytes = ItchWriter.Bytes(writer => new LobsterAsItch(writer).Write(Numbers("message"), Numbers("orderbook")));

        EventData itch = Reads.Bytes(bytes, options);

        Assert.Equal(Reads.Paths(options, folder).Table(columns), itch.Table(columns));
        Assert.True(hidden || itch.Events().Split(", ").Length == 22_022);
        Assert.Empty(itch.Warnings);
    }

    /// <summary>The fields are checked against what must hold of real ones, so that a wrong offset shows.</summary>
    [Fact]
    public void RealPacketsDecode()
    {
        string[] captures = Directory.GetFiles(Places.RealData("itch/packets"));
        List<char> types = [];
        foreach (string capture in captures)
        {
            using var messages = new MemoryStream(Payloads(File.ReadAllBytes(capture)));
            using var file = new ItchFile(Source.OfStream(messages, capture, Check.Token), ReadOption.Begin(null, null, Check.Token));
            while (file.TryRead(out ItchMessage message))
            {
                char type = message.Type;
                types.Add(type);
                Assert.InRange(message.Time / 1e9, 34_199, 36_000);
                Assert.True(type is 'S' or 'E' or 'C' or 'X' or 'D' or 'U' || file.SymbolOf(message) is [>= 'A' and <= 'Z', ..]);
                Assert.True(type is not ('A' or 'F' or 'E' or 'C' or 'X' or 'D' or 'U') || message.Order is > 0 and < 100_000_000);
                Assert.True(type is not ('A' or 'F' or 'E' or 'C' or 'X' or 'P' or 'U') || message.Shares is > 0 and < 100_000);
                Assert.True(type is not ('A' or 'F' or 'U') || (message.Price is > 0 and < 100_000_000 && message.Price % 100 == 0));
                Assert.True(type is not ('P' or 'C') || message.Price is > 1000 and < 100_000_000);
                Assert.True(type != 'U' || (message.NewOrder > message.Order && message.NewOrder < 100_000_000));
                Assert.True(type is not ('A' or 'F') || message.Code is 'B' or 'S');
                Assert.True((type != 'C' || message.Code is 'Y' or 'N') && (type != 'H' || message.Code is 'H' or 'P' or 'Q' or 'T'));
                Assert.True(type != 'S' || (message.Code == 'Q' && Math.Round(message.Time / 1e9) == 34_200));
            }
        }

        Assert.Equal("ACDEFHIJLPQSUXY", string.Concat(types.Distinct().Order()));
    }

    [Fact]
    public void TheArtificialDayIsAccountedFor()
    {
        string[] day = [Places.RealData("itch/ex20101224.TEST_ITCH_50.gz")];

        IReadOnlyDictionary<string, long> messages = Instruments.List(day, progress: null, Check.Token);

        Assert.Equal(("ALC BOB CHAR", 12_006), (string.Join(' ', messages.Keys), messages.Values.Sum()));
        Assert.All(messages, stock =>
        {
            EventData data = Reads.Paths(new() { Symbol = stock.Key }, day);
            Assert.Equal((12_012, 12_006 - stock.Value), (data.Rows.Read, data.Rows.Skipped["otherSymbol"]));
            Check.Mentions(string.Join('\n', data.Warnings), "at or above the ask");
        });
    }

    [Fact]
    public void BitstampsLogHasItsTradesWithOrWithoutTheirFile()
    {
        string folder = Places.RealData("bitstamp");
        var options = new ReadOptions { Settings = new() { Scheme = "trades" } };
        string[] times = [.. File.ReadLines(Path.Combine(folder, "trades.csv")).Skip(1).Select(line => line.Split(',')[2]).Distinct()];

        EventData both = Reads.Paths(options, folder),
            alone = Reads.Paths(options, Path.Combine(folder, "orders.csv.gz"));

        string[] trades = both.Events().Split(", ");
        Assert.Equal((times.Length, 314_341), (trades.Length, both.Rows.Read));
        Assert.Subset(trades.ToHashSet(), alone.Events().Split(", ").ToHashSet());
        Assert.Equal(trades.Length - 1, alone.Events().Split(", ").Length);
        Assert.Empty(both.Warnings);
    }

    /// <summary>The messages of a capture's packets, which follow the headers of Ethernet with a VLAN, IP, UDP and MoldUDP64.</summary>
    private static byte[] Payloads(byte[] capture)
    {
        const int FileHeader = 24,
            RecordHeader = 16,
            PacketHeaders = 18 + 20 + 8 + 20;
        List<byte> messages = [];
        for (int at = FileHeader, end; at < capture.Length; at = end)
        {
            end = at + RecordHeader + BinaryPrimitives.ReadInt32LittleEndian(capture.AsSpan(at + 8));
            messages.AddRange(capture.AsSpan((at + RecordHeader + PacketHeaders)..end));
        }

        return [.. messages];
    }
}
