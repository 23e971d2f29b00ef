using Hawkline.Books;
using Hawkline.Data;
using Hawkline.Numerics;
using Hawkline.Tests.Simulation;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

public sealed class ItchTests
{
    /// <summary>Two stocks with events before, in and after the market's hours, and a third that is only listed.</summary>
    internal static byte[] Day { get; } =
        ItchWriter.Bytes(itch =>
        {
            itch.At(10_000).Event('O').Directory(3, "CCC").Directory(2, "B*B").State('T').Directory(1, "AAA").State('T');
            Open(itch.At(30_000), 0).At(31_000).Add(3, onBid: true, 10, 100_000).At(34_200).Event('Q').At(34_201).Execute(2, 30);
            itch.Stock = (2, "B*B");
            Open(itch.At(34_202), 10).At(34_203).Replace(11, 13, 100, 100_100);
            itch.Stock = (1, "AAA");
            itch.At(34_204).Cancel(1, 5).At(57_600).Event('M').At(58_000).Delete(3).At(72_000).Event('C');
        });

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void ARandomFlowGivesTheTableOfItsLobsterForm(int seed, bool hidden)
    {
        using var scratch = new Scratch();
        List<string> rows = [];
        byte[] bytes = ItchWriter.Bytes(itch => new RandomFlow(itch.At(34_200), new RandomStream(seed), rows).Write(3000));
        var options = new ReadOptions { Settings = new() { Scheme = "level1", Hidden = hidden } };

        EventData lobster = Reads.Paths(options, scratch.Lobster([.. rows])),
            itch = Reads.Bytes(Reads.Pack("gz", ("day", bytes)), options);

        Assert.Equal(lobster.Table(), itch.Table());
        Assert.Equal(12, itch.Episodes[0].Codes.ToArray().Where(code => code >= 0).Distinct().Count());
        Assert.Equal((3000, true, true), (itch.Rows.Read, itch.Rows.HasSkipped("halt"), itch.Rows.HasSkipped("cross")));
        Assert.Empty(itch.Warnings);
    }

    [Theory]
    [InlineData("01302019.NASDAQ_ITCH50")]
    [InlineData("S013019-v50.txt")]
    [InlineData("20190130.BX_ITCH_50")]
    public void TheWindowIsTheMarketsHoursOnTheDateInTheName(string name)
    {
        EventData data = Reads.Bytes(Day, Reads.Level1 with { Symbol = "aaa" }, name);

        Assert.Equal("31000 Lb, 34201 Ta, 34204 Cb, 58000 Cb", data.Events());
        Assert.Equal(("[34200, 57600)", new DateOnly(2019, 1, 30)), (data.Episodes[0].Window.ToString(), data.Episodes[0].Date));
        Assert.Equal("otherRecord 6, otherSymbol 6", data.Skipped());
    }

    [Fact]
    public void AReplacementIsOneRow()
    {
        EventData data = Reads.Bytes(Day, Reads.Level1 with { Symbol = "B*B" });

        Assert.Equal(("34203 L+", 18, 2, 1), (data.Events(), data.Rows.Read, data.Rows.Used, data.Rows.Merged));
    }

    [Fact]
    public void OnlyNasdaqsOperationalHaltStopsTheClock()
    {
        byte[] bytes = ItchWriter.Bytes(itch =>
        {
            Open(itch.At(100), 0).At(110).OperationalHalt('B', 'H').At(120).OperationalHalt('Q', 'H').At(125).State('T');
            itch.At(150).OperationalHalt('Q', 'T').At(200).Other('z', "a later type of message");
        });

        Assert.Equal(70, Reads.Bytes(bytes).Episodes[0].ObservedTime);
    }

    [Fact]
    public void LengthsOfZeroAndAClosingMarkAreRead()
    {
        byte[] bytes = [.. Day, 0, 0];
        for (int at = 0; at < Day.Length; at += 2 + Day[at + 1])
        {
            bytes[at + 1] = 0;
        }

        Assert.Equal(Reads.Bytes(Day, new() { Symbol = "AAA" }).Table(), Reads.Bytes(bytes, new() { Symbol = "AAA" }).Table());
    }

