using System.Text.Json.Nodes;
using Hawkline.Books;
using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Estimation.Book;
using Hawkline.Events;
using Hawkline.Forecasting;
using Hawkline.Models;
using Hawkline.Models.Book;
using Hawkline.Models.History;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Simulation.Orders;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Markets;

[Collection(nameof(RandomMarket))]
public sealed class MarketModelTests(RandomMarket day)
{
    private const long Second = 1_000_000_000,
        Split = RandomMarket.Split * Second;

    private SimulationOptions FiveMinutes => new() { History = day.Episode, From = RandomMarket.Split, To = RandomMarket.Split + 300 };

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void AReplayShowsTheInputsBook(int levels)
    {
        BookReplay replay = OrderSeries.Replay(day.Episode, new BookView(0.01m, 1, levels, AllOrders: false));
        int compared = 0;
        while (replay.NextTime is < long.MaxValue and long time)
        {
            replay.Step();
            if (day.Books.TryGetValue(time, out PriceLevel[] book))
            {
                Assert.Equal(book[..(2 * levels)], RandomMarket.Top(replay.Book.Orders, levels));
                compared++;
            }
        }

        Assert.InRange(compared, day.Books.Count - 1, day.Books.Count);
    }

    [Fact]
    public void QuotesAloneGiveTheSameEventsAndBestLevels()
    {
        var view = new BookView(0.01m, 1, Levels: 1, AllOrders: false);
        (EventSeries orders, EventSeries quotes) = (
            OrderSeries.Of(day.Episode, view),
            OrderSeries.Of(RandomMarket.Read(day.Input, "mid"), view)
        );

        Assert.Equal(orders.Codes, quotes.Codes);
        Assert.All(
            ["spread_unsigned", "size_unsigned", "bid_queue", "ask_queue"], name => Assert.Equal(Values(orders, name), Values(quotes, name))
        );
    }

    [Fact]
    public void TheFitCountsTheReadersEventsAndIsScoredAsAnyModel()
    {
        EventSeries window = day.Episode.WithWindow(RandomMarket.Open + 1, RandomMarket.Split);
        HawkesModel saved = HawkesModel.FromJson(day.Deep.ToJson());

        Assert.Equal(
            Episodes.Counts([window], window.Types).Select(count => (double)count), saved.Book.Observed.Counts[..OrderKind.AtBest]
        );
        Assert.Equal(day.Deep.Fit.LogLikelihood, Scorer.Score(saved, [window], cancellationToken: Check.Token).LogLikelihood, 1e-6);
        Assert.Equal(day.Deep.ToJson(), saved.ToJson());
        Assert.Equal(2, (int)JsonNode.Parse(day.Shallow.ToJson())["version"]);
        Assert.Equal(
            Simulator.Simulate(day.Deep, FiveMinutes, Check.Token).Times, Simulator.Simulate(saved, FiveMinutes, Check.Token).Times
        );
    }

    [Fact]
    public void ALongRunKeepsTheRatesAndTheSpreadAndAllocatesNothing()
    {
        (var flow, BookTotals real) = (OrderFlow.WarmedUp(new MarketPlan(day.Deep), time: 0, seed: 3), day.Deep.Book.Observed);
        var tallies = new BookTallies(flow.Book.View);
        tallies.Resume(0, flow.Book);
        flow.Exchange.Listener = tallies;
        (long narrowest, long before) = (long.MaxValue, GC.GetAllocatedBytesForCurrentThread());
        while (flow.Step(20_000 * Second))
        {
            narrowest = Math.Min(narrowest, flow.Book.Spread);
        }

        // The tables may still grow once or twice, where a byte for each event would be over 100,000.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 60_000);
        BookTotals run = tallies.Totals;
        Assert.Equal(1, narrowest);
        Assert.InRange(run.Spread / real.Spread, 0.85, 1.15);
        Assert.All(
            run.Counts.Zip(real.Counts), counts => Assert.InRange(counts.First / run.Seconds / (counts.Second / real.Seconds), 0.75, 1.25)
        );
    }

