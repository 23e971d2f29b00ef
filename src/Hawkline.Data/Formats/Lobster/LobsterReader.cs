using System.Runtime.CompilerServices;
using Hawkline.Books;
using Hawkline.Data.OrderBooks;
using Hawkline.Data.Sources;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Lobster;

/// <summary>
/// Reads a LOBSTER pair. A message is time, kind, order id, size, price × 10,000 and the resting order's side.
/// Row k of the book follows message k, and has ask price, ask size, bid price and bid size for each level.
/// </summary>
internal sealed class LobsterReader(LobsterFile messages, LobsterFile book, BookClassifier classifier, TapeRecorder? orders)
{
    public const long UnitsPerDollar = 10_000;

    /// <summary>The price of an empty level, with a minus sign on the bid.</summary>
    private const long NoPrice = 9_999_999_999;

    private const long MostPrice = 1_000_000_000_000_000;

    private BookMessage _last;
    private Quotes _beforeLast;
    private long _first;
    private long _longestGap;

    public static EventSeries Read(Source messageFile, Source bookFile, Scheme scheme, Reading reading)
    {
        ReadOptions given = reading.Given;
        string? zone = given.TimeZone == "America/New_York" ? null : given.TimeZone;
        if ((given.TimeColumn ?? zone ?? given.Symbol ?? given.Exchange ?? given.Map) is not null || given.TimeUnit is not null)
        {
            reading.Warn(
                "A LOBSTER pair is one instrument on its exchange's clock, so the options for columns, "
                    + "times and symbols had no effect on it."
            );
        }

        reading.Zones.Add("America/New_York");
        using var messages = new LobsterFile(messageFile, isMessages: true, reading);
        TapeRecorder? orders = Scheme.RecorderFor(reading);
        using var book = new LobsterFile(bookFile, isMessages: false, reading, orders is null ? Depth.MostLevels : BookView.MostLevels);
        bool hasRows = book.MoveNext();
        int levels = BookColumns.LevelsToRead(reading.Options.Columns, Math.Max(1, book.Width / 4));
        var classifier = new BookClassifier(reading.Options.Settings.Hidden, reading.Rows, levels)
        {
            Tape = orders is null ? null : new OrderTape(orders.Messages, Math.Clamp(book.Width / 4, 1, BookView.MostLevels)),
        };
        var reader = new LobsterReader(messages, book, classifier, orders);
        reader.ReadRows(hasRows, levels);
        reader.CheckLastSize();
        classifier.Finish();
        var pair = new LobsterPair(messageFile.Name, bookFile.Name);
        return BookSeries.Of(
            pair.Messages,
            classifier,
            scheme,
            reader.DefaultWindow(pair, reading),
            BookUnits.UsEquities(UnitsPerDollar),
            reading,
            pair.Date
        );
    }

    /// <summary>The book stands on its first row already, if it has one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRows(bool hasRows, int levels)
    {
        while (messages.MoveNext())
        {
            long time = messages.Nanoseconds(),
                kind = messages.Whole(1, "kind of message", 1, 7);
            long id = messages.Whole(2, "order id", long.MinValue, long.MaxValue);
            (long size, long price) = (messages.Whole(3, "size", 0, uint.MaxValue), messages.Whole(4, "price", -MostPrice, MostPrice));
            long side = messages.Whole(5, "side", -1, 1);
            if (time < _last.Time || (side == 0 && kind <= 4))
            {
                throw messages.Text.Fault(
                    time < _last.Time
                        ? "the time goes back. The book follows the messages row by row, "
                            + "so both files must keep their first order; fetch them again."
                        : "the side is 0, where LOBSTER has 1 or -1. Correct it, or fetch the file again."
                );
            }

            if (messages.Rows == 1 ? !hasRows : !book.MoveNext())
            {
                throw Unequal(messages, book);
            }

            _first = messages.Rows == 1 ? time : _first;
            _longestGap = messages.Rows == 1 ? 0 : Math.Max(_longestGap, time - _last.Time);
            (_beforeLast, _last) = (_last.After, new BookMessage(time, ActionOf(kind, price), side > 0, price, (uint)size, ReadQuotes()));
            if (orders is not null)
            {
                Record(orders, (ulong)id);
            }

            if (levels == 1)
            {
                classifier.Add(_last);
            }
            else
            {
                classifier.Add(_last, new Depth(SizeAt(6), SizeAt(4), levels > 2 ? SizeAt(10) : 0, levels > 2 ? SizeAt(8) : 0));
            }
        }

        if (messages.Rows == 0 ? hasRows : book.MoveNext())
        {
            throw Unequal(book, messages);
        }
    }

