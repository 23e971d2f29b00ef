using Hawkline.Numerics;
using Hawkline.Reports;
using Hawkline.Simulation;
using Hawkline.Simulation.Orders;
using Hawkline.Tests.Support;
using Hawkline.Trading;

namespace Hawkline.Tests.Trading;

[Collection(nameof(OnTradingDay))]
public sealed class TradingCostTests(TradingDay day)
{
    private static TradingOptions Order => TradingDay.Order;

    /// <summary>The same orders through the public market, with the accounts done fill by fill.</summary>
    [Theory]
    [InlineData(Side.Buy, 0)]
    [InlineData(Side.Sell, 250)]
    public void TheFiguresAreThoseOfTradingByHand(Side side, int milliseconds)
    {
        (Market first, decimal latency, int sign) = (day.Start(), milliseconds / 1000m, side == Side.Buy ? 1 : -1);
        ScheduledOrder[] orders = [new(0, 600, (side == Side.Buy ? first.Bid : first.Ask).Price), new(4, 300), new(20, 100)];
        TradingCost cost = day.Cost(Order with { Side = side, Latency = latency, Schedule = Schedule.Of(orders) });

        var real = new RealMarket(new MarketPlan(day.Model), day.Episodes[0]);
        real.AdvanceTo(RealMarket.Moment(TradingDay.Split), Check.Token);
        List<(double Shortfall, double Filled, double Impact)> paths = [];
        for (int path = 0; path < cost.Paths; path++)
        {
            var with = new Market(real.Branch(seed: 1, path)) { OrderLatency = latency };
            Market without = with.Copy();
            foreach (ScheduledOrder order in orders)
            {
                with.AdvanceTo(first.Time + order.Time, Check.Token);
                _ = order.Price is { } price ? with.SubmitLimit(side, price, order.Size) : with.SubmitMarket(side, order.Size);
            }

            with.Cancel(1);
            with.Advance(latency, Check.Token);
            double filled = with.Fills.Sum(fill => fill.Size),
                paid = with.Fills.Sum(fill => (double)fill.Price * fill.Size) + ((1000 - filled) * (double)with.Mid);
            with.Advance(10, Check.Token);
            without.AdvanceTo(with.Time, Check.Token);
            paths.Add(
                (
                    sign * ((paid / 1000) - (double)first.Mid) / (double)first.Tick,
                    filled,
                    (double)(sign * (with.Mid - without.Mid) / first.Tick)
                )
            );
        }

        Check.AllClose(paths.Select(path => path.Shortfall).Order(), cost.Shortfall.Sorted, 1e-9);
        Check.Close(paths.Average(path => path.Filled / 1000), cost.FilledShare.Value, 1e-12);
        Check.Close(paths.Average(path => path.Filled == 1000 ? 1 : 0), cost.FillProbability.Value, 1e-12);
        Assert.InRange(cost.FillProbability.Value, 0.01, 0.99);
        Assert.Equal(30 + latency, cost.Impact[^1].Lag);
        Check.Close(paths.Average(path => path.Impact), cost.Impact[^1].Mean.Value, 1e-12);
    }

    [Theory]
    [InlineData(Side.Buy)]
    [InlineData(Side.Sell)]
    public void OneShareAtOnceCostsHalfTheSpread(Side side)
    {
        Market start = day.Start();
        TradingCost cost = day.Cost(Order with { Side = side, Quantity = start.Lot });

        Assert.All(
            cost.Shortfall.Sorted, ticks => Check.Close((double)((start.Ask.Price - start.Bid.Price) / start.Tick / 2), ticks, 1e-9)
        );
        Assert.Equal((1, 0), (cost.FillProbability.Value, cost.FillTime.Mean.Value));
    }

    [Fact]
    public void AnOrderThatNobodySeesHasNoImpactAndItsSharesCountAtTheFinalMid()
    {
        TradingCost cost = day.Cost(Order with { Schedule = Schedule.Limit(day.Start().Bid.Price - 5) });

        Assert.Equal((0, null, null), (cost.FilledShare.Value, cost.FilledShortfall, cost.FirstFillTime));
        Check.Close(cost.AtEnd.Drift.Value + cost.AtEnd.Mean.Value, cost.Shortfall.Mean.Value, 1e-12);
        Assert.InRange(Math.Abs(cost.AtEnd.Mean.Value), 0, 3 * cost.AtEnd.Mean.StandardError);
        Check.Mentions(string.Concat(cost.Warnings), "beyond the book");
    }

