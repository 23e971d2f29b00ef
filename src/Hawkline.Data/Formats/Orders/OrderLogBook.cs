using Hawkline.Books;
using Hawkline.Data.Formats.Books;
using Hawkline.Data.Markets;
using Hawkline.Data.OrderBooks;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Orders;

/// <summary>Rebuilds a book from a log's rows, and tells its trades from its cancellations.</summary>
/// <param name="name">The file.</param>
/// <param name="perUnit">The parts of a unit in which the book counts sizes.</param>
/// <param name="trades">Where the trades come from.</param>
/// <param name="reading">Where counts and notes go.</param>
internal sealed class OrderLogBook(string name, double perUnit, TradeSource trades, Reading reading)
{
    private readonly OrderBook _book = new();

    /// <summary>The orders that reached the other side when they came, since the last update that left the book uncrossed.</summary>
    private readonly HashSet<ulong> _incoming = [];

    /// <summary>The orders that came with no price, and the resting ones of which the log says nothing more.</summary>
    private readonly HashSet<ulong> _unpriced = [],
        _silent = [];

    /// <summary>The highest price of the incoming buys, and the lowest of the sells.</summary>
    private (long Buy, long Sell) _reach = (long.MinValue, long.MaxValue);
    private long _unknown,
        _repeated,
        _stale,
        _priceless,
        _executions;

    /// <summary>The row's message, or null if it was skipped.</summary>
    public MarketRow? Apply(long time, in OrderRow row, bool endsUpdate)
    {
        (BookAction Action, Order Order)? change = Change(row with { Size = Math.Round(row.Size * perUnit) });
        bool isKnown = change is not null || _incoming.Contains(row.Id) || _unpriced.Contains(row.Id);
        if (row.IsLastOfOrder && !_unpriced.Remove(row.Id) && _book.TryGet(row.Id, out _))
        {
            _silent.Add(row.Id);
        }

        if (_book.IsTooLarge())
        {
            throw InputException.At(name, $"{BookQuotes.TooLarge}");
        }

        // A skipped row must still carry what the end of its update does to the quotes.
        if (endsUpdate && EndUpdate())
        {
            change ??= (BookAction.Quote, default);
        }

        if (change is not ({ } action, { } order))
        {
            _unknown += isKnown ? 0 : 1;
            reading.Rows.LeaveOut(isKnown ? "incomingOrder" : "unknownOrder");
            return null;
        }

        _executions += action == BookAction.Execute ? 1 : 0;
        return new MarketRow(
            new BookMessage(time, action, order.OnBid, order.Price, order.Size / perUnit, _book.Quotes(perUnit)),
            _book.Depth()
        );
    }

    public void Tell(long rows)
    {
        void Say(long count, string noun, string what, string mend)
        {
            if (count > 0)
            {
                Action<string> say = 20 * count > rows ? reading.Warn : reading.Note;
                say($"{name}: {Words.Count(count, noun)} {what}. {mend}");
            }
        }

        Say(_unknown, "row", "named an order that was not in the book", "Without a snapshot at its start, the book lacks older orders.");
        Say(_repeated, "new order", "had the id of a resting one, and replaced it", "Check that no row is there twice.");
        Say(_priceless, "order", "had no price, and so no place in the book", "Only a market order should have none.");
        Say(_stale, "order", "had no deletion, and left the book when a newer one crossed it", "The log has lost rows.");
        if (trades == TradeSource.Crossings && _executions > 0)
        {
            reading.Note(
                $"{name} has no executions, so a resting order that shrank when an incoming one reached it counted as filled "
                    + $"({Words.Count(_executions, "fill")}). If there is a file of trades, name it too."
            );
        }
        else if (trades == TradeSource.Crossings)
        {
            reading.Warn($"{name} shows no trades, so any that took place look like cancellations. Name its file of trades too.");
        }
    }

