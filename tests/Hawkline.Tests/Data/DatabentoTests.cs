using CsCheck;
using Hawkline.Data;
using Hawkline.Data.Formats.Databento;
using Hawkline.Data.OrderBooks;
using static Hawkline.Tests.Data.DbnBytes;
using Check = Hawkline.Tests.Support.Check;

namespace Hawkline.Tests.Data;

public sealed class DatabentoTests
{
    private static readonly DatabentoRecord[] Opening = [Order(1, 'A', 'B', 10, 5, 1), Order(2, 'A', 'A', 10.5, 5, 2)];

    [Fact]
    public void ATradeItsFillAndItsCancellationAreOneEvent()
    {
        EventData data = Read(
            Order(3, 'T', 'B', 10.5, 2, 0, flags: 0),
            Order(3, 'F', 'A', 10.5, 2, 2, flags: 0),
            Order(3, 'C', 'A', 10.5, 2, 2),
            Order(4, 'M', 'B', 10.25, 5, 1),
            Order(5, 'C', 'B', 9, 1, 99),
            Order(6, 'T', 'N', 10.3, 1, 0),
            Order(7, 'N', 'N', double.NaN, 0, 0)
        );
        Assert.Equal(["2,,5,5", "3,Ta,5,3", "4,L+,5,3"], data.Table("bid_size", "ask_size"));
        Assert.Equal("emptySide 1, fill 1, hiddenExecution 1, noAction 1, unknownOrder 1", data.Skipped());
        data.Noted("1 trade had no side", "tick was taken to be 0.25", "from before the file began");
        Assert.Equal(
            "6 sell",
            Reads.Bytes(Dbn([.. Opening, Order(6, 'T', 'N', 10.1, 1, 0)]), new() { Settings = new() { Hidden = true } }).Events()
        );
    }

    [Fact]
    public void SnapshotsAndResetsGiveNoEvents()
    {
        DatabentoRecord Old(DatabentoRecord record) =>
            record with
            {
                EventTime = Midnight - (40_000 * Dollar),
                ReceiveTime = Midnight,
                Flags = 40,
            };
        EventData data = Reads.Bytes(
            Dbn([
                .. Opening.Select(Old),
                Order(50, 'A', 'B', 10, 1, 3),
                Order(60, 'R', 'N', double.NaN, 0, 0),
                Order(61, 'A', 'B', 9, 1, 4),
                Order(62, 'A', 'A', 9.5, 1, 5),
                Order(63, 'A', 'A', 9.5, 1, 6),
            ]),
            Reads.Level1
        );
        Assert.Equal(("50 Lb, 63 La", "[50, 63]"), (data.Events(), data.Episodes[0].Window.ToString()));
        Assert.Equal("emptySide 1, snapshot 3", data.Skipped());
    }

    [Fact]
    public void TheWindowOpensWithTheAuction()
    {
        EventData data = Read(
            Order(3, 'A', 'B', 11, 2, 3),
            Order(10, 'T', 'N', 10.5, 2, 0, flags: 0),
            Order(10, 'C', 'B', 11, 2, 3, flags: 0),
            Order(10, 'C', 'A', 10.5, 2, 2),
            Order(11, 'A', 'B', 10, 1, 4),
            Order(12, 'A', 'B', 10, 1, 5)
        );
        Assert.Equal(("12 Lb", "[10, 12]", "emptySide 1, halt 4"), (data.Events(), data.Episodes[0].Window.ToString(), data.Skipped()));
    }

    [Fact]
    public void ATopOfBookRecordReplacesItsSide() =>
        Assert.Equal("3 C-, 4 La", Read(Order(3, 'A', 'B', 9, 5, 0, flags: 192), Order(4, 'A', 'A', 10.5, 8, 0, flags: 192)).Events());

    [Theory]
    [InlineData("BBB")]
    [InlineData("8")]
    public void OneOfSeveralInstrumentsIsChosen(string symbol)
    {
        DatabentoRecord[] other = [.. Opening, Order(3, 'A', 'A', 10.5, 1, 3)];
        DatabentoRecord[] both =
        [
            .. Opening.Concat(other.Select(record => record with { Symbol = "BBB", Instrument = 8 })).OrderBy(record => record.EventTime),
        ];
        foreach (byte[] file in new[] { Dbn(both, version: 1), System.Text.Encoding.UTF8.GetBytes(Csv(both, pretty: true)) })
        {
            Check.Refuses(() => Reads.Bytes(file), "several instruments", "--symbol one of: BBB, AAA");
            Check.Refuses(() => Reads.Bytes(file, new() { Symbol = "CCC" }), "'CCC' is not among its instruments");
            EventData data = Reads.Bytes(file, Reads.Level1 with { Symbol = symbol });
            Assert.Equal(("3 La", "emptySide 1, otherSymbol 2"), (data.Events(), data.Skipped()));
        }
    }

