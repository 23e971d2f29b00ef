using System.Runtime.Intrinsics;
using Hawkline.Books;
using Hawkline.Models.Book;

namespace Hawkline.Estimation.Book;

/// <summary>Adds up the <see cref="BookTotals"/> of a real or a simulated book.</summary>
internal sealed class BookTallies(BookView view) : BookListener
{
    private readonly double[] _counts = new double[view.Kinds];

    /// <summary>The spread, the queue, the volume and the span: as they stand, and integrated over time.</summary>
    private Vector256<double> _now,
        _sums;
    private long _since;
    private double _seconds,
        _traded,
        _largestTrade;

    public BookTotals Totals
    {
        get
        {
            Vector256<double> means = _sums / _seconds;
            return new(_seconds, [.. _counts], means[0], means[1], means[2], means[3], _traded, _largestTrade);
        }
    }

    /// <summary>Starts to observe at a time, with the book as it stands.</summary>
    public void Resume(long time, BookState book)
    {
        Vector256<double> Of(bool onBid) =>
            Vector256.Create(book.Spread, book.Orders.Level(onBid, 1).Size, book.Volume(onBid), book.Span(onBid));
        (_since, _now) = (time, book.HasBothSides ? (Of(onBid: true) + Of(onBid: false)) / 2 : _now);
    }

    /// <summary>Counts the time up to this one.</summary>
    public void Pause(long time)
    {
        double seconds = (time - _since) * 1e-9;
        (_sums, _seconds, _since) = (_sums + (seconds * _now), _seconds + seconds, time);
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