    [Fact]
    public void AModelsSymbolAppliesOnlyToAFileThatHasIt()
    {
        var fitted = new ReadOptions { Settings = Reads.Bytes(Day, Reads.Level1 with { Symbol = "B*B" }).Settings };

        Assert.Equal("34203 L+", Reads.Bytes(Day, fitted).Events());
        Reads.Bytes(ItchWriter.Bytes(itch => Open(itch.At(1), 0)), fitted).Noted("--symbol B*B, which is not in this file");
    }

    [Fact]
    public void BadFilesAreRefusedWithThePlaceAndTheMend()
    {
        static void Refused(byte[] bytes, params string[] parts) =>
            Check.Refuses(() => Reads.Bytes(bytes, new() { Symbol = "AAA" }), parts);
        byte[] open = ItchWriter.Bytes(itch => Open(itch.At(100), 0));
        byte[] Then(Action<ItchWriter> write) => [.. open, .. ItchWriter.Bytes(itch => write(itch.At(101)))];

        Check.Refuses(() => Reads.Bytes(Day), "several instruments", "--symbol one of: AAA, B*B, CCC");
        Check.Refuses(() => Reads.Bytes(Day, new() { Symbol = "ZZZ" }), "'ZZZ' is not among", "AAA, B*B, CCC");
        Refused(open[..^1], "data, byte 38:", "cut off");
        Refused(Reads.Pack("gz", ("day", Then(itch => itch.Other('D', "123")))), "byte 80 when unpacked", "type D has 14 bytes", "19");
        Refused([.. open, .. new byte[20]], "byte 80", "no message of ITCH 5.0 begins here");
        Refused(Then(itch => itch.At(1).Delete(1)), "byte 80", "goes back", "each day");
        Refused(Then(itch => itch.At(100_000).Delete(1)), "byte 80", "past the end of a day");
        Refused(Then(itch => itch.Directory(1, "BBB")), "byte 80", "both AAA and BBB");
        Refused(Then(itch => itch.Other('A', "12345678?1234AAA     1234")), "byte 80", "neither B nor S");
        Refused([0, 5, (byte)'T', 0, 0, 1, 1, 0, 6, (byte)'S', 0, 0, 0, 0, (byte)'O'], "ITCH 4");
    }

    [Fact]
    public void SignsOfAnIncompleteFileAreWarnings()
    {
        EventData data = Reads.Bytes(ItchWriter.Bytes(itch => Open(itch.At(1), 0).At(2).Delete(9).Add(1, onBid: true, 5, 100_300)));

        Check.Mentions(string.Join('\n', data.Warnings), "not in the book", "reference number of a resting one", "at or above the ask");
    }