    [Fact]
    public void TwoVenuesAreNotMixedIntoOneBook()
    {
        byte[] file = Dbn([.. Opening, Order(3, 'A', 'A', 10.25, 1, 3) with { Publisher = 5 }, Order(4, 'A', 'A', 10.5, 1, 4)]);
        Check.Refuses(() => Reads.Bytes(file), "--exchange one of: 2, 5");
        Assert.Equal("4 La", Reads.Bytes(file, Reads.Level1 with { Exchange = "2" }).Events());
    }

    [Fact]
    public void ALateRecordTakesTheTimeBeforeItAndAReversedFileIsRefused()
    {
        EventData data = Read(Order(5, 'A', 'B', 10, 1, 3), Order(6, 'A', 'B', 10, 1, 4) with { EventTime = Midnight + (4 * Dollar) });
        Assert.Equal("5 Lb", data.Events());
        data.Noted("1 record had an earlier time");
        Check.Refuses(() => Reads.Text(Csv([Order(500, 'A', 'B', 10, 1, 3), .. Opening], pretty: true)), "line 3: the time goes back");
    }

    [Fact]
    public void DamagedDbnIsRefused()
    {
        byte[] file = Dbn(Opening);
        Check.Refuses(() => Reads.Bytes(file[..^3]), "record 2: the file is cut off");
        Check.Refuses(() => Reads.Bytes(file[..60]), "metadata is damaged");
        Check.Refuses(() => Reads.Bytes([.. file[..3], 4, .. file[4..]]), "DBN version 4");
        Check.Refuses(() => Reads.Bytes([.. file, .. new byte[56]]), "record 3: its length");
        Check.Refuses(() => Reads.Bytes([.. file, 4, 0xA0, .. new byte[14]]), "record 3: it has 16 bytes");
        Check.Refuses(() => Reads.Bytes(Dbn([], schema: 5)), "bars");
        Check.Refuses(() => Reads.Bytes(Dbn([Order(1, 'X', 'B', 1, 1, 1)])), "record 1: the action");
    }

    [Fact]
    public void AMixedStreamIsReadByItsRichestRecords() =>
        Assert.Equal("emptySide 1, otherRecord 1", Reads.Bytes([.. Dbn(Opening, schema: 65535), 4, 0x17, .. new byte[14]]).Skipped());

    [Fact]
    public void OneOrderFlowGivesTheSameEventsInEveryForm() =>
        Gen.Select(Gen.Int[0, 9], Gen.Bool, Gen.Int[0, 5], Gen.Int[1, 9], Gen.Int[0, 3])
            .Array[30, 200]
            .Seeded(40, steps =>
            {
                List<DatabentoRecord> records = Flow(steps);
                ReadOptions options = Reads.Level1 with { Columns = ["imbalance"] };
                string[] expected = Reads.Bytes(Dbn(records, byOrder: false), options).Table();
                Assert.All(
                    [
                        Reads.Bytes(Dbn(records, version: 1), options),
                        Reads.Bytes(Dbn(records, version: 2, padding: 8), options),
                        Reads.Bytes(Reads.Pack("zst", ("", Dbn(records))), options),
                        Reads.Text(Csv(records, pretty: true), options),
                        Reads.Text(Csv(records, pretty: false), options),
                    ],
                    data => Assert.Equal(expected, data.Table())
                );
            });

    /// <summary>The plain reference for the rebuilt book is a list of orders that is searched anew after each record.</summary>
    private static List<DatabentoRecord> Flow((int, bool, int, int, int)[] steps)
    {
        List<DatabentoRecord> resting = [],
            records = [];
        double time = 86_399.9;
        foreach ((int what, bool bid, int level, int size, int gap) in steps)
        {
            DatabentoRecord record = Order(
                time += gap * 0.001_000_001,
                'A',
                bid ? 'B' : 'A',
                bid ? -0.25 * level : 0.25 * (level + 1),
                size,
                (ulong)records.Count + 1
            );
            if (what < 5 && resting.Count > 0)
            {
                DatabentoRecord old = resting[(level + size) % resting.Count];
                resting.Remove(old);
                record =
                    what < 3 || old.Side != record.Side
                        ? record with
                        {
                            Action = 'C',
                            Order = old.Order,
                            Side = old.Side,
                            Price = old.Price,
                            Size = Math.Min(size, old.Size),
                        }
                        : record with
                        {
                            Action = 'M',
                            Order = old.Order,
                        };
                resting.AddRange(record.Action == 'C' && old.Size > size ? [old with { Size = old.Size - size }] : []);
            }

            resting.AddRange(record.Action == 'C' ? [] : [record]);
            (long Price, double Size) Best(char side) =>
                resting
                    .Where(order => order.Side == side)
                    .GroupBy(order => order.Price)
                    .OrderBy(level => Math.Abs(level.Key))
                    .Select(level => (level.Key, level.Sum(order => order.Size)))
                    .FirstOrDefault();
            records.Add(record with { Quotes = new Quotes(Best('B').Price, Best('A').Price, Best('B').Size, Best('A').Size) });
        }

        return records;
    }

    private static EventData Read(params DatabentoRecord[] records) => Reads.Bytes(Dbn([.. Opening, .. records]), Reads.Level1);
}
