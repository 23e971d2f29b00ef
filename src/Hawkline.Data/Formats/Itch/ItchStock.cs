using System.Runtime.CompilerServices;
using Hawkline.Books;
using Hawkline.Data.Formats.Books;
using Hawkline.Data.OrderBooks;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Itch;

/// <summary>Rebuilds one stock's book, and gives the classifier the messages that LOBSTER's form of the same flow would.</summary>
internal sealed class ItchStock
{
    private readonly OrderBook _book = new();
    private readonly TapeRecorder? _orders;
    private readonly int _levels;
    private long _time,
        _late,
        _unknown,
        _repeated;
    private bool _isHalted,
        _isHaltedByVenue;

    /// <param name="symbol">The stock.</param>
    /// <param name="reading">The options, and where its counts and notes go.</param>
    public ItchStock(string symbol, Reading reading)
    {
        (Symbol, Reading, _levels) = (symbol, reading, BookColumns.LevelsToRead(reading.Options.Columns, Depth.MostLevels));
        _orders = Scheme.RecorderFor(reading);
        Classifier = new BookClassifier(reading.Options.Settings.Hidden, reading.Rows, _levels)
        {
            Tape = _orders is null ? null : new OrderTape(_orders.Messages, OrderTape.AllLevels),
        };
    }

    public string Symbol { get; }

    public Reading Reading { get; }

    public BookClassifier Classifier { get; }

    public long Messages { get; private set; }

    /// <summary>The time of its first order or trade, if it had one.</summary>
    public long? FirstTime { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(ItchMessage message, ItchFile file)
    {
        long time = file.TimeOf(message, _time);
        (Messages, _late, _time) = (Messages + 1, _late + (time < _time ? 1 : 0), Math.Max(time, _time));
        switch (message.Type)
        {
            case 'A' or 'F':
                bool onBid = message.Code is 'B' or 'S'
                    ? message.Code == 'B'
                    : throw file.Fault("the order's side is neither B nor S. Fetch the file again.");
                Emit(Add(new Order(message.Order, onBid, message.Price, message.Shares), file));
                break;
            case 'D' or 'X' or 'E' or 'C' or 'U':
                Reduce(message, file);
                break;
            case 'P' or 'Q':
                BookAction action = message.Type == 'P' ? BookAction.ExecuteHidden : BookAction.Cross;
                Emit(Message(action, onBid: true, message.Price, message.Shares));
                break;
            case 'H':
                SetState(message.Code != 'T', _isHaltedByVenue);
                break;
            case 'h' when message.Market == 'Q':
                SetState(_isHalted, message.Code != 'T');
                break;
            default:
                Reading.Rows.LeaveOut("otherRecord");
                break;
        }
    }

    /// <summary>Says what was odd. A whole day from Nasdaq has none of it.</summary>
    public void Tell(string name)
    {
        if (_late > 0)
        {
            Reading.Note($"{name}: {Words.Count(_late, "message")} had an earlier time than the one before, and took that one's time.");
        }

        if (_unknown > 0)
        {
            Reading.Warn(
                $"{name}: {Words.Count(_unknown, "message")} named an order that was not in the book, so the book may lack orders. "
                    + "Read the day's file from its start."
            );
        }

        if (_repeated > 0)
        {
            Reading.Warn(
                $"{name}: {Words.Count(_repeated, "new order")} had the reference number of a resting one, and replaced it. "
                    + "Check that no message is in the file twice."
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private BookMessage Add(in Order order, ItchFile file)
    {
        _repeated += _book.Set(order) ? 1 : 0;
        _orders?.Set(_time, order);
        return _book.IsTooLarge() ? throw file.Fault(BookQuotes.TooLarge) : Message(BookAction.Add, order.OnBid, order.Price, order.Size);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reduce(ItchMessage message, ItchFile file)
    {
        double shares = message.Type is 'D' or 'U' ? double.PositiveInfinity : message.Shares;
        if (!_book.TryReduce(message.Order, shares, out Order order))
        {
            _unknown++;
            Reading.Rows.LeaveOut("unknownOrder");
            return;
        }

        // An execution that is not printable is part of a cross, whose whole volume is printed at once.
        BookAction action = message.Type switch
        {
            'C' when message.Code == 'N' => BookAction.Cross,
            'E' or 'C' => BookAction.Execute,
            _ => BookAction.Cancel,
        };
        _orders?.Reduce(_time, action == BookAction.Execute, order with { Size = shares });
        Emit(Message(action, order.OnBid, order.Price, Math.Min(shares, order.Size)));
        if (message.Type == 'U')
        {
            BookMessage added = Add(new Order(message.NewOrder, order.OnBid, message.Price, message.Shares), file);
            Classifier.Continue(added, _levels > 1 ? _book.Depth() : default);
        }
    }

    /// <summary>Every stock is said to be trading before the open, which is no resumption.</summary>
    private void SetState(bool halted, bool haltedByVenue)
    {
        bool wasStopped = _isHalted || _isHaltedByVenue;
        (_isHalted, _isHaltedByVenue) = (halted, haltedByVenue);
        if (halted || haltedByVenue || wasStopped)
        {
            Classifier.Add(Message(halted || haltedByVenue ? BookAction.Halt : BookAction.Resume, onBid: true, 0, 0), _book.Depth());
        }
        else
        {
            Reading.Rows.LeaveOut("otherRecord");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private BookMessage Message(BookAction action, bool onBid, long price, double size) =>
        new(_time, action, onBid, price, size, _book.Quotes());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Emit(in BookMessage message)
    {
        FirstTime ??= _time;
        Classifier.Add(message, _levels > 1 ? _book.Depth() : default);
    }
}
