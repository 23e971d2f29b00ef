using System.Runtime.CompilerServices;

namespace Hawkline.Data.OrderBooks;

/// <summary>Turns any vendor's messages, in time order, into classified rows, and accounts for each message.</summary>
internal sealed class BookClassifier(bool hidden, RowCounts counts)
{
    private BookUpdate _update;
    private long _time;
    private long _unchanged,
        _hiddenLeftOut;
    private bool _halted;

    /// <summary>Whether the book before the current update can be compared with the one after it.</summary>
    private bool _isSet;

    /// <summary>The rows' times, in seconds after midnight.</summary>
    public ChunkedList<double> Times { get; } = new();

    public ChunkedList<BookRow> Rows { get; } = new();

    /// <summary>The halts and resumptions that came before the first book, which can get their rows only once there is one.</summary>
    private List<(long Time, bool Halted)> Waiting { get; } = [];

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
        else if (message.Action == BookAction.ExecuteHidden && _isSet && !hidden)
        {
            _hiddenLeftOut++;
        }
        else if (message.Action == BookAction.ExecuteHidden && _isSet && 2 * message.Price == _update.Before.TwiceMid)
        {
            counts.Skip("hiddenAtMid", 1);
        }
        else
        {
            _update.Add(message);
        }
    }

    /// <summary>Ends the last update.</summary>
    public void Finish()
    {
        Close();
        counts.Skip("bestQuotesUnchanged", _unchanged);
        counts.Skip("hiddenExecution", _hiddenLeftOut);
    }

    private void AddHalted(in BookMessage message)
    {
        Close();
        counts.Skip("halt", 1);
        bool halted = message.Action == BookAction.Halt || (_halted && message.Action != BookAction.Resume);
        if (halted != _halted)
        {
            Waiting.Add((_time, halted));
            if (Rows.Count > 0 || message.After.HasBothSides)
            {
                MarkHalts(message.After.HasBothSides && (!halted || Rows.Count == 0) ? message.After : Rows[Rows.Count - 1].Quotes);
            }
        }

        (_halted, _isSet) = (halted, false);
    }

    private void MarkHalts(Quotes quotes)
    {
        foreach ((long time, bool halted) in Waiting)
        {
            Append(time, new BookRow(quotes, 0, Level1.None, 0, IsLarge: false, halted));
        }

        Waiting.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Close()
    {
        if (_update.Messages == 0)
        {
            return;
        }

        BookRow row =
            _isSet && !_update.HasCross ? _update.Classify() : new BookRow(_update.After, 0, Level1.None, 0, IsLarge: false, Halted: false);
        if (!_update.After.HasBothSides)
        {
            counts.Skip("emptySide", _update.Messages);
        }
        else if (_update.HasCross)
        {
            counts.Skip("cross", _update.Messages);
            AppendUpdate(row);
        }
        else if (_isSet && row.Kind == Level1.None)
        {
            _unchanged += _update.Messages;
        }
        else
        {
            (counts.Used, counts.Merged) = (counts.Used + 1, counts.Merged + _update.Messages - 1);
            AppendUpdate(row);
        }

        (_isSet, _update) = (_update.After.HasBothSides, new BookUpdate(_update.After));
    }

    private void AppendUpdate(in BookRow row)
    {
        if (Waiting.Count > 0)
        {
            MarkHalts(row.Quotes);
        }

        Append(_time, row);
    }

    private void Append(long time, in BookRow row)
    {
        // Both numbers are exact, so the quotient is the double nearest to the time in the file.
        Times.Add(time / 1e9);
        Rows.Add(row);
    }
}
