using Hawkline.Books;
using Hawkline.Data.Formats.Books;
using Hawkline.Data.Markets;
using Hawkline.Data.OrderBooks;
using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Tardis;

/// <summary>
/// Streams a book from the new sizes at its prices, with one order standing for each level. The rows of one message from the exchange
/// share their times, and the book is whole only after the last.
/// </summary>
internal sealed class TardisBook(BookTable table, bool hasTrades)
{
    private readonly OrderBook _book = new();
    private readonly int _snapshot = ColumnNames.FindAny(table.Layout.Names, "issnapshot"),
        _receipt = ColumnNames.FindAny(table.Layout.Names, "localtimestamp");

    /// <summary>Whether the file has a snapshot, once that is known. Changes before the first have no book to change.</summary>
    private bool? _hasSnapshot;
    private long _rows,
        _late,
        _stale,
        _latestReceipt;

    /// <summary>The side that last made the book cross, whose prices are the newer.</summary>
    private bool _bidCrossed;

    public IEnumerable<MarketRow> Rows()
    {
        (BookMessage? last, long lastReceipt) = (null, 0);
        foreach (BookTableRow row in table.Rows())
        {
            (bool isSnapshot, long time) = (IsSnapshot(row), row.Time);
            long receipt = Receipt(row, time);
            if (last is null && !isSnapshot && (_hasSnapshot ??= HasSnapshot()))
            {
                table.Reading.Rows.LeaveOut("beforeSnapshot");
                continue;
            }

            if (last is { } before)
            {
                yield return After(before, endsMessage: receipt != lastReceipt || time > before.Time);
            }

            if (isSnapshot && last?.Action != BookAction.Snapshot)
            {
                _book.Clear();
            }

            (_rows, _late) = (_rows + 1, _late + (time < last?.Time && !isSnapshot ? 1 : 0));
            (last, lastReceipt) = (Apply(row, Math.Max(time, last?.Time ?? 0), isSnapshot), receipt);
        }

        if (last is { } final)
        {
            yield return After(final, endsMessage: true);
        }

        Tell(table.Name, table.Reading);
    }

    private bool HasSnapshot() => new BookTable(table.Layout, table.Reading.Quiet()).Rows().Any(IsSnapshot);

    private bool IsSnapshot(BookTableRow row) =>
        row.Word(_snapshot, stackalloc char[8]) switch
        {
            "true" or "t" or "1" or "yes" => true,
            "false" or "f" or "0" or "no" => false,
            _ => throw row.Wrong(_snapshot, "true or false"),
        };

    /// <summary>The time of receipt, by which the file is sorted.</summary>
    private long Receipt(BookTableRow row, long time)
    {
        long receipt = _receipt < 0 ? time : row.TimeIn(_receipt);
        _latestReceipt = Math.Max(_latestReceipt, receipt);
        return receipt >= _latestReceipt - ((_receipt < 0 ? 60 : 1) * Stamp.Second)
            ? receipt
            : throw row.Fault("the time goes back. A book follows its rows one by one, so keep the file's first order, or fetch it again.");
    }

    private BookMessage Apply(BookTableRow row, long time, bool isSnapshot)
    {
        bool onBid = row.OnBid ?? throw row.Wrong(Role.Side, "bid or ask");
        long price = row.Price ?? throw row.Wrong(Role.Price, "the level's price");
        double size = row.Size ?? throw row.Wrong(Role.Size, "the level's new size, or 0");
        _bidCrossed = size > 0 && _book.IsMarketable(onBid, price) ? onBid : _bidCrossed;
        _book.Set(new Order((ulong)((2 * price) + (onBid ? 1 : 0)), onBid, price, size));
        return _book.IsTooLarge()
            ? throw row.Fault(BookQuotes.TooLarge)
            : new BookMessage(time, isSnapshot ? BookAction.Snapshot : BookAction.Quote, onBid, price, size, default);
    }

    /// <summary>Exchanges at times omit the deletion of a level. It shows when a newer one crosses it.</summary>
    private MarketRow After(in BookMessage message, bool endsMessage)
    {
        while (endsMessage && _book.IsCrossed && _book.TryGetAt(!_bidCrossed, level: 1, ahead: 0, out Order stale))
        {
            _book.TryRemove(stale.Id, out _);
            _stale++;
        }

        return new MarketRow(message with { After = _book.Quotes() }, _book.Depth());
    }

    private void Tell(string name, Reading reading)
    {
        void Say(long count, string sentence, string mend)
        {
            if (10 * count > _rows)
            {
                reading.Warn($"{name}: {sentence} {mend}");
            }
            else if (count > 0)
            {
                reading.Note($"{name}: {sentence}");
            }
        }

        Say(
            _late,
            $"{Words.Count(_late, "row")} had an earlier time than the one before, and took that one's time.",
            $"For the times of receipt, give {OptionName.TimeColumn} local_timestamp."
        );
        Say(
            _stale,
            $"{Words.Count(_stale, "level")} had no deletion, and left the book when a newer one crossed it.",
            "Check that no rows were filtered out or reordered."
        );
        if (_hasSnapshot == false)
        {
            reading.Warn($"{name} has no snapshot, so its book lacks the levels that never changed. Read the day's file from its start.");
        }

        if (!hasTrades)
        {
            reading.Note($"{name} was read without its trades, which then look like cancellations. Name both files, or their folder.");
        }
    }
}
