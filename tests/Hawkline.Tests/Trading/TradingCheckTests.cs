using Hawkline.Books;
using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Simulation.Orders;
using Hawkline.Tests.Support;
using Hawkline.Text;

namespace Hawkline.Tests.Trading;

/// <summary>Quick versions of the checks of bench/trading.py.</summary>
[Collection(nameof(OnTradingDay))]
public sealed class TradingCheckTests(TradingDay day)
{
    private const long Horizon = 10 * Stamp.Second;

    [Fact]
    public void ARealOrdersPlaceIsFollowedAfterItIsCancelled()
    {
        using var scratch = new Scratch();
        string messages = scratch.Lobster(
            "34200.5,1,1,100,1000000,1 | 1000200,100,1000000,100",
            "34201,1,2,50,1000000,1 | 1000200,100,1000000,150",
            "34202,1,3,70,1000000,1 | 1000200,100,1000000,220",
            "34203,3,2,50,1000000,1 | 1000200,100,1000000,170",
            "34204,4,1,100,1000000,1 | 1000200,100,1000000,70",
            "34205,4,3,10,1000000,1 | 1000200,100,1000000,60",
            "34206,1,4,20,1000100,-1 | 1000100,20,1000000,60",
            "34250,4,4,5,1000100,-1 | 1000100,15,1000000,60"
        );
        EventSeries episode =
            EventReader.Read(messages, new ReadOptions { Settings = day.Model.Data }, cancellationToken: Check.Token).Episodes[0];

        List<RealOrder> orders = FillCheck.Follow(new MarketPlan(day.Model), episode, 34_201 * Stamp.Second, Horizon);

        Assert.Equal(
            [(50, false, 4 * Stamp.Second, 2 * Stamp.Second), (70, false, 3 * Stamp.Second, null), (20, true, null, null)],
            orders.Select(order => (order.Order.Size, order.IsInside, order.Reached, order.Cancelled))
        );
    }

    [Fact]
    public void OnTheDemosDayFillsAreCalibratedAndRoundTripsLose() => CheckMarket(day.Model, day.Episodes[0], fillFactor: 1.25);

    /// <summary>The market is not the same after the fitting window, so a chance of a fill may be off by more.</summary>
    [Theory]
    [InlineData("lobster/amzn-day", "14:00")]
    [InlineData("databento/esh4-glbx-mdp3-20231225.mbo.dbn.zst", "23:40")]
    public void OnRealDataToo(string name, string split)
    {
        string data = Places.RealData(name);
        using var scratch = new Scratch();
        Run.Json("fit", data, "--model", "market", "--to", split, "--out", scratch["market.json"]);
        HawkesModel model = HawkesModel.Load(scratch["market.json"]);

        CheckMarket(
            model, EventReader.Read(data, new() { Settings = model.Data }, cancellationToken: Check.Token).Episodes[0], fillFactor: 1.5
        );
    }

    private static void CheckMarket(HawkesModel model, EventSeries episode, double fillFactor)
    {
        (var plan, long split) = (new MarketPlan(model), OrderTape.Nanoseconds(model.Fit.Window.To));
        List<RealOrder> all = FillCheck.Follow(plan, episode, split, Horizon);
        RealOrder[] orders = [.. all.Where((_, at) => at % (all.Count / 400) == 0)];
        double[] chances =
        [
            .. FillCheck.Predict(plan, episode, orders, Horizon, paths: 6).Select(lags => lags.Average(lag => lag is null ? 0 : 1)),
        ];
        double Chance(bool filled) => chances.Where((_, at) => orders[at].Reached is not null == filled).Average();

        Assert.InRange(chances.Average() / all.Average(order => order.Reached is null ? 0 : 1), 1 / fillFactor, fillFactor);
        Assert.True(Chance(filled: true) > Chance(filled: false));

        (var real, double queue) = (new RealMarket(plan, episode), Math.Round(plan.Book.Observed.Queue) * (double)plan.Book.View.Lot);
        real.AdvanceTo(split, Check.Token);
        RoundTrip[] trips =
        [
            new(queue, 1, 1, 0.001m), new(queue, 5, 5, 0.1m), new(queue, 5, 5, 2), new(5 * queue, 1, 5, 1), new(5 * queue, 5, 5, 2),
        ];
        Assert.All(trips, trip =>
        {
            Estimate loss = new Draws(
                Enumerable.Range(0, 60).Select(path => trip.Loss(new Market(real.Branch(1, path)), path % 2 == 0 ? Side.Buy : Side.Sell))
            ).Mean;
            Assert.True(loss.Value > 2 * loss.StandardError, $"{trip} loses {loss}.");
        });
    }
}
