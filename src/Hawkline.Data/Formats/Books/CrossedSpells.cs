using Hawkline.Data.Markets;
using Hawkline.Data.OrderBooks;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Books;

/// <summary>
/// Takes the spells in which a rebuilt book is locked or crossed out of its rows. A short one is an incoming order that the log shows
/// before its fills, and becomes one update at its start. A long one is an auction that gathers orders, and becomes a halt.
/// </summary>
internal sealed class CrossedSpells(string name, Reading reading)
{
    private const long LongestMatch = Stamp.Second;

    private readonly List<MarketRow> _held = [];
    private bool _isHalted;

    /// <summary>The times at which the last short spell began and ended. The other rows of the second belong to its update.</summary>
    private (long Start, long End) _match = (-1, -1);
    private long _rows,
        _haltedRows,
        _halts,
        _merged;

    public IEnumerable<MarketRow> Resolve(IEnumerable<MarketRow> rows)
    {
        List<MarketRow> ready = [];
        foreach (MarketRow row in rows)
        {
            _rows++;
            Take(row.Message.Time == _match.End ? row with { Message = row.Message with { Time = _match.Start } } : row, ready);
            foreach (MarketRow each in ready)
            {
                yield return each;
            }

            ready.Clear();
        }

        Halt(ready);
        Tell();
        foreach (MarketRow each in ready)
        {
            yield return each;
        }
    }

    private void Take(in MarketRow row, List<MarketRow> ready)
    {
        (long time, Quotes quotes) = (row.Message.Time, row.Message.After);
        if (_held.Count > 0 && time - _held[0].Message.Time > LongestMatch)
        {
            Halt(ready);
        }

        if (quotes.HasBothSides && quotes.Spread <= 0)
        {
            _held.Add(row);
            if (_isHalted)
            {
                Halt(ready);
            }
        }
        else if (_held.Count > 0)
        {
            _held.Add(row);
            (_match, _merged) = ((_held[0].Message.Time, time), _merged + (time > _held[0].Message.Time ? 1 : 0));
            foreach ((BookMessage message, _) in _held)
            {
                // The incoming order's size is not a change of the quotes, so sizes come from the queues.
                bool isOrder = message.Action is BookAction.Add or BookAction.Cancel or BookAction.Modify;
                BookAction action = isOrder ? BookAction.Quote : message.Action;
                ready.Add(row with { Message = message with { Time = _match.Start, Action = action, After = quotes } });
            }

            _held.Clear();
        }
        else
        {
            ready.Add(_isHalted ? row with { Message = row.Message with { Action = BookAction.Resume } } : row);
            _isHalted = false;
        }
    }

    /// <summary>Gives the rows that are held as those of a halt.</summary>
    private void Halt(List<MarketRow> ready)
    {
        foreach (MarketRow row in _held)
        {
            ready.Add(row with { Message = row.Message with { Action = BookAction.Halt, After = default } });
            (_halts, _haltedRows, _isHalted) = (_halts + (_isHalted ? 0 : 1), _haltedRows + 1, true);
        }

        _held.Clear();
    }

    private void Tell()
    {
        if (_merged > 0)
        {
            reading.Note($"{name}: the book was crossed for up to a second in {Words.Count(_merged, "spell")}, each read as one update.");
        }

        string halts = $"{name}: the book stayed locked or crossed in {Words.Count(_halts, "spell")}, which counted as halts";
        if (10 * _haltedRows > _rows)
        {
            reading.Warn(
                $"{halts} and held {Words.Count(_haltedRows, "row")} of {Words.Count(_rows)}. "
                    + "Unless those were auctions, check that the sides are the orders' own, and that no deletions are missing."
            );
        }
        else if (_halts > 0)
        {
            reading.Note($"{halts}, as before an auction.");
        }
    }
}