    /// <summary>Records the last message, and the levels that the book shows after it.</summary>
    private void Record(TapeRecorder recorder, ulong id)
    {
        var order = new Order(id, _last.OnBid, _last.Price, _last.Size);
        if (_last.Action == BookAction.Add)
        {
            recorder.Set(_last.Time, order);
        }
        else if (_last.Action is BookAction.Cancel or BookAction.Execute)
        {
            recorder.Reduce(_last.Time, _last.Action == BookAction.Execute, order);
        }

        Span<PriceLevel> shown = stackalloc PriceLevel[classifier.Tape!.Levels];
        for (int first = 0; first <= 2; first += 2)
        {
            for (int level = 0; level < shown.Length; level++)
            {
                long price = book.Whole((4 * level) + first, "price of a level", -MostPrice, MostPrice),
                    size = book.Whole((4 * level) + first + 1, "size of a level", 0, uint.MaxValue);
                shown[level] = new PriceLevel(price, price is <= 0 or NoPrice ? 0 : size, 0);
            }

            recorder.Show(_last.Time, onBid: first == 2, shown);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static BookAction ActionOf(long kind, long price) =>
        kind switch
        {
            1 => BookAction.Add,
            2 or 3 => BookAction.Cancel,
            4 => BookAction.Execute,
            5 => BookAction.ExecuteHidden,
            6 => BookAction.Cross,
            _ => price == 1 ? BookAction.Resume : BookAction.Halt,
        };

    private static InputException Unequal(LobsterFile longer, LobsterFile shorter)
    {
        (int line, int rows) = (longer.Text.Line, longer.Rows);
        while (longer.Text.MoveNext())
        {
            rows++;
        }

        return InputException.At(
            longer.Path,
            line,
            $"the files differ in length: this one has {Words.Exact(rows)} rows, "
                + $"and {shorter.Path} ends after {Words.Exact(shorter.Rows)}. "
                + "Each message needs its row of the book. Check that neither file was cut off, and that both are of one day."
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Quotes ReadQuotes()
    {
        (long ask, long askSize) = (book.Whole(0, "ask price", -MostPrice, MostPrice), book.Whole(1, "ask size", 0, uint.MaxValue));
        (long bid, long bidSize) = (book.Whole(2, "bid price", -MostPrice, MostPrice), book.Whole(3, "bid size", 0, uint.MaxValue));
        if (!book.IsPlain && book.Width > 4)
        {
            CheckDeeperLevels();
        }

        return new Quotes(bid, ask, bid is <= 0 or NoPrice ? 0 : (uint)bidSize, ask is <= 0 or NoPrice ? 0 : (uint)askSize);
    }

    /// <summary>Most levels are not used, but a word in one means that the file is damaged.</summary>
    private void CheckDeeperLevels()
    {
        int cells = book.Text.Raw.ContainsAnyInRange('A', char.MaxValue) ? book.Width / 4 * 4 : 0;
        for (int cell = 4; cell < cells; cell++)
        {
            string name = $"{(cell % 4 < 2 ? "ask" : "bid")} {(cell % 2 == 0 ? "price" : "size")} at level {Words.Count((cell / 4) + 1)}";
            _ = book.Whole(cell, name, -MostPrice, MostPrice);
        }
    }

    /// <summary>The size that follows the price in this cell. LOBSTER gives an empty level the size 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long SizeAt(int cell) => book.Whole(cell + 1, "size at level 2 or 3", 0, uint.MaxValue);

    /// <summary>
    /// A cut inside the book's very last number leaves a valid row, so that size is checked against the message before it.
    /// </summary>
    private void CheckLastSize()
    {
        if (book.Rows < 2 || book.Width > 4 || book.IsPlain || !book.Text.EndsInLine || _last.After.Bid < _beforeLast.Bid)
        {
            return;
        }

        double change =
            !_last.OnBid || _last.Price != _last.After.Bid
                ? 0
                : _last.Action switch
                {
                    BookAction.Add => _last.Size,
                    BookAction.Cancel or BookAction.Execute => -_last.Size,
                    _ => 0,
                };
        (string expected, string found) = (
            Words.Exact((_last.After.Bid == _beforeLast.Bid ? _beforeLast.BidSize : 0) + change),
            Words.Exact(_last.After.BidSize)
        );
        if (expected.Length > found.Length && expected.StartsWith(found, StringComparison.Ordinal))
        {
            throw book.CutOff($"the bid size is {found}, and should be {expected}");
        }
    }

    /// <summary>
    /// The hours in the name, cut at an end where the file is silent for over a minute and for thrice as long as anywhere else.
    /// </summary>
    private Window DefaultWindow(LobsterPair pair, Reading reading)
    {
        var rows = new Window(_first / 1e9m, _last.Time / 1e9m, IncludesEnd: true);
        if (pair.Hours is not { } hours || rows.To < hours.From || rows.From >= hours.To)
        {
            return rows;
        }

        decimal plainly = Math.Max(Math.Min(60, (hours.To - hours.From) / 20), 3 * _longestGap / 1e9m);
        Window window = (hours.To - rows.To > plainly ? rows : hours) with
        {
            From = rows.From - hours.From > plainly ? rows.From : hours.From,
        };
        if ((window.IncludesEnd || window.From != hours.From) && (reading.Options.From is null || reading.Options.To is null))
        {
            reading.Note($"{pair.Messages} covers less than the hours in its name, so its window is {window}.");
        }

        return window;
    }
}
