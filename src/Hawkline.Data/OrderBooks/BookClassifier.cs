using System.Runtime.CompilerServices;
using Hawkline.Books;

namespace Hawkline.Data.OrderBooks;

/// <summary>Turns any vendor's messages, in time order, into classified rows, and accounts for each message.</summary>
internal sealed class BookClassifier(bool hidden, RowCounts counts, IBookRows rows)
{
    private readonly int _levels = rows.Levels;
    private BookUpdate _update;
    private long _time,
        _price;
    private long _unchanged,
        _hiddenLeftOut;
    private bool _halted;

    /// <summary>Whether the book before the current update can be compared with the one after it.</summary>
    private bool _isSet;

    /// <summary>The deeper levels now, and at the last row.</summary>
    private Depth _depth,
        _lastDepth;

    /// <summary>The quotes of the last row, if there is one.</summary>
    private Quotes _lastQuotes;
    private bool _hasRows;

    /// <summary>The halts and resumptions that came before the first book, which can get their rows only once there is one.</summary>
    private List<(long Time, bool Halted)>? _waiting;

    /// <summary>A classifier that keeps all its rows, for a book of 1 to 3 levels, or with 0 for trades that have no quotes.</summary>
    public BookClassifier(bool hidden, RowCounts counts, int levels = 1)
        : this(hidden, counts, new BookRows(Math.Min(levels, Depth.MostLevels))) { }

    public IBookRows Rows => rows;

    /// <summary>The single orders behind the messages, if the reader records them.</summary>
    public OrderTape? Tape { get; init; }

    /// <summary>Takes a message, and the deeper levels after it. A change there alone gives a row with no type.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in BookMessage message, in Depth depth)
    {
        if (message.Time != _time)
        {
            Close();
        }

        _depth = _levels > 2 ? depth : new Depth(depth.Bid2, depth.Ask2, 0, 0);
        Add(message);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in BookMessage message)
    {
        counts.Read++;
        if (message.Time != _time)
        {
            Close();
            _time = message.Time;
        }

        if (_halted || message.Action is BookAction.Halt or BookAction.Resume)
        {
            AddHalted(message);
        }
        else if (message.Action == BookAction.ExecuteHidden && (_levels == 0 || (_isSet && !hidden)))
        {
            _hiddenLeftOut++;
        }
        else if (message.Action == BookAction.ExecuteHidden && _isSet && 2 * message.Price == _update.Before.TwiceMid)
        {
            counts.Skip("hiddenAtMid", 1);
        }
        else
        {
            _price = message.Price;
            _update.Add(message);
        }
    }

    /// <summary>Takes the second step of the last message, as when a replacement cancels one order and adds another.</summary>
    public void Continue(in BookMessage step, in Depth depth)
    {
        _depth = _levels > 2 ? depth : new Depth(depth.Bid2, depth.Ask2, 0, 0);
        if (!_halted)
        {
            _update.Continue(step);
        }
    }

    /// <summary>Ends the last update, and completes the account.</summary>
    public void Finish()
    {
        Close();
        counts.Skip("bestQuotesUnchanged", _unchanged);
        counts.Skip("hiddenExecution", _hiddenLeftOut);
        (_unchanged, _hiddenLeftOut) = (0, 0);
    }

    /// <summary>Ends the current update, as a message with a later time does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close()
    {
        if (_update.Messages == 0)
        {
            return;
        }

        if (_levels == 0)
        {
            CloseTrades();
        }
        else if (_update.HasCross || _update.HasSnapshot || !_update.After.HasBothSides)
        {
            CloseWithoutEvent();
        }
        else
        {
            BookRow row = _isSet ? _update.Classify() : BookRow.Setting(_update.After);
            if (_isSet && row.Kind == Level1.None && (_levels == 1 || _depth == _lastDepth))
            {
                _unchanged += _update.Messages;
            }
            else
            {
                Use(row);
            }
        }

        _isSet = _update.After.HasBothSides;
        _update.Restart();
    }

    private void CloseWithoutEvent()
    {
        string reason =
            _update.HasSnapshot ? "snapshot"
            : _update.After.HasBothSides ? "cross"
            : "emptySide";
        counts.Skip(reason, _update.Messages);
        if (_update.After.HasBothSides)
        {
            AppendUpdate(BookRow.Setting(_update.After));
        }
    }

    private void CloseTrades()
    {
        BookRow row = _update.ClassifyTrades(_price);
        if (_update.HasCross || row.Kind == Level1.None)
        {
            counts.Skip(_update.HasCross ? "cross" : "noVolume", _update.Messages);
            return;
        }

        if (!_hasRows)
        {
            // The first row's values hold before it, so the first trade must not be that row: it would see itself.
            AppendUpdate(BookRow.Setting(row.Quotes));
        }

        Use(row);
    }

    private void AddHalted(in BookMessage message)
    {
        Close();
        counts.Skip("halt", 1);
        bool halted = message.Action == BookAction.Halt || (_halted && message.Action != BookAction.Resume);
        if (halted != _halted)
        {
            bool hasOwnBook = message.After.HasBothSides && (!halted || !_hasRows);
            if (hasOwnBook || _hasRows)
            {
                AppendUpdate(BookRow.Setting(hasOwnBook ? message.After : _lastQuotes, halted));
            }
            else
            {
                (_waiting ??= []).Add((_time, halted));
            }
        }

        (_halted, _isSet) = (halted, false);
    }

    private void MarkHalts(Quotes quotes)
    {
        foreach ((long time, bool halted) in _waiting!)
        {
            Append(time, BookRow.Setting(quotes, halted));
        }

        _waiting = null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Use(in BookRow row)
    {
        (counts.Used, counts.Merged) = (counts.Used + 1, counts.Merged + _update.Messages - 1);
        AppendUpdate(row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AppendUpdate(in BookRow row)
    {
        if (_waiting is not null)
        {
            MarkHalts(row.Quotes);
        }

        Append(_time, row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(long time, in BookRow row)
    {
        _lastQuotes = row.Quotes;
        _lastDepth = _depth;
        _hasRows = true;

        // Both numbers are exact, so the quotient is the double nearest to the time in the file.
        rows.Add(time / 1e9, row, _depth);
    }
}
