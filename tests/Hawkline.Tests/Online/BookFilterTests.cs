using System.Globalization;
using Hawkline.Data;
using Hawkline.Data.Online;
using Hawkline.Data.OrderBooks;
using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Online;

public sealed class BookFilterTests
{
    private static readonly BookFeed Lobster = new() { UnitsPerCurrency = 10_000, Tick = 0.01m };

    [Theory]
    [InlineData("pressure", "kernel=exp(decay=2)+exp(decay=900) factor=exp(imbalance,spread_s1,spread_s3)")]
    [InlineData("mid", "kernel=exp(decay=50) kernel-state=imbalance_state*spread_s1 factor=table(queue_state)")]
    [InlineData("level1-8", "kernel=exp(decay=50) baseline=state(spread) factor=exp(trade_imbalance98,duration90,spread_bp)")]
    [InlineData("pressure", "kernel=none factor=neural(imbalance,log(spread),spread_state)")]
    [InlineData("trades", "kernel=exp(decay=50) factor=history(imbalance)")]
    [InlineData("pressure", "kernel=exp(decay=50) factor=exp(log(spread),imbalance*abs(imbalance))*table(sign(imbalance))")]
    public void MessagesGiveTheIntensitiesOfTheirFileAndAllocateNothing(string scheme, string spec)
    {
        using var files = new Scratch();
        string messages = files.Lobster([.. RandomDay()]);
        Run.Json("fit", messages, "--events", scheme, "--model", spec, "--out", files["model.json"]);
        AssertSameAsScore(HawkesModel.Load(files["model.json"]), messages);
    }

    [Fact]
    public void SoDoTheMessagesOfARealDay()
    {
        using var files = new Scratch();
        string messages = Directory.GetFiles(Places.RealData("lobster/amzn-day"), "*_message_1.csv").Single();
        Run.Json("fit", messages, "--model", "msd-I-S2-3", "--to", "9:45", "--out", files["model.json"]);
        AssertSameAsScore(HawkesModel.Load(files["model.json"]), messages);
    }