    [Fact]
    public void TheClocksAgreeWithPlainIntegrals()
    {
        (var flow, var random) = (OrderFlow.WarmedUp(new MarketPlan(day.Deep), time: 0, seed: 1), new RandomStream(2));
        for (int trial = 0; trial < 50 && flow.Step(long.MaxValue); trial++)
        {
            EventClocks clocks = default;
            for (int kind = 0; kind < OrderKind.Count; kind++)
            {
                (clocks.Left[kind], clocks.Weights[kind]) = ((float)random.NextExponential(), (float)flow.Plan.Baselines[kind]);
            }

            EventClocks start = clocks;
            double[] waits =
                [.. Enumerable.Range(0, OrderKind.Count).Select(kind => Wait(flow.History, kind, start.Left[kind] / start.Weights[kind]))];

            Assert.Equal(-1, clocks.Run(flow.History, waits.Min() / 2));
            Assert.Equal(Array.IndexOf(waits, waits.Min()), clocks.Run(flow.History, double.PositiveInfinity));
            Assert.Equal(1, clocks.Lag / waits.Min(), 1e-4);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ThePairReadsBackToTheEventsOfTheTable(bool deep)
    {
        using var files = new Scratch();
        HawkesModel model = deep ? day.Deep : day.Shallow;
        var written = SimulatedTable.WriteLobster(files["pair"], files["path.csv"], model, FiveMinutes, cancellationToken: Check.Token);
        (EventSeries pair, EventSeries table) = (RandomMarket.Read(files["pair"]), RandomMarket.Read(files["path.csv"]));
        EventSeries path = Simulator.Simulate(model, FiveMinutes, Check.Token);

        Assert.True(written.Counts.Sum() > 200);
        Assert.Equal(EventsOf(table), EventsOf(pair));
        Assert.Equal(EventsOf(path), EventsOf(pair));

        // Its orders keep their ids when it is the history of another path.
        var again = new Market(model, new MarketOptions { History = pair }, Check.Token);
        HashSet<ulong> ids = [.. again.Flow.Book.Orders.Queue(onBid: true, again.Flow.Book.Bid.Price).Select(order => order.Id)];
        Assert.DoesNotContain(ids, id => OrderIds.IsSimulated(id) && id > again.Flow.Book.LastSimulatedId);
    }

    [Fact]
    public void AForecastHasTheMovesOfItsPathsWhateverTheThreads()
    {
        var real = new RealMarket(new MarketPlan(day.Deep), day.Episode);
        real.AdvanceTo(Split, Check.Token);
        double Move(int path)
        {
            OrderFlow flow = real.Branch(seed: 1, path);
            long mid = flow.Book.TwiceMid;
            while (flow.Step(Split + (30 * Second))) { }

            return (flow.Book.TwiceMid - mid) / 2.0;
        }

        Assert.All([1, 2], threads =>
        {
            var options = new ForecastOptions { From = RandomMarket.Split, Horizon = 30, Paths = 40, Threads = threads };
            Forecast forecast = Forecast.Of(day.Deep, [day.Episode], options, cancellationToken: Check.Token);
            Assert.Equal(Enumerable.Range(0, 40).Average(Move), forecast.Price.Mean.Value, 1e-9);
        });
    }

    [Fact]
    public void ATreeFindsTheInputThatMattersAndNoOther()
    {
        (var examples, var context, var random) = (new MarkExamples(), new MarkContext(), new RandomStream(1));
        for (int row = 0; row < 9000; row++)
        {
            // Every third value is of one class, which a sample at even steps would miss.
            int distance = row % 3;
            examples.Add(context.About(distance, size: random.NextDouble()), distance > 0 ? 100 : random.Next(4) == 0 ? 7 : 5);
        }

        MarkTree tree = TreeGrower.Grow(examples, MarkContext.Names.Length);
        double Share(int distance, double value, double most = 1000) =>
            Enumerable
                .Range(0, 1000)
                .Count(at => tree.Draw(context.About(distance, size: at % 7 / 7.0).Values, at / 1e3, 0, most, -1) == value) / 1e3;

        Assert.Equal((1, 1, 1), (Share(2, 100), Share(0, 5, most: 6), Share(1, -1, most: 99)));
        Assert.Equal(0.25, Share(0, 7), 0.025);
    }

    [Theory]
    [InlineData("\"levels\": 1", "\"levels\": 0", "book.levels")]
    [InlineData("\"lot\": 1", "\"lot\": 0", "book.lot")]
    [InlineData("\"rateFactors\": [", "\"rateFactors\": [1, ", "book.rateFactors")]
    [InlineData("\"splits\": [", "\"splits\": [[0, 1, 0, 0], ", "this is no tree")]
    [InlineData("\"start\": [", "\"start\": [[1, 99999, 1], ", "every bid below every ask")]
    public void ADamagedBookIsRefused(string old, string damaged, string part) =>
        Check.Mentions(
            Assert.Throws<InputException>(() => HawkesModel.FromJson(day.Shallow.ToJson().Replace(old, damaged,
                StringComparison.Ordinal))).Message,
            part
        );

    [Fact]
    public void WhatCannotBeAMarketIsRefused()
    {
        static void Refused(string part, Func<object> call) => Check.Mentions(Assert.Throws<InputException>(call).Message, part);
        var spec = ModelSpec.Parse("market");

        Refused("has no order book", () => Estimator.Fit(spec, [EventSeries.Create([1, 2, 3])]));
        Refused("Give a longer window", () => Estimator.Fit(spec, [day.Episode.WithWindow(to: RandomMarket.Open + 5)]));
        Refused("does not apply", () => Estimator.Fit(spec, [day.Episode], new FitOptions { Bootstrap = 20 }));
        Refused("only levels=N", () => ModelSpec.Parse("market kernel=exp"));
        Refused("1 level of its book", () => new Market(day.Deep, new MarketOptions { History = RandomMarket.Read(day.Input, "level1") }));
        Refused("no book with a bid below an ask", () => new Market(day.Deep, new MarketOptions { History = day.Episode, From = 100 }));
        Refused("The model has no order book", () => new Market(Hawkline.Data.Demo.DemoDay.Truth));
    }

    [Theory]
    [InlineData("lobster/aapl-hour-10-levels", 10)]
    [InlineData("databento/esh4-glbx-mdp3-20231225.mbo.dbn.zst", 10)]
    [InlineData("lobster/amzn-day", 1)]
    public void AReplayOfRealDataHasTheReadersKindsAndQuotes(string input, int levels)
    {
        EventSeries episode = RandomMarket.Read(Places.RealData(input));
        var tape = OrderTape.Of(episode);
        var replay = new BookReplay(episode, tape, new BookView(tape.Tick, tape.Lot, levels, AllOrders: false));
        List<(double, string, double, double)> rows = [];
        while (replay.NextTime < long.MaxValue)
        {
            if (replay.Step() && replay.Book is { Trend.Kind: >= 0 and < OrderKind.AtBest } book)
            {
                rows.Add((book.Trend.Time / 1e9, OrderKind.Names[book.Trend.Kind], book.Spread, book.Bid.Size));
            }
        }

        Assert.Equal(EventsOf(episode).Select(row => (row.Time / 1e9, row.Type, row.Spread, row.BidSize)), rows);
    }

    private static double[] Values(EventSeries series, string name) =>
        [.. Enumerable.Range(0, series.Rows).Select(series.GetColumn(name).NumberAt)];

    private static IEnumerable<(long Time, string Type, double Mid, double Spread, double BidSize)> EventsOf(EventSeries series)
    {
        (double[] mids, double[] spreads, double[] sizes) = (Values(series, "mid"), Values(series, "spread"), Values(series, "bid_size"));
        return Enumerable
            .Range(0, series.Rows)
            .Where(row => series.TypeAt(row) is not null)
            .Select(
                row => (
                    OrderTape.Nanoseconds(series.Origin) + (long)Math.Round(series.Times[row] * Second),
                    series.TypeAt(row),
                    mids[row],
                    spreads[row],
                    sizes[row]
                )
            );
    }

    /// <summary>The lag at which a kind's factor has this integral.</summary>
    private static double Wait(HistoryState history, int kind, double integral)
    {
        double[] factors = new double[OrderKind.Count];
        for ((int bin, double lag) = (0, 0); ; lag = history.Network.EndOf(bin++))
        {
            history.Factors(bin, factors);
            if (lag + (integral / factors[kind]) <= history.Network.EndOf(bin))
            {
                return lag + (integral / factors[kind]);
            }

            integral -= factors[kind] * (history.Network.EndOf(bin) - lag);
        }
    }
}
