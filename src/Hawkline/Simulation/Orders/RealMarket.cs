using Hawkline.Books;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Simulation.Orders;

/// <summary>A real episode as a market model sees it, played forwards. A simulated path can branch off at any moment.</summary>
internal sealed class RealMarket(MarketPlan plan, EventSeries episode)
{
    /// <summary>In seconds. Nanoseconds of twice as many still fit in 64 bits.</summary>
    public const long LatestTime = 4_000_000_000;

    private readonly FlowHistory _history = new(plan);

    /// <summary>Its book and its listener.</summary>
    public BookReplay Replay { get; } = OrderSeries.Replay(episode, plan.Book.View);

    /// <summary>The time that it was last advanced to.</summary>
    public long Time { get; private set; } = long.MinValue;

    /// <summary>Whether the book has a bid below an ask.</summary>
    public bool CanBranch => Replay.Book is { HasBothSides: true, Spread: > 0 };

    /// <summary>A path of a model: from a moment of a real episode if there is one, and otherwise after a warm-up.</summary>
    /// <exception cref="InputException">The episode has no book of the model's depth at that time.</exception>
    public static OrderFlow Start(MarketPlan plan, EventSeries? history, decimal from, long seed, CancellationToken cancellation)
    {
        if (history is null)
        {
            return OrderFlow.WarmedUp(plan, Moment(from), seed);
        }

        var real = new RealMarket(plan, history);
        real.AdvanceTo(Moment(from), cancellation);
        return real.Branch(seed);
    }

    /// <summary>A time in nanoseconds.</summary>
    /// <exception cref="InputException">It is too far from zero.</exception>
    public static long Moment(decimal time) =>
        Math.Abs(time) <= LatestTime
            ? OrderTape.Nanoseconds(time)
            : throw new InputException(
                $"The time {TimeText.Exact(time)} is beyond a market's clock. Give one within {Words.Count(LatestTime)} seconds of 0."
            );

    /// <summary>Plays what came before a time, and what came at it if the data ends there or begins there.</summary>
    public void AdvanceTo(long time, CancellationToken cancellation = default)
    {
        bool hasEnded = episode.Window.IncludesEnd && time >= OrderTape.Nanoseconds(episode.Window.To);
        while (Replay.NextTime < time || (Replay.NextTime == time && (hasEnded || !Replay.Book.HasBothSides)))
        {
            cancellation.ThrowIfCancellationRequested();
            if (Replay.Step())
            {
                _history.Add(Replay.Book);
            }
        }

        Time = time;
    }

    /// <summary>A simulated path from here.</summary>
    /// <exception cref="InputException">The book lacks a side, or is crossed.</exception>
    public OrderFlow Branch(long seed, int stream = 0) =>
        CanBranch
            ? OrderFlow.Continuing(plan, Replay.Book, _history, Time, seed, stream)
            : throw new InputException(
                $"{episode.Name} has no book with a bid below an ask at {TimeText.Exact((decimal)Time / Stamp.Second)}. "
                    + $"The data covers {episode.Window}; give a {OptionName.From} at which the market is open."
            );
}
