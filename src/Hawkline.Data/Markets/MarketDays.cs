using Hawkline.Data.Clocks;
using Hawkline.Data.OrderBooks;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>Classifies a market's messages into one episode a day, each made when it is asked for.</summary>
/// <param name="name">The file.</param>
/// <param name="clock">Where its days begin.</param>
/// <param name="levels">The levels of the book to follow, or 0 for trades alone.</param>
/// <param name="units">How to read its prices.</param>
/// <param name="reading">The options, and where counts and notes go.</param>
internal sealed class MarketDays(string name, MarketClock clock, int levels, BookUnits units, Reading reading)
{
    private BookClassifier? _classifier;
    private bool _hasTraded;
    private (DateOnly? Date, long From, long To) _day;

    /// <summary>The times of the day's first and last messages. A snapshot is no sign that the market was watched.</summary>
    private (long First, long Last)? _watched;

    /// <summary>The days of rows that are in time order. There is always at least one.</summary>
    public IEnumerable<EventSeries> Read(IEnumerable<MarketRow> rows, Scheme scheme)
    {
        int days = 0;
        foreach (MarketRow row in rows)
        {
            if (_classifier is not null && row.Message.Time >= _day.To)
            {
                days++;
                yield return Close(scheme, several: true);
            }

            Add(row);
        }

        if (days > 0)
        {
            reading.Note(
                $"{name} spans {Words.Count(days + 1)} dates "
                    + (
                        reading.Options.TimeZone is { } zone
                            ? $"in {zone}, each an episode."
                            : "on its own clock, each an episode. For the market's days, give --time-zone."
                    )
            );
        }

        yield return Close(scheme, several: days > 0);
    }

    private void Add(in MarketRow row)
    {
        if (_classifier is null)
        {
            (_classifier, _day, _watched) = (
                new BookClassifier(reading.Options.Settings.Hidden, reading.Rows, levels),
                clock.DayOf(row.Message.Time),
                null
            );
        }

        BookMessage message = row.Message with { Time = row.Message.Time - _day.From };

        // Before an opening auction orders only gather, so a day that resumes before its first trade is watched from then.
        _hasTraded = message.Action == BookAction.Execute || (_hasTraded && _watched is not null);
        _watched = message.Action == BookAction.Resume && !_hasTraded ? null : _watched;
        _watched = message.Action == BookAction.Snapshot ? _watched : (_watched?.First ?? message.Time, message.Time);
        _classifier.Add(message, row.Depth);
    }

    private EventSeries Close(Scheme scheme, bool several)
    {
        (BookClassifier? classifier, _classifier) = (_classifier, null);
        classifier?.Finish();
        string episode = several && _day.Date is { } date ? $"{name} ({Zone.Text(date)})" : name;
        var window = new Window((_watched?.First ?? 0) / 1e9m, (_watched?.Last ?? 0) / 1e9m, IncludesEnd: true);
        if (clock.IsDated && classifier is not null && _day.To - _day.From != Stamp.Day * Stamp.Second)
        {
            reading.Note(
                $"{episode}: the clocks change on this day. Its times are the seconds that have passed since midnight, "
                    + "and --from and --to are read on the wall clock."
            );
        }

        if (classifier is { Rows.Count: > 0 })
        {
            return BookSeries.Of(episode, classifier, scheme, window, units, reading, _day.Date);
        }

        reading.Note(
            $"{episode} has no events: {(levels > 0 ? "its book never has both a bid and an ask" : "no trade has a side and a size")}."
        );
        return new EventSeries(episode, 0, [], [], scheme.Types, [], window with { To = window.From }) { Date = _day.Date };
    }
}
