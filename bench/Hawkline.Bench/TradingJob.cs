using System.Globalization;
using System.Text.Json;
using Hawkline.Books;
using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Book;
using Hawkline.Simulation;
using Hawkline.Simulation.Orders;
using Hawkline.Tests.Trading;
using Hawkline.Text;

namespace Hawkline.Bench;

/// <summary>
/// Real orders' fills beside simulated ones, and round trips, after a market model's fitting window, for bench/trading.py.
/// </summary>
internal sealed class TradingJob : IJob
{
    private const long Horizon = 60 * Stamp.Second;

    private const int PathsForAnOrder = 20;

    public string Name => "trading";

    public int Run(string[] args)
    {
        if (
            args is not [string modelPath, string input, string ordersText, string tripsText]
            || !int.TryParse(ordersText, CultureInfo.InvariantCulture, out int orders)
            || !int.TryParse(tripsText, CultureInfo.InvariantCulture, out int trips)
        )
        {
            Console.Error.WriteLine("Usage: Hawkline.Bench trading MODEL INPUT ORDERS TRIPS");
            return 2;
        }

        HawkesModel model = HawkesModel.Load(modelPath);
        EventSeries episode = EventReader.Read(input, new ReadOptions { Settings = model.Data }).Episodes[0];
        (var plan, long split) = (new MarketPlan(model), OrderTape.Nanoseconds(model.Fit!.Window.To));
        Console.Write(
            JsonWriting.Document(json =>
            {
                WriteOrders(json, plan, episode, split, orders);
                WriteTrips(json, plan, episode, split, trips);
            })
        );
        return 0;
    }

    /// <summary>Evenly spaced among all the orders at or inside the best quotes. Times are seconds, and null beyond the horizon.</summary>
    private static void WriteOrders(Utf8JsonWriter json, MarketPlan plan, EventSeries episode, long split, int count)
    {
        static double Seconds(long? nanoseconds) => nanoseconds / 1e9 ?? double.NaN;
        List<RealOrder> all = FillCheck.Follow(plan, episode, split, Horizon);
        count = Math.Min(count, all.Count);
        RealOrder[] orders = [.. Enumerable.Range(0, count).Select(at => all[(int)((long)at * all.Count / count)])];
        json.WriteObjects("orders", orders.Zip(FillCheck.Predict(plan, episode, orders, Horizon, PathsForAnOrder)), each =>
        {
            json.WriteNumber("time", Seconds(each.First.Time));
            json.WriteBoolean("inside", each.First.IsInside);
            json.WriteNumberOrNull("reached", Seconds(each.First.Reached));
            json.WriteNumberOrNull("cancelled", Seconds(each.First.Cancelled));
            json.WriteList("simulated", each.Second.Select(Seconds));
        });
    }

    /// <summary>Each is tried from evenly spaced real books, once buying first and once selling first, so that a drift cancels.</summary>
    private static void WriteTrips(Utf8JsonWriter json, MarketPlan plan, EventSeries episode, long split, int starts)
    {
        (BookTotals seen, var real) = (plan.Book.Observed, new RealMarket(plan, episode));
        (decimal fast, decimal slow) = (Math.Round((decimal)(2 / seen.Rate), 3), Math.Round((decimal)(30 / seen.Rate), 3));
        (string Name, int In, int Out, decimal Interval, int Pushes)[] ways =
        [
            ("at once", 1, 1, 0.001m, 0),
            ("fast", 10, 10, fast, 0),
            ("slow", 10, 10, slow, 0),
            ("in slowly, out at once", 10, 1, slow, 0),
            ("in at once, out slowly", 1, 10, slow, 0),
            ("pushed", 1, 1, slow, 20),
        ];
        (string Name, RoundTrip Trip, List<double> Losses)[] trips =
        [
            .. from way in ways
            from queues in (double[])[0.5, 2, 10]
            let size = Math.Max(10, Math.Round(queues * seen.Queue)) * (double)plan.Book.View.Lot
            select (way.Name, new RoundTrip(size, way.In, way.Out, way.Interval, way.Pushes), new List<double>()),
        ];
        for (int start = 0; start < starts; start++)
        {
            real.AdvanceTo(split + ((OrderTape.Nanoseconds(episode.Window.To) - split) / starts * start));
            foreach ((_, RoundTrip trip, List<double> losses) in trips)
            {
                losses.Add(Enum.GetValues<Side>().Average(side => trip.Loss(new Market(real.Branch(start)), side)));
            }
        }

        json.WriteObjects("trips", trips, each =>
        {
            json.WriteString("name", each.Name);
            json.WriteNumber("size", each.Trip.Size);
            json.WriteList("losses", each.Losses);
        });
    }
}
