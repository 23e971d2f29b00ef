using Hawkline.Books;
using Hawkline.Models.Book;

namespace Hawkline.Estimation.Book;

/// <summary>Adds up the <see cref="BookTotals"/> of a real or a simulated book.</summary>
internal sealed class BookTallies(BookView view) : BookListener
{
    private readonly double[] _counts = new double[view.Kinds];
    private (double Spread, double Queue, double Volume) _now,
        _sums;
    private long _since;
    private double _seconds,
        _traded,
        _largestTrade;

    public BookTotals Totals =>
        new(_seconds, [.. _counts], _sums.Spread / _seconds, _sums.Queue / _seconds, _sums.Volume / _seconds, _traded, _largestTrade);

    /// <summary>Starts to observe at a time, with the book as it stands.</summary>
    public void Resume(long time, BookState book)
    {
        _since = time;
        if (book.HasBothSides)
        {
            _now = (book.Spread, (book.Bid.Size + book.Ask.Size) / 2, (book.Volume(onBid: true) + book.Volume(onBid: false)) / 2);
        }
    }

    /// <summary>Counts the time up to this one.</summary>
    public void Pause(long time)
    {
        double seconds = (time - _since) * 1e-9;
        _sums = (_sums.Spread + (seconds * _now.Spread), _sums.Queue + (seconds * _now.Queue), _sums.Volume + (seconds * _now.Volume));
        (_seconds, _since) = (_seconds + seconds, time);
    }

    public override void OnEvent(BookState book)
    {
        (long time, int kind, double size) = (book.Trend.Time, book.Trend.Kind, book.Trend.Size);
        Pause(time);
        Resume(time, book);
        if (kind != OrderKind.None)
        {
            _counts[kind]++;
        }

        if (OrderKind.IsTrade(kind))
        {
            (_traded, _largestTrade) = (_traded + size, Math.Max(_largestTrade, size));
        }
    }
}
