using System.Globalization;
using System.Text;
using Hawkline.Numerics;

namespace Hawkline.Data.Demo;

/// <summary>A small order book that turns pressure into orders, and writes what LOBSTER would at level 1.</summary>
internal sealed class DemoBook(RandomStream random)
{
    private const int Bid = 1,
        Ask = -1;

    private static readonly int[] Sizes = [100, 100, 100, 100, 200, 200, 300, 500, 25, 60];

    /// <summary>The resting orders at each price in cents, oldest first.</summary>
    private readonly Dictionary<long, List<(long Id, int Size)>> _levels = [];

    private long _bid = 5000,
        _ask = 5001,
        _lastId = 1_000_000;

    public StringBuilder Messages { get; } = new();

    public StringBuilder Quotes { get; } = new();

    public long Spread => _ask - _bid;

    public double Imbalance => (double)(Depth(_bid) - Depth(_ask)) / (Depth(_bid) + Depth(_ask));

    public void Open(long time) => Add(time, Bid, _bid);

    /// <summary>One event of pressure: a new order behind the move, or a cancellation or a trade ahead of it.</summary>
    public void Push(long time, bool up)
    {
        // A longer queue loses more orders, which keeps the queues short.
        int own = up ? Bid : Ask;
        double draw = random.NextDouble(),
            adding = 4.0 / (4 + Orders(Best(-own)).Count);
        if (Spread > 1 && random.NextDouble() < 0.4)
        {
            _levels.Remove(Best(own));
            _levels[Best(own) + own] = [];
            Best(own) += own;
            Add(time, own, Best(own));
        }
        else if (draw < adding)
        {
            Add(time, own, Best(own));
        }
        else if (draw < 0.85 + (0.15 * adding))
        {
            Remove(time, 3, -own, random.Next(Orders(Best(-own)).Count));
        }
        else
        {
            Trade(time, -own);
        }
    }

    private ref long Best(int side) => ref side == Bid ? ref _bid : ref _ask;

    /// <summary>A level that comes to the top holds orders that a level-1 file did not show arriving.</summary>
    private List<(long Id, int Size)> Orders(long price) =>
        _levels.TryGetValue(price, out List<(long Id, int Size)>? orders)
            ? orders
            : _levels[price] = [.. Enumerable.Range(0, 2 + random.Next(5)).Select(_ => NewOrder())];

    private (long Id, int Size) NewOrder() => (_lastId += 1 + random.Next(400), Sizes[random.Next(Sizes.Length)]);

    private int Depth(long price) => Orders(price).Sum(order => order.Size);

    private void Add(long time, int side, long price)
    {
        (long Id, int Size) order = NewOrder();
        Orders(price).Add(order);
        Write(time, 1, order, 100 * price, side);
    }

    /// <summary>A market order may meet a hidden order first, and may fill several resting ones.</summary>
    private void Trade(long time, int side)
    {
        if (random.NextDouble() < 0.1)
        {
            Write(time, 5, (0, 100), 50 * (_bid + _ask), side);
        }

        for (int fills = Math.Min(1 + random.Next(3), Orders(Best(side)).Count); fills > 0; fills--)
        {
            Remove(time, 4, side, 0);
        }
    }

    private void Remove(long time, int kind, int side, int position)
    {
        long price = Best(side);
        (long Id, int Size) order = Orders(price)[position];
        Orders(price).RemoveAt(position);
        if (Orders(price).Count == 0)
        {
            _levels.Remove(price);
            Best(side) -= side;
        }

        Write(time, kind, order, 100 * price, side);
    }

    private void Write(long time, int kind, (long Id, int Size) order, long price, int side)
    {
        Messages.Append(
            CultureInfo.InvariantCulture,
            $"{time / 1_000_000_000}.{time % 1_000_000_000:D9},{kind},{order.Id},{order.Size},{price},{side}\n"
        );
        Quotes.Append(CultureInfo.InvariantCulture, $"{100 * _ask},{Depth(_ask)},{100 * _bid},{Depth(_bid)}\n");
    }
}