    [Fact]
    public void AnUpdateEndsWithItsTimestampAndTimeNeverGoesBack()
    {
        var filter = new BookFilter(new HawkesModel(Places.Model("state-kernels-intc").Intensities.Select(Plain)), Lobster);
        filter.Add(new(1_000_000_000, BookAction.Add, OnBid: true, 100, 5, new(100, 300, 5, 5)));
        filter.Add(new(2_000_000_000, BookAction.Execute, OnBid: false, 300, 5, new(100, 400, 5, 5)));
        Assert.Equal((1, null), (filter.Time, filter.LatestType));
        filter.EndUpdate();
        Assert.Equal((2, "buy"), (filter.Time, filter.LatestType));
        Assert.Throws<ArgumentException>(() => filter.Add(new(5, BookAction.Add, OnBid: true, 100, 5, new(100, 300, 5, 5))));
        Check.Refuses(() => new BookFilter(Places.Model("exp-2d"), Lobster), "a, b", "EventFilter");

        static TypeIntensity Plain(TypeIntensity intensity) => new(intensity.Type, intensity.Baseline, []);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnUpdateWithAnUnknownLabelIsRefusedOnceAndTheFilterGoesOn(bool endedByTheNext)
    {
        var baseline = new StateBaseline("spread", [new("1", 2), new("2", 5)]);
        var filter = new BookFilter(new HawkesModel([new("buy", baseline, []), new("sell", baseline, [])]), Lobster);
        void Ask(long second, long price) =>
            filter.Add(new(second * 1_000_000_000, BookAction.Quote, OnBid: false, price, 5, new(100, price, 5, 5)));
        Ask(1, 200);
        Ask(2, 900);
        Action end = endedByTheNext ? () => Ask(3, 300) : filter.EndUpdate;
        Check.Mentions(Assert.Throws<InputException>(end).Message, "'spread'", "'8'");
        Assert.Equal((1, null), (filter.Time, filter.LatestType));

        Ask(3, 300);
        filter.EndUpdate();
        double[] read = new double[2];
        filter.GetIntensities(read);
        Assert.Equal((3, "sell", 5), (filter.Time, filter.LatestType, read[0]));
    }

    /// <summary>Orders of every kind on both sides, with shared timestamps, hidden executions and a halt.</summary>
    private static IEnumerable<string> RandomDay()
    {
        var random = new RandomStream(5);
        (long time, long[] prices, int[] sizes) = (34_200_000_000_000, [100_200, 100_000], [300, 300]);
        for (int row = 0; row < 3000; row++)
        {
            time += random.Next(8) == 0 ? 0 : (long)Math.Pow(10, 4 + (4.2 * random.NextDouble()));
            (int side, int kind, int size) = (random.Next(2), random.Next(9), 100 * (1 + random.Next(3)));
            (int away, long spread, long price) = (side == 0 ? 100 : -100, prices[0] - prices[1], prices[side]);
            kind =
                row is 1500 or 1510 ? 7
                : kind < 4 || spread > 300 ? 1
                : kind < 6 ? 3
                : kind < 8 ? 4
                : 5;
            if (kind == 1)
            {
                (prices[side], sizes[side]) =
                    spread > 100 && random.Next(2) == 0 || spread > 300 ? (price -= away, size) : (price, sizes[side] + size);
            }
            else if (kind < 5)
            {
                size = Math.Min(size, sizes[side]);
                (prices[side], sizes[side]) = size == sizes[side] ? (price + away, 200) : (price, sizes[side] - size);
            }

            price = kind != 7 ? price : Math.Sign(row - 1505);
            yield return FormattableString.Invariant(
                $"{time / 1e9m},{kind},1,{size},{price},{(2 * side) - 1} | {prices[0]},{sizes[0]},{prices[1]},{sizes[1]}"
            );
        }
    }

    private static BookMessage Parse(string message, string book)
    {
        decimal[] cells = [.. $"{message},{book}".Split(',').Select(cell => decimal.Parse(cell, CultureInfo.InvariantCulture))];
        BookAction action = (int)cells[1] switch
        {
            1 => BookAction.Add,
            2 or 3 => BookAction.Cancel,
            4 => BookAction.Execute,
            5 => BookAction.ExecuteHidden,
            _ => cells[4] == 1 ? BookAction.Resume : BookAction.Halt,
        };
        var quotes = new Quotes((long)cells[8], (long)cells[6], (double)cells[9], (double)cells[7]);
        return new((long)(cells[0] * 1e9m), action, cells[5] > 0, (long)cells[4], (double)cells[3], quotes);
    }

    private static void AssertSameAsScore(HawkesModel model, string path)
    {
        EventSeries series = EventReader.Read(path, new ReadOptions { Settings = model.Data }, progress: null, Check.Token).Episodes[0];
        ModelScore score = Make.Score(model, series);
        BookMessage[] messages =
        [
            .. File.ReadLines(path).Zip(File.ReadLines(path.Replace("_message_", "_orderbook_", StringComparison.Ordinal)), Parse),
        ];
        (BookFilter filter, double[] met, double latest) = (new(model, Lobster), new double[model.Types.Count], 0);
        Dictionary<string, List<double>> seen = model.Types.ToDictionary(type => type, _ => new List<double>());
        for (int at = 0; at < messages.Length; at++)
        {
            filter.Add(messages[at]);
            if (at + 1 == messages.Length || messages[at + 1].Time > messages[at].Time)
            {
                filter.EndUpdate();
            }

            if (filter.Time > latest && filter.LatestType is { } type)
            {
                filter.GetIntensities(latest = filter.Time, met);
                seen[type].Add(met[model.Types.ToList().IndexOf(type)]);
            }
        }

        Assert.True(score.Events > 300);

        // The scorer keeps a history factor in single precision.
        double error = model.Structure.HasHistory ? 1e-7 : 1e-10;
        Assert.All(score.Types, type => Assert.Equal(type.Intensities.ToArray(), seen[type.Type], (a, b) => Math.Abs(a - b) <= error * a));
        Assert.Equal(0, Allocations.Fewest(() =>
        {
            var another = new BookFilter(model, Lobster);
            Action<BookMessage> add = message => another.Add(message);
            BookMessage[] later = messages[2000..];
            Array.ForEach(messages[..2000], add);
            return () => Array.ForEach(later, add);
        }));
    }
}
