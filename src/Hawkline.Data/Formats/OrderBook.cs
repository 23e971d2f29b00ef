using Hawkline.Data.Formats.Databento;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hawkline.Data.OrderBooks;

namespace Hawkline.Data.Formats;

/// <summary>A book rebuilt from Databento's orders. Trades and fills leave it alone, since cancellations follow them.</summary>
internal sealed class OrderBook
{
    private readonly Dictionary<ulong, (long Price, double Size, bool OnBid)> _orders = [];
    private readonly Side _bids = new(1),
        _asks = new(-1);

    public Quotes Quotes => new(_bids.Best, _asks.Best, _bids.SizeAt(1), _asks.SizeAt(1));

    public Depth Depth => new(_bids.SizeAt(2), _asks.SizeAt(2), _bids.SizeAt(3), _asks.SizeAt(3));

    public void Clear()
    {
        _orders.Clear();
        _bids.Clear();
        _asks.Clear();
    }

    /// <summary>Applies a record, or returns false if it cancels an order that came before the file began.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Apply(in DatabentoRecord record)
    {
        bool rests = record.Price != DatabentoRecord.NoPrice && record.Size > 0 && record.Side != 'N';
        switch (record.Action)
        {
            case 'R':
                Clear();
                return true;
            case 'A' or 'M' when (record.Flags & DatabentoRecord.TopOfBook) != 0:
                SideOf(record.Side == 'B').Clear();
                SideOf(record.Side == 'B').Change(record.Price, rests ? record.Size : 0);
                return true;
            case 'A' or 'M':
                Remove(record.Order, double.PositiveInfinity);
                if (rests)
                {
                    _orders[record.Order] = (record.Price, record.Size, record.Side == 'B');
                    SideOf(record.Side == 'B').Change(record.Price, record.Size);
                }

                return true;
            default:
                return record.Action != 'C' || Remove(record.Order, record.Size);
        }
    }

    private Side SideOf(bool onBid) => onBid ? _bids : _asks;

    private bool Remove(ulong id, double size)
    {
        if (!_orders.Remove(id, out (long Price, double Size, bool OnBid) order))
        {
            return false;
        }

        SideOf(order.OnBid).Change(order.Price, -Math.Min(size, order.Size));
        if (size < order.Size)
        {
            _orders[id] = order with { Size = order.Size - size };
        }

        return true;
    }

    /// <summary>The levels of one side, with the best last, where most changes fall.</summary>
    private sealed class Side(int sign)
    {
        private readonly List<long> _keys = [];
        private readonly List<double> _sizes = [];

        public long Best => _keys.Count > 0 ? sign * _keys[^1] : 0;

        public double SizeAt(int level) => level <= _sizes.Count ? _sizes[^level] : 0;

        public void Clear()
        {
            _keys.Clear();
            _sizes.Clear();
        }

        public void Change(long price, double size)
        {
            int at = CollectionsMarshal.AsSpan(_keys).BinarySearch(sign * price);
            if (at < 0 && size > 0)
            {
                _keys.Insert(~at, sign * price);
                _sizes.Insert(~at, size);
            }
            else if (at >= 0 && (_sizes[at] += size) < 1e-9)
            {
                _keys.RemoveAt(at);
                _sizes.RemoveAt(at);
            }
        }
    }
}
