using System.Globalization;
using System.Text.Json;
using Hawkline.Books;
using Hawkline.Data;
using Hawkline.Estimation.Book;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Simulation.Orders;
using Hawkline.Text;

namespace Hawkline.Bench;

/// <summary>
/// A market model's long runs and its speed, and its short paths beside the real ones after its fitting window, for bench/market.py.
/// </summary>
internal sealed class MarketJob : IJob
{
    private const long Second = 1_000_000_000;

    public string Name => "market";

    public int Run(string[] args)
    {
        if (
            args is not [string modelPath, string input, string runsText, string pathsText]
            || !int.TryParse(runsText, CultureInfo.InvariantCulture, out int runs)
            || !int.TryParse(pathsText, CultureInfo.InvariantCulture, out int paths)
        )
        {
            Console.Error.WriteLine("Usage: Hawkline.Bench market MODEL INPUT RUNS PATHS");
            return 2;
        }

        HawkesModel model = HawkesModel.Load(modelPath);
        EventSeries episode = EventReader.Read(input, new ReadOptions { Settings = model.Data }).Episodes[0];
        (var plan, long split) = (new MarketPlan(model), OrderTape.Nanoseconds(model.Fit!.Window.To));
        Console.Write(
            JsonWriting.Document(json =>
            {
                json.WriteList("types", model.Types);
                json.WriteObject("observed", () => plan.Book.Observed.Write(json));
                WriteRuns(json, plan, episode, split, runs);
                if (paths > 0)
                {
                    WritePaths(json, plan, episode, split, paths);
                }
            })
        );
        return 0;
    }

    /// <summary>Runs as long as the whole sample, from the real book at the end of the fitting window.</summary>
    private static void WriteRuns(Utf8JsonWriter json, MarketPlan plan, EventSeries episode, long split, int runs)
    {
        var real = new RealMarket(plan, episode);
        real.AdvanceTo(split);
        long end = split + OrderTape.Nanoseconds(episode.Window.To - episode.Window.From);
        json.WriteObjects("runs", Enumerable.Range(1, runs), seed =>
        {
            (OrderFlow flow, var watch) = (real.Branch(seed), new Watch(new BookTallies(plan.Book.View), split));
            watch.Tallies.Resume(split, flow.Book);
            flow.Exchange.Listener = watch;
            (TimeSpan before, long bytes, long mid) = (
                Environment.CpuUsage.TotalTime,
                GC.GetAllocatedBytesForCurrentThread(),
                flow.Book.TwiceMid
            );
            while (watch.Messages < 20 * plan.Book.Observed.Rate * (end - split) / Second && flow.Step(end)) { }

            (bytes, double seconds) = (
                GC.GetAllocatedBytesForCurrentThread() - bytes,
                (Environment.CpuUsage.TotalTime - before).TotalSeconds
            );
            watch.Tallies.Pause(flow.Time);
            watch.Tallies.Totals.Write(json);
            json.WriteNumber("cpu", seconds);
            json.WriteNumber("allocatedBytes", bytes);
            json.WriteNumber("messages", watch.Messages);
            json.WriteNumber("widestSpread", watch.WidestSpread);
            json.WriteNumber("crossed", watch.Crossed);
            json.WriteNumber("longestWait", Math.Max(watch.LongestWait, flow.Time - flow.Book.Trend.Time) / 1e9);
            json.WriteNumber("move", (flow.Book.TwiceMid - mid) / 2.0);
        });
    }

    /// <summary>From the real book every 20 seconds: the mid's move after 10 and 60 seconds, and a second after each trade.</summary>
    private static void WritePaths(Utf8JsonWriter json, MarketPlan plan, EventSeries episode, long split, int paths)
    {
        (var real, var truth, var responses) = (new RealMarket(plan, episode), new Mids(), new List<double>());
        real.AdvanceTo(split);
        truth.Start(split, real.Replay.Book);
        real.Replay.Listener = truth;
        (long end, List<(long Time, double[][] Moves)> starts) = (OrderTape.Nanoseconds(episode.Window.To), []);
        for (long time = split; time + (60 * Second) <= end; time += 20 * Second)
        {
            real.AdvanceTo(time);
            double[][] moves = [new double[paths], new double[paths]];
            for (int path = 0; path < paths; path++)
            {
                (OrderFlow flow, var mids) = (real.Branch(starts.Count, path), new Mids());
                mids.Start(time, flow.Book);
                flow.Exchange.Listener = mids;
                while (flow.Step(time + (60 * Second))) { }

                (moves[0][path], moves[1][path]) = (mids.Move(time, 10), mids.Move(time, 60));
                responses.AddRange(mids.Responses(flow.Time));
            }

            starts.Add((time, moves));
        }

        real.AdvanceTo(end);
        json.WriteObjects("horizons", [(0, 10), (1, 60)], ((int Index, int Seconds) horizon) =>
        {
            json.WriteNumber("seconds", horizon.Seconds);
            json.WriteList("real", starts.Select(start => truth.Move(start.Time, horizon.Seconds)));
            json.WriteRows("simulated", starts.Select(start => start.Moves[horizon.Index]));
        });
        json.WriteNumber("realResponse", truth.Responses(end).Average());
        json.WriteNumber("simulatedResponse", responses.Average());
    }

    private sealed class Watch(BookTallies tallies, long start) : BookListener
    {
        private long _last = start;

        public BookTallies Tallies => tallies;

        public long Messages { get; private set; }

        public long Crossed { get; private set; }

        public long WidestSpread { get; private set; }

        public long LongestWait { get; private set; }

        public override void OnMessage(in OrderMessage message, bool isGone, BookState book) =>
            (Messages, Crossed) = (Messages + 1, Crossed + (book.Spread > 0 && book.HasBothSides ? 0 : 1));

        public override void OnEvent(BookState book)
        {
            (LongestWait, _last) = (Math.Max(LongestWait, book.Trend.Time - _last), book.Trend.Time);
            WidestSpread = Math.Max(WidestSpread, book.Spread);
            tallies.OnEvent(book);
        }
    }

    private sealed class Mids : BookListener
    {
        private readonly List<long> _times = [];
        private readonly List<(double Mid, int Kind)> _rows = [];

        public void Start(long time, BookState book)
        {
            _times.Add(time - 1);
            _rows.Add((book.TwiceMid / 2.0, OrderKind.None));
        }

        public override void OnEvent(BookState book)
        {
            _times.Add(book.Trend.Time);
            _rows.Add((book.TwiceMid / 2.0, book.Trend.Kind));
        }

        public double Move(long from, int seconds) => Before(from + (seconds * Second)) - Before(from);

        /// <summary>In each trade's direction, from just before it.</summary>
        public IEnumerable<double> Responses(long end) =>
            _times
                .Zip(_rows)
                .Where(row => OrderKind.IsTrade(row.Second.Kind) && row.First + Second <= end)
                .Select(row => (OrderKind.IsOnBid(row.Second.Kind) ? -1 : 1) * Move(row.First, 1));

        private double Before(long time) => _rows[(_times.BinarySearch(time) is int at && at < 0 ? ~at : at) - 1].Mid;
    }
}
