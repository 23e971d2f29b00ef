using System.Runtime.CompilerServices;
using Hawkline.Books;

namespace Hawkline.Data.Formats.Databento;

/// <summary>What Databento's orders do to a book. Trades and fills leave it alone, since cancellations follow them.</summary>
internal static class MboBook
{
    /// <summary>Applies a record, or returns false if it cancels an order that came before the file began.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Apply(this OrderBook book, in DatabentoRecord record)
    {
        bool onBid = record.Side == 'B';
        double size = record.Price != DatabentoRecord.NoPrice && record.Side != 'N' ? record.Size : 0;
        switch (record.Action)
        {
            case 'R':
                book.Clear();
                return true;
            case 'A' or 'M' when (record.Flags & DatabentoRecord.TopOfBook) != 0:
                // Such a record names no order, so each side's quote has an id of its own.
                book.Clear(onBid);
                book.Set(new Order(onBid ? ulong.MaxValue : ulong.MaxValue - 1, onBid, record.Price, size));
                return true;
            case 'A' or 'M':
                book.Set(new Order(record.Order, onBid, record.Price, size));
                return true;
            default:
                return record.Action != 'C' || book.TryReduce(record.Order, record.Size, out _);
        }
    }

    /// <summary>Records what a record has just done to the book.</summary>
    public static void Record(this TapeRecorder orders, long time, in DatabentoRecord record, OrderBook book)
    {
        bool onBid = record.Side == 'B';
        if (record.Action == 'R')
        {
            orders.Clear(time);
        }
        else if ((record.Flags & DatabentoRecord.TopOfBook) != 0)
        {
            orders.Show(time, onBid, [book.Level(onBid, 1), default]);
        }
        else
        {
            orders.Set(time, book.TryGet(record.Order, out Order order) ? order : new Order(record.Order, onBid, record.Price, 0));
        }
    }
}