    [Fact]
    public void ManyStocksTablesAreThoseOfEachAlone()
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["day.itch"], Day);

        Assert.Equal("""{"AAA":8,"B*B":5,"CCC":1}""", Run.Json("events", scratch["day.itch"], "--list-symbols")["messages"].ToJsonString());
        Assert.Equal(
            """{"AAA":2,"B*B":1}""",
            Run.Json("events", scratch["day.itch"], "--out", scratch["{symbol}.csv"])["tables"].ToJsonString()
        );
        foreach ((string symbol, string file) in (ReadOnlySpan<(string, string)>)[("AAA", "AAA.csv"), ("B*B", "B%2AB.csv")])
        {
            Run.Json("events", scratch["day.itch"], "--symbol", symbol, "--out", scratch["one.csv"]);
            Assert.Equal(File.ReadAllText(scratch["one.csv"]), File.ReadAllText(scratch[file]));
        }
    }

    [Fact]
    public void ManyStocksHaveTheirOwnAccountsAndAnEpisodeForEachFile()
    {
        using var scratch = new Scratch();
        string[] days = [scratch["a.gz"], scratch["b.gz"]];
        Array.ForEach(days, path => File.WriteAllBytes(path, Reads.Pack("gz", ("day", Day))));
        IReadOnlyDictionary<string, EventData> Read(string symbols, params string[] paths) =>
            Instruments.Read(paths, new() { Symbol = symbols }, progress: null, Check.Token);

        IReadOnlyDictionary<string, EventData> stocks = Read("ccc, AAA", days);

        Assert.Equal(["AAA", "CCC"], stocks.Keys);
        EventData alone = Reads.Paths(new() { Symbol = "AAA" }, days);
        Assert.Equal((alone.Events(), alone.Skipped()), (stocks["AAA"].Events(), stocks["AAA"].Skipped()));
        Check.Mentions(stocks["CCC"].Warnings[0], "no events");
        Check.Refuses(() => Read("AAA,ZZZ", days), "'ZZZ' is not among");
        Check.Refuses(() => Read("AAA", scratch.Write("t.csv", "time\n1\n")), "t.csv", "only ITCH");
        Check.Refuses(() => Instruments.WriteTables(days, scratch["t.csv"], options: null, progress: null, Check.Token), "{symbol}");
    }

    private static ItchWriter Open(ItchWriter itch, int ids) =>
        itch.Add(ids + 1, onBid: true, 100, 100_000).Add(ids + 2, onBid: false, 100, 100_200, "MPID");

    /// <summary>Writes one flow as ITCH, and as LOBSTER's rows with three levels of a plain book.</summary>
    private sealed class RandomFlow(ItchWriter itch, RandomStream random, List<string> rows)
    {
        private readonly PlainBook _book = new();
        private bool _isHalted;

        public void Write(int messages)
        {
            while (itch.Messages < messages)
            {
                itch.Time += random.Next(3) * 1_000_001;
                (int kind, bool onBid, int shares) = (random.Next(100), random.Next(2) == 0, 1 + random.Next(5));
                if (kind < 9 || (_isHalted && kind < 30))
                {
                    Other(kind, shares, 100_000 + (50 * random.Next(16)));
                }
                else if (_book.Queues(onBid) is [_, ..] queues && random.Next(25) < _book.Orders.Count)
                {
                    Reduce(kind, queues[kind < 45 ? 0 : random.Next(queues.Count)][0], shares);
                }
                else
                {
                    Order order = New(onBid, shares);
                    itch.Add((long)order.Id, onBid, shares, order.Price, kind % 5 == 0 ? "MPID" : "");
                }
            }
        }

        private void Other(int kind, int shares, long price)
        {
            if (kind == 0 || _isHalted)
            {
                int state = _isHalted ? random.Next(2) : -1;
                itch.State("HQT"[state + 1]);
                Row(7, new Order(0, OnBid: false, state, 0));
                _isHalted = state != 1;
                return;
            }

            _ = kind == 1 ? itch.Cross(shares, price) : itch.Hidden(shares, price);
            Row(kind == 1 ? 6 : 5, new Order(0, OnBid: true, price, shares));
        }

        private void Reduce(int kind, Order order, int shares)
        {
            (long id, long size) = ((long)order.Id, (long)(kind < 60 ? Math.Min(shares, order.Size) : order.Size));
            _book.Reduce(order.Id, size);
            Row(kind < 45 ? 4 : 3, order with { Size = size });
            _ = kind switch
            {
                < 20 => itch.ExecuteAt(id, size, order.Price + 1, printable: true),
                < 45 => itch.Execute(id, size),
                < 60 => itch.Cancel(id, size),
                < 80 => itch.Delete(id),
                _ => itch.Replace(id, itch.Messages + 1, shares, New(order.OnBid, shares).Price),
            };
        }

        private Order New(bool onBid, int shares)
        {
            long other = _book.Queues(!onBid) is [[var best, ..], ..] ? best.Price : 100_400;
            var order = new Order((ulong)itch.Messages + 1, onBid, other + ((onBid ? -100 : 100) * (1 + random.Next(5))), shares);
            _book.Set(order);
            Row(1, order);
            return order;
        }

        private void Row(int kind, Order order)
        {
            IEnumerable<string> levels =
                from level in Enumerable.Range(0, 3)
                from onBid in (bool[])[false, true]
                let queue = _book.Queues(onBid).ElementAtOrDefault(level)
                select queue is null
                    ? $"{(onBid ? "-" : "")}9999999999,0"
                    : FormattableString.Invariant($"{queue[0].Price},{queue.Sum(each => each.Size)}");
            rows.Add(
                FormattableString.Invariant($"{itch.Time / 1e9m},{kind},{order.Id},{order.Size},{order.Price},{(order.OnBid ? 1 : -1)}|")
                    + string.Join(',', levels)
            );
        }
    }
}
