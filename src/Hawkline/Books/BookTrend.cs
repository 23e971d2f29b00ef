using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hawkline.Books;

/// <summary>The last event, and moving averages over events. Counting in events suits a market of any speed.</summary>
[StructLayout(LayoutKind.Auto)]
internal struct BookTrend()
{
    /// <summary>The memories, in events.</summary>
    private const double Short = 8,
        Medium = 64,
        Trades = 32;

    private long _twiceMid;
    private bool _hasStarted;

    public long Time { get; private set; }

    public int Kind { get; private set; } = OrderKind.None;

    public double Size { get; private set; }

    /// <summary>The mid less its average with the short memory, in ticks.</summary>
    public double ShortMove { get; private set; }

    public double MediumMove { get; private set; }

    /// <summary>The spread's average with the medium memory.</summary>
    public double UsualSpread { get; private set; }

    /// <summary>Volume bought less volume sold, decayed with the medium memory.</summary>
    public double NetVolume { get; private set; }

    /// <summary>The last trade's time, and its sign: 1 for a buy, −1 for a sell, and 0 before there is one.</summary>
    public (long Time, int Sign) LastTrade { get; private set; }

    /// <summary>Buys less sells, decayed with a memory of some trades.</summary>
    public double NetTrades { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long time, int kind, double size, long twiceMid, long spread)
    {
        if (kind == OrderKind.None || !_hasStarted)
        {
            // The book was set, as after an auction, which is no move.
            (_twiceMid, UsualSpread, _hasStarted) = (twiceMid, _hasStarted ? UsualSpread : spread, true);
        }

        double move = (twiceMid - _twiceMid) / 2.0,
            bought = !OrderKind.IsTrade(kind) ? 0 : OrderKind.IsOnBid(kind) ? -size : size;
        (Time, Kind, Size, _twiceMid) = (time, kind, size, twiceMid);
        ShortMove = Decay(ShortMove, Short) + move;
        MediumMove = Decay(MediumMove, Medium) + move;
        NetVolume = Decay(NetVolume, Medium) + bought;
        UsualSpread += (spread - UsualSpread) * (1 / Medium);
        if (bought != 0)
        {
            (LastTrade, NetTrades) = ((time, Math.Sign(bought)), Decay(NetTrades, Trades) + Math.Sign(bought));
        }
    }

    /// <summary>A sum that has all but gone is zero, since subnormal numbers are slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Decay(double sum, double memory) => Math.Abs(sum) < 1e-9 ? 0 : sum * (1 - (1 / memory));
}
