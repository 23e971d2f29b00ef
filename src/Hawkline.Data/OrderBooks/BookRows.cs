using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hawkline.Data.OrderBooks;

/// <summary>
/// All the rows of a day, in 32 bytes each. Depth, sizes that are not small whole numbers, and the trades' averages take more only
/// where they are met or asked for.
/// </summary>
internal sealed class BookRows(int levels) : IBookRows
{
    /// <summary>A packed size from here up is an index into the list of odd sizes.</summary>
    private const uint FirstOdd = 1u << 31;

    private readonly ChunkedList<Packed> _rows = new();
    private readonly ChunkedList<Imbalances> _imbalances = new();
    private readonly ChunkedList<double> _oddSizes = new();
    private ChunkedList<double> _growingTimes = new();
    private double[]? _times;
    private TradeHistory? _trades;

    public int Count => _rows.Count;

    public int Levels => levels;

    public BookRow this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ref Packed at = ref _rows[row];
            (bool large, bool halted) = ((at.Flags & 1) != 0, (at.Flags & 2) != 0);
            return new BookRow(QuotesAt(row), Unpack(at.Size), at.Kind, at.Mechanism, at.TradeSign, large, halted);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double time, in BookRow row, in Depth depth)
    {
        (Quotes quotes, byte flags) = (row.Quotes, (byte)((row.IsLarge ? 1 : 0) | (row.Halted ? 2 : 0)));
        (uint bidSize, uint askSize, uint size) = (Pack(quotes.BidSize), Pack(quotes.AskSize), Pack(row.Size));
        _growingTimes.Add(time);
        _rows.Add(new Packed(quotes.Bid, quotes.Ask, bidSize, askSize, size, row.Kind, row.Mechanism, row.TradeSign, flags));
        if (levels > 1)
        {
            _imbalances.Add(new Imbalances(Sizes.Imbalance(depth.Bid2, depth.Ask2), Sizes.Imbalance(depth.Bid3, depth.Ask3)));
        }
    }

    /// <summary>The times as one array, after which no row can be added.</summary>
    public double[] TakeTimes()
    {
        (_times, _growingTimes) = (_times ?? _growingTimes.ToArray(), new());
        return _times;
    }

    public double TimeAt(int row) => _times is null ? _growingTimes[row] : _times[row];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Quotes QuotesAt(int row)
    {
        ref Packed at = ref _rows[row];
        return new Quotes(at.Bid, at.Ask, Unpack(at.BidSize), Unpack(at.AskSize));
    }

    public double ImbalanceAt(int row, int level) => level == 2 ? _imbalances[row].Second : _imbalances[row].Third;

    public TradeAverages TradesAt(int row)
    {
        // Two threads may both work it out, and get the same.
        TradeHistory trades = _trades ??= SmoothTrades();
        return trades.Averages[trades.Latest[row]];
    }

    private TradeHistory SmoothTrades()
    {
        var trades = new TradeHistory(new int[Count], new());
        trades.Averages.Add(default);
        TradeFlow flow = default;
        for (int row = 0; row < Count; row++)
        {
            if (flow.Add(TimeAt(row), this[row]))
            {
                trades.Averages.Add(flow.Averages);
            }

            trades.Latest[row] = trades.Averages.Count - 1;
        }

        return trades;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Pack(double size)
    {
        int whole = (int)size;
        if (whole == size && whole >= 0)
        {
            return (uint)whole;
        }

        _oddSizes.Add(size);
        return FirstOdd + (uint)_oddSizes.Count - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Unpack(uint size) => size < FirstOdd ? (int)size : _oddSizes[(int)(size - FirstOdd)];

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Packed(
        long Bid,
        long Ask,
        uint BidSize,
        uint AskSize,
        uint Size,
        Level1 Kind,
        Mechanism Mechanism,
        sbyte TradeSign,
        byte Flags
    );

    [StructLayout(LayoutKind.Auto)]
    private readonly record struct Imbalances(double Second, double Third);

    /// <summary>The averages after each trade, and for each row the index of those in force.</summary>
    private sealed record TradeHistory(int[] Latest, ChunkedList<TradeAverages> Averages);
}

/// <summary>The columns <c>trade_imbalance98</c>, <c>duration98</c> and <c>duration90</c>. Each is 0 until it has a first value.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct TradeAverages(double Imbalance98, double Duration98, double Duration90);
