using Hawkline.Books;
using Hawkline.Simulation;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Markets;

[Collection(nameof(RandomMarket))]
public sealed class MarketTests(RandomMarket day)
{
    [Fact]
    public void ItStartsAtTheRealBook()
    {
        (Market market, PriceLevel[] real) = (
            Start(),
            day.Books[day.Books.Keys.Where(time => time < RandomMarket.Split * 1_000_000_000L).Max()]
        );

        Assert.Equal(
            real.Select(level => new BookLevel(level.Price / 100m, level.Size, level.Orders)),
            real.Select((_, at) => market.Level(at % 2 == 0 ? Side.Sell : Side.Buy, (at / 2) + 1))
        );
    }

    [Fact]
    public void ThePathDoesNotDependOnItsStepsAndACopyHasIt()
    {
        (Market whole, Market stepped) = (Start(), Start());
        Assert.All([whole, stepped], market => market.SubmitLimit(Side.Buy, market.Bid.Price, 300));
        stepped.Advance(0.123m, Check.Token);
        (Market copy, Market other) = (stepped.Copy(), stepped.Copy(seed: 5));
        for (int step = 0; step < 500; step++)
        {
            stepped.Advance(0.1m, Check.Token);
        }

        Assert.All([whole, copy, other], market => market.AdvanceTo(stepped.Time, Check.Token));
        Assert.All([stepped, copy], market => Assert.Equal(StateOf(whole), StateOf(market)));
        Assert.NotEqual(StateOf(whole), StateOf(other));
    }

    [Fact]
    public void AMarketOrderWalksTheBook()
    {
        Market market = Start();
        (BookLevel first, BookLevel second, BookLevel third) = (market.Ask, market.Level(Side.Sell, 2), market.Level(Side.Sell, 3));
        int order = market.SubmitMarket(Side.Buy, first.Size + second.Size + 30);

        Assert.Equal(
            [(first.Price, first.Size), (second.Price, second.Size), (third.Price, 30)],
            market.Fills.Select(fill => (fill.Price, fill.Size))
        );
        Assert.Equal((third.Price, third.Size - 30), (market.Ask.Price, market.Ask.Size));
        Assert.Equal((OrderStatus.Filled, first.Size + second.Size + 30), (market.Order(order).Status, market.Inventory));
        Assert.Equal(-market.Fills.Sum(fill => fill.Price * (decimal)fill.Size), market.Cash);
        Assert.Equal("T+", OrderKind.Names[market.Flow.Book.Trend.Kind]);
    }

    [Fact]
    public void ARestingOrderWaitsItsTurnAndFillsInParts()
    {
        Market start = Start();
        (BookLevel bid, int order) = (start.Bid, start.SubmitLimit(Side.Buy, start.Bid.Price, 2000));
        Market Run(int seed)
        {
            Market path = start.Copy(seed);
            for (double ahead = bid.Size; path.Fills.Count < 2 && path.Step(RandomMarket.Split + 120m);)
            {
                Assert.InRange(path.QueueAhead(order).Value.Size, 0, path.Fills.Count > 0 ? 0 : ahead);
                ahead = path.QueueAhead(order).Value.Size;
            }

            return path;
        }

        Market market = Enumerable.Range(1, 20).Select(Run).First(path => path.Fills.Count == 2);
        Assert.Equal(bid, start.QueueAhead(order));
        Assert.All(market.Fills, fill => Assert.Equal((order, bid.Price, true), (fill.Order, fill.Price, fill.IsPassive)));
        Assert.Equal(
            (2, OrderStatus.Resting, market.Inventory), (market.Fills.Count, market.Order(order).Status, market.Order(order).Filled)
        );
        market.Cancel(order);
        Assert.Equal((OrderStatus.Cancelled, null), (market.Order(order).Status, market.QueueAhead(order)));
    }

    [Fact]
    public void OrdersAndReportsTakeTheirLatencies()
    {
        Market market = Start();
        (market.OrderLatency, market.ReportLatency) = (0.002m, 0.003m);
        int order = market.SubmitMarket(Side.Sell, 1);
        market.Advance(0.004999m, Check.Token);
        Assert.Equal((OrderStatus.Sent, 0, true), (market.Order(order).Status, market.Inventory, market.Volume >= 1));

        market.Advance(0.000001m, Check.Token);
        Assert.Equal((RandomMarket.Split + 0.002m, -1), (market.Fills.Single().Time, market.Inventory));
    }

    [Fact]
    public void AnOrderCancelsTheAgentsOwnThatItWouldHit()
    {
        Market market = Start();
        (BookLevel ask, int resting) = (market.Ask, market.SubmitLimit(Side.Sell, market.Ask.Price, 100));
        int buying = market.SubmitLimit(Side.Buy, ask.Price, ask.Size + 50);

        Assert.Equal((OrderStatus.Cancelled, ask.Size), (market.Order(resting).Status, market.Inventory));
        Assert.Equal((OrderStatus.Resting, new BookLevel(ask.Price, 50, 1)), (market.Order(buying).Status, market.Bid));
    }

    [Fact]
    public void ASmallTradeEntersTheHistoryInProportionToItsSize()
    {
        Market start = Start();
        bool Enters(int seed, double size)
        {
            Market market = start.Copy(seed);
            market.SubmitLimit(Side.Buy, market.Bid.Price, 1);
            market.Flow.Exchange.Add(onBid: false, market.Flow.Book.Ask.Price, 1000);
            market.SubmitMarket(Side.Buy, size);
            return OrderKind.IsTrade(market.Flow.Book.Trend.Kind);
        }

        Assert.Equal(30 / day.Deep.Book.Observed.MeanTrade, Enumerable.Range(0, 1000).Count(seed => Enters(seed, 30)) / 1000.0, 0.04);
        Assert.All(Enumerable.Range(0, 20), seed => Assert.True(Enters(seed, 200)));
    }

    [Fact]
    public void ASaleBeyondTheWholeBookStopsAtAPriceOfZero()
    {
        var market = new Market(day.Shallow, cancellationToken: Check.Token);
        int order = market.SubmitMarket(Side.Sell, 1e12);

        Assert.Equal(OrderStatus.Cancelled, market.Order(order).Status);
        Assert.InRange(market.Fills[^1].Price, 0.01m, 1);
    }

    [Fact]
    public void ImpossibleOrdersAreRefused()
    {
        Market market = Start();

        Assert.All([0, -1, 0.5, double.NaN], size => Assert.Throws<ArgumentException>(() => market.SubmitMarket(Side.Buy, size)));
        Assert.Throws<ArgumentException>(() => market.SubmitLimit(Side.Buy, 49.995m, 100));
        Assert.Throws<ArgumentOutOfRangeException>(() => market.Cancel(1));
        Assert.Throws<ArgumentOutOfRangeException>(() => market.Level(Side.Buy, 6));
        Assert.Throws<ArgumentOutOfRangeException>(() => market.AdvanceTo(market.Time - 1, Check.Token));
    }

    private static (BookLevel, BookLevel, double, double, decimal) StateOf(Market market) =>
        (market.Bid, market.Ask, market.Volume, market.Inventory, market.Cash);

    private Market Start() => new(day.Deep, new MarketOptions { History = day.Episode, From = RandomMarket.Split }, Check.Token);
}