    /// <summary>What the row does, and to how much of which order.</summary>
    private (BookAction, Order)? Change(in OrderRow row)
    {
        if (row.Action == OrderAction.Add ? row.Price == OrderRow.NoPrice : _unpriced.Contains(row.Id))
        {
            _priceless += _unpriced.Add(row.Id) ? 1 : 0;
            Reach(row, row.OnBid == true ? long.MaxValue : long.MinValue);
            return null;
        }

        if (!_book.TryGet(row.Id, out Order old))
        {
            return row.Action is OrderAction.Add or OrderAction.Modify ? Place(row) : Unknown(row);
        }

        if (row.Action == OrderAction.Add)
        {
            _repeated++;
            return Place(row);
        }

        double left = row.Action switch
        {
            OrderAction.Modify => double.IsNaN(row.Size) ? old.Size : row.Size,
            OrderAction.Execute => old.Size - row.Size,
            OrderAction.Cancel when row.Size > 0 => old.Size - row.Size,
            _ => 0,
        };
        if (row.Action == OrderAction.Modify && (left > old.Size || (left > 0 && row.Price != OrderRow.NoPrice && row.Price != old.Price)))
        {
            return Place(row with { OnBid = old.OnBid, Price = row.Price == OrderRow.NoPrice ? old.Price : row.Price, Size = left });
        }

        _book.Set(old with { Size = left });
        return (IsFill(row, old) ? BookAction.Execute : BookAction.Cancel, old with { Size = old.Size - Math.Max(0, left) });
    }

    private (BookAction, Order)? Place(in OrderRow row)
    {
        if (row.OnBid is not { } onBid || row.Price == OrderRow.NoPrice || double.IsNaN(row.Size))
        {
            return null;
        }

        var order = new Order(row.Id, onBid, row.Price, row.Size);
        _silent.Remove(row.Id);
        if (_book.IsMarketable(onBid, row.Price))
        {
            Reach(row, row.Price);
        }

        _book.Set(order);
        return (row.Action == OrderAction.Add ? BookAction.Add : BookAction.Modify, order);
    }

    private void Reach(in OrderRow row, long price)
    {
        _incoming.Add(row.Id);
        _reach = row.OnBid switch
        {
            true => (Math.Max(_reach.Buy, price), _reach.Sell),
            false => (_reach.Buy, Math.Min(_reach.Sell, price)),
            null => _reach,
        };
    }

    /// <summary>An execution of an order that is not in the book is still a trade, and its price tells which side rested.</summary>
    private (BookAction, Order)? Unknown(in OrderRow row)
    {
        bool isTrade = row.Action == OrderAction.Execute && trades == TradeSource.Executions && !_incoming.Contains(row.Id);
        if (!isTrade || row.Price == OrderRow.NoPrice)
        {
            return null;
        }

        (bool atAsk, bool atBid) = (_book.IsMarketable(onBid: true, row.Price), _book.IsMarketable(onBid: false, row.Price));
        return (atAsk != atBid ? BookAction.Execute : BookAction.ExecuteHidden, new Order(row.Id, atBid, row.Price, row.Size));
    }

    /// <summary>Only the resting order's side of a trade counts. A deletion that states the whole size is a cancellation.</summary>
    private bool IsFill(in OrderRow row, in Order old) =>
        !_incoming.Contains(row.Id)
        && trades switch
        {
            TradeSource.Executions => row.Action == OrderAction.Execute,
            TradeSource.Crossings => row.Action != OrderAction.Cancel
                && !(row.Size >= old.Size)
                && (old.OnBid ? old.Price >= _reach.Sell : old.Price <= _reach.Buy),
            _ => false,
        };

    /// <summary>Removes the orders that a newer one has crossed and that the log never deletes, and says if there were any.</summary>
    private bool EndUpdate()
    {
        long before = _stale;
        while (_book.IsCrossed && (RemoveStale(onBid: true) || RemoveStale(onBid: false)))
        {
            _stale++;
        }

        if (_incoming.Count > 0 && !_book.IsCrossed)
        {
            _incoming.Clear();
            _reach = (long.MinValue, long.MaxValue);
        }

        return _stale > before;
    }

    private bool RemoveStale(bool onBid) =>
        _book.TryGetAt(onBid, level: 1, ahead: 0, out Order first)
        && !_incoming.Contains(first.Id)
        && _silent.Remove(first.Id)
        && _book.TryRemove(first.Id, out _);
}
