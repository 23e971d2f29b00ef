using Hawkline.Books;
using Hawkline.Numerics;
using Hawkline.Realism;

namespace Hawkline.Tests.Realism;

public sealed class MarketRecorderTests
{
    private const long Second = 1_000_000_000;

    [Fact]
    public void AHistogramOfSmallWholeNumbersIsExact()
    {
        var random = new RandomStream(1);
        double[] first = [.. Enumerable.Range(0, 1000).Select(_ => (double)random.Next(33)).Order()],
            second = [.. Enumerable.Range(0, 700).Select(_ => (double)random.Next(25))];
        (Histogram one, Histogram other) = (Of(first), Of(second));
        double Gap(double at) => Math.Abs((first.Count(value => value <= at) / 1000.0) - (second.Count(value => value <= at) / 700.0));

        Assert.Equal(first.Max(Gap), one.DistanceTo(other), 1e-12);
        Assert.Equal((first[499], first[989]), (one.Quantile(0.5), one.Quantile(0.99)));
        Assert.Equal(first[^100..].Average(), one.TailMean(0.1), 1e-12);
        Assert.True(double.IsNaN(one.DistanceTo(new Histogram())));
    }

    [Fact]
    public void AHistogramKeepsTheMeanAndTheMedianOverManyDecades()
    {
        var random = new RandomStream(2);
        double[] values = [.. Enumerable.Range(0, 1001).Select(_ => Math.Pow(10, (15 * random.NextDouble()) - 9)).Order()];

        Assert.Equal(1, Of(values).Mean / values.Average(), 1e-12);
        Assert.Equal(1, Of(values).Quantile(0.5) / values[500], 1.0 / 16);
    }

    [Fact]
    public void TheBandHoldsNineInTenOfItsOwnMovesAndAllThatTie()
    {
        double[] moves = [.. Enumerable.Range(0, MidBand.Paths).Select(path => (double)path)];

        Assert.Equal(36, moves.Count(move => MidBand.Holds(moves.Except([move]), move)));
        Assert.True(MidBand.Holds(new double[39], 0));
    }

    [Fact]
    public void TheSumsAreThoseOfAPlainPassOverAllEvents()
    {
        const long End = 400 * Second;
        (MarketRecorder recorder, List<Row> rows, List<double> lifetimes) = Play(End);
        var sample = MarketSample.Of(recorder.Blocks);
        double Before(long time) => rows.Last(row => row.Time < Math.Max(1, time)).Mid;
        Row[] trades = [.. rows.Where(row => row.Sign != 0)];
        double mean = trades.Average(trade => trade.Sign);

        Assert.All(recorder.Blocks, block => Assert.Equal(100, block.Seconds, 1e-9));
        Assert.Equal(rows.Count - 1, sample.Counts.Sum());
        Assert.Equal(
            rows.Zip([.. rows.Skip(1).Select(row => row.Time), End], (row, next) => row.Spread * (next - row.Time)).Sum() / End,
            sample[Quantity.Spread].Mean,
            1e-9
        );
        Assert.Equal(
            Enumerable
                .Range(30, 3971)
                .Select(step => step * Second / 10)
                .Average(time => Math.Pow(Before(time) - Before(time - (3 * Second)), 2)),
            sample.Squares[Array.IndexOf(MarketSample.ReturnLags, 3)].Mean,
            1e-9
        );
        Assert.Equal(
            trades
                .Where(trade => trade.Time + Second <= End)
                .Average(trade => trade.Sign * (Before(trade.Time + Second) - Before(trade.Time))),
            sample.Responses[Array.IndexOf(MarketSample.ResponseLags, 1)].Mean,
            1e-9
        );
        Assert.Equal(
            (trades.Zip(trades[100..], (early, late) => early.Sign * late.Sign).Average() - (mean * mean)) / (1 - (mean * mean)),
            sample.SignCorrelation(100, 100),
            1e-9
        );
        Assert.Equal((trades[^1].Time - trades[0].Time) / 1e9 / (trades.Length - 1), sample[Quantity.TradeWait].Mean, 1e-9);
        Assert.Equal(lifetimes.Average(), sample[Quantity.TimeToFill].Mean, 1e-9);
        Assert.Equal(500, sample[Quantity.TradeSize].Mean, 1e-9);
        Assert.False(recorder.HasCrossed);
    }

    [Fact]
    public void ACrossedBookIsNoticed()
    {
        BookState book = Opened();
        var recorder = new MarketRecorder(book, 0, Second, blocks: 1);
        var message = new OrderMessage(5, OrderChange.Add, 3, OnBid: true, 2000, 1);

        recorder.OnMessage(message, book.Apply(message), book);

        Assert.True(recorder.HasCrossed);
    }

    private static Histogram Of(double[] values)
    {
        var histogram = new Histogram();
        Array.ForEach(values, value => histogram.Add(value));
        return histogram;
    }

    private static BookState Opened()
    {
        var book = new BookState(new BookView(Tick: 0.01m, Lot: 100, Levels: 3, AllOrders: true));
        book.Apply(new OrderMessage(0, OrderChange.Appear, 1, OnBid: true, 1000, 1));
        book.Apply(new OrderMessage(0, OrderChange.Appear, 2, OnBid: false, 2000, 1));
        return book;
    }

    /// <summary>Orders of five lots improve a quote, and trades take the latest of them.</summary>
    private static (MarketRecorder Recorder, List<Row> Rows, List<double> Lifetimes) Play(long end)
    {
        (BookState book, var random) = (Opened(), new RandomStream(3));
        var recorder = new MarketRecorder(book, 0, end, blocks: 4);
        (List<Row> rows, List<double> lifetimes) = ([new(0, 1500, 1000, 0)], []);
        Stack<OrderMessage>[] resting = [new(), new()];
        for (long time = 1; time < end; time += 1 + random.Next(400_000_000))
        {
            bool onBid = random.Next(2) == 0;
            Stack<OrderMessage> side = resting[onBid ? 0 : 1];
            bool trades = side.Count > 10 || (side.Count > 0 && random.Next(2) == 0);
            long price = BookState.Behind(onBid, book.Orders.Level(onBid, 1).Price, -1 - random.Next(5));
            OrderMessage message = trades ? side.Pop() : new(time, OrderChange.Add, (ulong)(10 + time), onBid, price, 5);
            if (trades)
            {
                lifetimes.Add((time - message.Time) / 1e9);
                message = message with { Time = time, Change = OrderChange.Execute };
            }
            else
            {
                side.Push(message);
            }

            recorder.OnMessage(message, book.Apply(message), book);
            book.Finish(time, OrderKind.Of(trades ? OrderEffect.TradeThrough : OrderEffect.Improve, onBid), 5);
            recorder.OnEvent(book);
            rows.Add(new Row(time, book.TwiceMid / 2.0, book.Spread, !trades ? 0 : onBid ? -1 : 1));
        }

        recorder.AdvanceTo(end);
        return (recorder, rows, lifetimes);
    }

    private sealed record Row(long Time, double Mid, double Spread, int Sign);
}
