using System.Runtime.CompilerServices;

namespace Hawkline.Books;

/// <summary>
/// Proposes orders for a cancellation that takes none of the recent ones: any at the best quote alike, or one behind it with a weight of
/// one over its level. A tree learns the odds of the real choice against these, and a simulation accepts a proposal by those odds.
/// </summary>
internal sealed class OlderOrders
{
    /// <summary>The proposals that a fit sets against each real choice.</summary>
    public const int Contrasts = 2;

    private static readonly double[] Weights =
        [.. Enumerable.Range(0, BookView.MostLevels + BookView.Remembered + 1).Select(level => 1.0 / level)];

    /// <summary>The weight of the levels up to each.</summary>
    private readonly double[] _sums = new double[Weights.Length];
    private int _last;

    /// <summary>Adds up a side's orders at the best quote, or behind it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Survey(BookState book, bool onBid, bool atBest)
    {
        (_last, _sums[1]) = (
            atBest ? 1 : Math.Min(book.View.Reach, book.Orders.Levels(onBid)),
            atBest ? book.Orders.Level(onBid, 1).Orders : 0
        );
        for (int level = 2; level <= _last; level++)
        {
            _sums[level] = _sums[level - 1] + (Weights[level] * book.Orders.Level(onBid, level).Orders);
        }
    }

    /// <summary>An order of that side, given a uniform draw on [0, 1). False if there is none, or it is the agent's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryPropose(BookState book, bool onBid, double uniform, out Order order)
    {
        (double draw, int level) = (uniform * _sums[_last], 1);
        while (level < _last && _sums[level] <= draw)
        {
            level++;
        }

        order = default;
        return _sums[_last] > 0
            && book.Orders.TryGetAt(onBid, level, (int)((draw - _sums[level - 1]) * level), out order)
            && !OrderIds.IsAgents(order.Id);
    }
}