    [Fact]
    public void ATwapSplitsTheQuantityEvenlyInSizeAndTime()
    {
        ChildOrder[] children = ParentOrder.Of(Order with { Quantity = 1001, Schedule = Schedule.Twap(4) }, day.Start()).Children;

        Assert.Equal([0, 5_000_000_000, 10_000_000_000, 15_000_000_000], children.Select(child => child.Lag));
        Assert.Equal(1001, children.Sum(child => child.Lots));
        Assert.All(children, child => Assert.InRange(child.Lots, 250, 251));
    }

    [Fact]
    public void AShareOfVolumeTradesThatShareOfAllThatTrades()
    {
        Market market = day.Start();
        ParentOrder order = ParentOrder.Of(Order with { Quantity = 50_000, Duration = 120, Schedule = Schedule.Pov(0.2) }, market);
        TradedPath path = Trader.Work(market, order, [order.End], Check.Token);

        Assert.InRange(path.FilledShare, 1e-3, 0.99);
        Assert.InRange(market.Inventory, (0.2 * market.Volume) - 1, 0.2 * market.Volume);
    }

    [Fact]
    public void CostAndImpactGrowWithSize()
    {
        TradingCost cost = day.Cost(Order with { Quantity = 4000, Paths = 100 });

        Assert.Equal([1000, 2000, 4000, 8000, 16_000], cost.BySize.Select(point => point.Quantity));
        Assert.Equal([5, 10, 20, 40], cost.ByDuration.Select(point => point.Duration));
        Assert.Equal(cost.BySize, cost.BySize.OrderBy(point => point.Shortfall.Mean.Value));
        Assert.Equal(cost.BySize, cost.BySize.OrderBy(point => point.Impact.Value));
        Assert.InRange(cost.ImpactExponent.Value.Value, 0.2, 1.5);
    }

    [Fact]
    public void TheExponentAndTheDecayAreRecoveredWithHonestErrors()
    {
        var random = new RandomStream(1);
        double[] Noise() => [.. Enumerable.Range(0, 200).Select(_ => 4 * (random.NextDouble() - 0.5))];
        (Estimate Exponent, Estimate Left) Trial(int _)
        {
            double[] shared = Noise();
            double[] Impacts(double mean) => [.. shared.Zip(Noise(), (common, own) => mean + common + own)];
            return (
                ImpactLaws.Exponent(((double[])[1, 2, 4, 8]).Select(size => (size, Impacts(2 * Math.Sqrt(size))))).Value,
                ImpactLaws.ShareLeft(Impacts(3), Impacts(2)).Value
            );
        }

        (Estimate Exponent, Estimate Left)[] trials = [.. Enumerable.Range(0, 300).Select(Trial)];
        Assert.InRange(trials.Average(trial => Math.Pow((trial.Exponent.Value - 0.5) / trial.Exponent.StandardError, 2)), 0.75, 1.3);
        Assert.InRange(trials.Average(trial => Math.Pow((trial.Left.Value - (2.0 / 3)) / trial.Left.StandardError, 2)), 0.75, 1.3);
        Assert.Null(ImpactLaws.ShareLeft(Noise(), Noise()));
    }

    [Fact]
    public void TheResultDependsOnTheSeedAndNotOnThreads()
    {
        string Json(int threads, long seed) => day.Cost(Order with { Threads = threads, Seed = seed }).Summary().ToJson();

        Assert.Equal(Json(1, 1), Json(4, 1));
        Assert.NotEqual(day.Cost(Order).Shortfall.Mean, day.Cost(Order with { Seed = 2 }).Shortfall.Mean);
    }

    [Fact]
    public void ItReportsProgressAndStopsWhenAsked()
    {
        using var stop = new CancellationTokenSource();
        List<double> done = [];
        TradingCost.Of(day.Model, day.Episodes, Order, new Told(done.Add), stop.Token);

        Assert.Equal(1, done[^1]);
        Assert.Throws<OperationCanceledException>(
            () => TradingCost.Of(day.Model, day.Episodes, Order, new Told(_ => stop.Cancel()), stop.Token)
        );
    }

    private sealed class Told(Action<double> report) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => report(value.Fraction);
    }
}
