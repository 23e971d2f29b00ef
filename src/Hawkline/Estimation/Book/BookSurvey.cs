using Hawkline.Books;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Estimation.Book;

/// <summary>Chooses how deep a market model looks, from what its input has.</summary>
internal sealed class BookSurvey : BookListener
{
    private const int UsualLevels = 10;

    /// <summary>The events at which the thinner side had each number of levels, up to the view's.</summary>
    private readonly long[] _depths = new long[BookView.MostLevels + 1];
    private long _messages,
        _beyond;

    /// <summary>
    /// The levels that were asked for, or else ten, but no more than the input shows and than both sides have at nine events in ten.
    /// A file that shows some levels and has the messages of deeper ones is followed to all of them, unless a depth was asked for.
    /// </summary>
    public static BookView Choose(
        IReadOnlyList<EventSeries> episodes,
        OrderTape[] tapes,
        int? asked,
        List<string> warnings,
        CancellationToken cancellation
    )
    {
        int shown = tapes.Min(tape => tape.Levels);
        var view = new BookView(
            tapes.Min(tape => tape.Tick),
            tapes.Min(tape => tape.Lot),
            Math.Min(asked ?? UsualLevels, shown),
            AllOrders: true
        );
        bool hasOrders = !Array.Exists(tapes, tape => tape.IsFromQuotes);
        var survey = new BookSurvey();
        foreach ((EventSeries episode, OrderTape tape) in hasOrders ? episodes.Zip(tapes) : [])
        {
            survey.Play(episode, new BookReplay(episode, tape, view), cancellation);
        }

        (int levels, long thinner) = (1, survey._depths[0] + survey._depths[1]);
        while (levels < view.Levels && 10 * thinner <= survey._depths.Sum())
        {
            thinner += survey._depths[++levels];
        }

        if (levels < asked)
        {
            warnings.Add(
                $"The model follows {Words.Count(levels, "level")} and not {Words.Count(asked.Value)}, since "
                    + (levels < view.Levels ? "the book often has no more." : "that is the depth of the orders that were read.")
            );
        }

        return new BookView(view.Tick, view.Lot, levels, asked is null && levels == shown && survey._beyond > 0.05 * survey._messages);
    }

    public override void BeforeEvent(long time, int kind, ReadOnlySpan<OrderMessage> messages, BookState book)
    {
        _depths[Math.Min(book.View.Levels, Math.Min(book.Orders.Levels(onBid: true), book.Orders.Levels(onBid: false)))]++;
        if (messages is [{ IsInferred: false } first, ..])
        {
            (_messages, _beyond) = (_messages + 1, _beyond + (book.IsInView(first.OnBid, first.Price) ? 0 : 1));
        }
    }

    private void Play(EventSeries episode, BookReplay replay, CancellationToken cancellation)
    {
        (long from, long to) = (OrderTape.Nanoseconds(episode.Window.From), OrderTape.Nanoseconds(episode.Window.To));
        while (replay.NextTime < to)
        {
            cancellation.ThrowIfCancellationRequested();
            replay.Listener = replay.NextTime >= from ? this : null;
            replay.Step();
        }
    }
}
