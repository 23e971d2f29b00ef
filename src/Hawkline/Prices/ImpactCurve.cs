using Hawkline.Numerics;

namespace Hawkline.Prices;

/// <summary>
/// Sums clusters' price paths, and their squares, at ten lags to a decade. The sums are whole numbers of half ticks,
/// so they do not depend on the order of adding.
/// </summary>
internal sealed class ImpactCurve
{
    private const int PerDecade = 10,
        Middle = 30 * PerDecade;

    /// <summary>The share of the descendants that may lie beyond each end of the curve.</summary>
    private const double Outside = 1e-3;

    private readonly (long Events, long Moves, long Squares)[] _bins = new (long, long, long)[(2 * Middle) + 1];

    /// <summary>A descendant at this lag takes its cluster's price from one number of half ticks to another.</summary>
    public void Add(double lag, long before, long after) =>
        Add(
            (int)Math.Clamp(Math.Ceiling(PerDecade * Math.Log10(lag)) + Middle, 0, 2 * Middle),
            1,
            after - before,
            (after * after) - (before * before)
        );

    public void Add(ImpactCurve other)
    {
        foreach ((int bin, (long events, long moves, long squares)) in other._bins.Index())
        {
            Add(bin, events, moves, squares);
        }
    }

    /// <summary>The mean price in ticks of clusters that all start at <paramref name="sign"/> half ticks.</summary>
    public List<(double Lag, Estimate Impact)> Points(int sign, int clusters)
    {
        List<(double, Estimate)> points = [(0, new Estimate(PriceSigns.HalfTick * sign, 0))];
        (long all, long events, long moves, long squares) = (
            _bins.Sum(bin => bin.Events),
            0,
            (long)sign * clusters,
            (long)sign * sign * clusters
        );
        for (int bin = 0; bin < _bins.Length && events < (1 - Outside) * all; bin++)
        {
            (events, moves, squares) = (events + _bins[bin].Events, moves + _bins[bin].Moves, squares + _bins[bin].Squares);
            if (events + (bin + 1 < _bins.Length ? _bins[bin + 1].Events : 0) > Outside * all)
            {
                const double Half = PriceSigns.HalfTick;
                points.Add(
                    (Math.Pow(10, (double)(bin - Middle) / PerDecade), Estimate.OfMean(Half * moves, Half * Half * squares, clusters))
                );
            }
        }

        return points;
    }

    private void Add(int bin, long events, long moves, long squares) =>
        _bins[bin] = (_bins[bin].Events + events, _bins[bin].Moves + moves, _bins[bin].Squares + squares);
}
