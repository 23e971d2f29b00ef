using System.Runtime.InteropServices;
using Hawkline.Books;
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
    /// <summary>The most that a row of a daily file is stamped before its midnight.</summary>
    private const long LongestDelay = 30 * Stamp.Second;

    /// <summary>A market that is silent for less than this across midnight did not close.</summary>
    private const long ShortestNight = 1800 * Stamp.Second;

    private readonly Sessions _sessions = new(clock, reading);
    private BookClassifier? _classifier;
    private bool _hasTraded;
    private (DateOnly? Date, long From, long To) _day;

    /// <summary>The times of the day's first and last messages. A snapshot is no sign that the market was watched.</summary>
    private (long First, long Last)? _watched;

    /// <summary>The rows before this time are the history of the day that begins at it.</summary>
    private long _start = long.MinValue;

    /// <summary>Where the reader records the single orders of all the days, if it does.</summary>
    public TapeRecorder? Orders { get; init; }

    /// <summary>The nanoseconds from a day's midnight to its end, on the wall clock.</summary>
    private long WallLength => (long)Math.Ceiling((_sessions.CrossMidnight ? reading.Options.To!.Value : Stamp.Day) * Stamp.Second);

    /// <summary>The days of rows that are in time order. There is always at least one.</summary>
    public IEnumerable<EventSeries> Read(IEnumerable<MarketRow> rows, Scheme scheme)
    {
        CheckWindow();
        (int days, bool runsOn) = (0, false);
        using IEnumerator<MarketRow> rest = rows.GetEnumerator();
        for (Queue<MarketRow> first = FindStart(rest); first.Count > 0 || rest.MoveNext();)
        {
            MarketRow row = first.Count > 0 ? first.Dequeue() : rest.Current;
            if (_classifier is not null && row.Message.Time >= _day.To)
            {
                (days, runsOn) = (days + 1, runsOn || row.Message.Time - _day.From - _watched?.Last < ShortestNight);
                yield return Close(scheme, several: true);
            }

            Add(row);
        }

        if (days > 0 && !_sessions.CrossMidnight)
        {
            reading.Note(
                $"{name} spans {Words.Count(days + 1)} dates "
                    + (
                        reading.Options.TimeZone is { } zone
                            ? $"in {zone}, each an episode."
                            : $"on its own clock, each an episode. For the market's days, give {OptionName.TimeZone}."
                    )
                    + (runsOn ? $" For sessions that cross midnight, give an end such as {OptionName.To.With("28:00")}." : "")
            );
        }

        yield return Close(scheme, several: days > 0);
    }

    private void CheckWindow()
    {
        if (clock.IsDated && reading.Options is { From: <= Stamp.Day and { } from, To: >= 0 and { } to } && to < from)
        {
            throw InputException.At(
                name,
                $"the window {new Window(from, to)} is empty. For a session that crosses midnight, count the hours on: "
                    + $"4:00 of the next day is {OptionName.To.With("28:00")}."
            );
        }
    }

    /// <summary>
    /// Vendors cut daily files by the time of receipt, so a file may begin with a few rows that the exchange stamped just before midnight.
    /// Those are no day of their own. Returns the rows that were read to tell.
    /// </summary>
    private Queue<MarketRow> FindStart(IEnumerator<MarketRow> rows)
    {
        if (!rows.MoveNext())
        {
            return [];
        }

        Queue<MarketRow> read = new([rows.Current]);
        long midnight = _sessions.At(rows.Current.Message.Time).To,
            early = midnight - rows.Current.Message.Time;
        while (clock.IsDated && !_sessions.CrossMidnight && early <= LongestDelay && rows.MoveNext())
        {
            read.Enqueue(rows.Current);
            if (rows.Current.Message.Time - midnight > Math.Max(2 * LongestDelay, 20 * early))
            {
                _start = midnight;
                int count = read.Count(row => row.Message.Time < midnight);
                reading.Note($"{name}: {Words.Count(count, "row")} from just before its first midnight served only as history.");
                break;
            }
        }

        return read;
    }

    private void Add(in MarketRow row)
    {
        if (_classifier is null)
        {
            (_day, _watched) = (_sessions.At(Math.Max(_start, row.Message.Time)), null);
            _classifier = new BookClassifier(reading.Options.Settings.Hidden, reading.Rows, levels)
            {
                Tape = Orders is null ? null : new OrderTape(Orders.Messages, OrderTape.AllLevels) { Midnight = _day.From },
            };
        }

        BookMessage message = row.Message with { Time = row.Message.Time - _day.From };

        // Before an opening auction orders only gather, so a day that resumes before its first trade is watched from then.
        _hasTraded = message.Action == BookAction.Execute || (_hasTraded && _watched is not null);
        _watched = message.Action == BookAction.Resume && !_hasTraded ? null : _watched;
        _watched = message.Action == BookAction.Snapshot || message.Time < 0 ? _watched : (_watched?.First ?? message.Time, message.Time);
        _classifier.Add(message, row.Depth);
    }

    private EventSeries Close(Scheme scheme, bool several)
    {
        (BookClassifier? classifier, _classifier) = (_classifier, null);
        classifier?.Finish();
        string episode = several && _day.Date is { } date ? $"{name} ({Zone.Text(date)})" : name;
        var window = new Window((_watched?.First ?? 0) / 1e9m, (_watched?.Last ?? 0) / 1e9m, IncludesEnd: true);
        if (clock.IsDated && classifier is not null && _day.To - _day.From != WallLength)
        {
            reading.Note(
                $"{episode}: the clocks change on this day. Its times are the seconds that have passed since midnight, "
                    + $"and {OptionName.From} and {OptionName.To} are read on the wall clock."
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

/// <summary>A message whose time is not yet counted from midnight, and the deeper levels after it.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct MarketRow(BookMessage Message, Depth Depth);
