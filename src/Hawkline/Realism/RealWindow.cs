using System.Numerics;
using Hawkline.Books;
using Hawkline.Events;
using Hawkline.Simulation.Orders;
using Hawkline.Text;

namespace Hawkline.Realism;

/// <summary>The real market over a window with no halt in it, measured in blocks, with the moments that simulations start from.</summary>
internal sealed class RealWindow
{
    public const int Blocks = 8;

    private const int FewestEvents = 100,
        UsualStarts = 240,
        FewestStarts = 24;

    /// <summary>The events of all the bands' paths together.</summary>
    private const double UsualEvents = 4e6;

    private const long ShortestSpacing = 10 * Stamp.Second;

    /// <exception cref="InputException">The window lies outside the data, or has too few events.</exception>
    public RealWindow(MarketPlan plan, EventSeries episode, Window asked, int? starts, CancellationToken cancellation)
    {
        var market = new RealMarket(plan, episode);
        (From, To) = Open(market, episode, asked, cancellation);
        Recorder = new MarketRecorder(market.Replay.Book, From, To, Blocks);
        (Start, market.Replay.Listener) = (market.Branch(seed: 0), Recorder);

        double cost = MidBand.Paths * MarketSample.Horizons[^1] * plan.Book.Observed.Rate;
        long[] times = StartTimes(starts ?? (int)Math.Clamp(UsualEvents / cost, FewestStarts, UsualStarts));
        Dictionary<long, double> mids = [];
        foreach (long time in times.SelectMany(MidBand.Ends).Union(times).Order())
        {
            market.AdvanceTo(time, cancellation);
            Recorder.AdvanceTo(time);
            mids[time] = Recorder.Mid;
            if (Array.BinarySearch(times, time) >= 0 && MarketRecorder.IsOpen(market.Replay.Book))
            {
                Bands.Add(new MidBand(market.Branch(seed: 0), Recorder.Current, mids));
            }
        }

        market.AdvanceTo(To, cancellation);
        Recorder.AdvanceTo(To);
        if (Recorder.Events < FewestEvents)
        {
            throw TooFew(episode, asked, Recorder.Events);
        }
    }

    /// <summary>In nanoseconds.</summary>
    public long From { get; }

    public long To { get; }

    public Window Window => new((decimal)From / Stamp.Second, (decimal)To / Stamp.Second);

    public double Seconds => (double)(To - From) / Stamp.Second;

    public MarketRecorder Recorder { get; }

    /// <summary>The market at the window's start, to be copied.</summary>
    public OrderFlow Start { get; }

    public List<MidBand> Bands { get; } = [];

    public List<string> Notes { get; } = [];

    /// <summary>Each way to share the blocks between two halves. The first is the earlier half and the later.</summary>
    public IEnumerable<(MarketSample First, MarketSample Second)> Halves()
    {
        MarketSample Half(int chosen) => MarketSample.Of([.. Recorder.Blocks.Where((_, block) => ((chosen >> block) & 1) == 1)]);
        return Enumerable
            .Range(0, 1 << (Blocks - 1))
            .Where(chosen => BitOperations.PopCount((uint)chosen) == Blocks / 2)
            .Select(chosen => (Half(chosen), Half(~chosen)));
    }

    private static InputException TooFew(EventSeries episode, Window asked, long events) =>
        new(
            $"{episode.Name} has {Words.Count(events, "event")} in {asked} while its market is open, and a comparison needs "
                + $"{Words.Count(FewestEvents)}. The data covers {episode.Window}; "
                + $"give an earlier {OptionName.RealismFrom} or a later {OptionName.RealismTo}."
        );

    /// <summary>Finds the longest stretch with no halt, and plays the market up to its first book with a bid below an ask.</summary>
    private (long From, long To) Open(RealMarket market, EventSeries episode, Window asked, CancellationToken cancellation)
    {
        var within = new Window(Math.Max(asked.From, episode.Window.From), Math.Min(asked.To, episode.Window.To));
        if (within.From >= within.To || episode.With(window: within).Intervals is not { Length: > 0 } stretches)
        {
            throw TooFew(episode, asked, 0);
        }

        Interval longest = stretches.MaxBy(stretch => stretch.To - stretch.From);
        (long from, long to) = (RealMarket.Moment(episode.Clock(longest.From)), RealMarket.Moment(episode.Clock(longest.To)));
        BookReplay replay = market.Replay;
        for (market.AdvanceTo(from, cancellation); replay.IsHalted || !MarketRecorder.IsOpen(replay.Book);)
        {
            from = replay.NextTime < to - 1 ? replay.NextTime + 1 : throw TooFew(episode, asked, 0);
            market.AdvanceTo(from, cancellation);
        }

        if (asked.To - asked.From - ((decimal)(to - from) / Stamp.Second) >= 1)
        {
            Notes.Add(
                $"Of {asked}, only the longest stretch in which the data has an open market is compared: "
                    + $"{TimeText.Duration((double)(to - from) / Stamp.Second)} from {TimeText.Exact((decimal)from / Stamp.Second)}."
            );
        }

        return (from, to);
    }

    private long[] StartTimes(int most)
    {
        long span = To - From - (MarketSample.Horizons[^1] * Stamp.Second);
        int count = span < 0 ? 0 : (int)Math.Min(most, 1 + (span / ShortestSpacing));
        return [.. Enumerable.Range(0, count).Select(index => From + (span / Math.Max(1, count - 1) * index))];
    }
}
