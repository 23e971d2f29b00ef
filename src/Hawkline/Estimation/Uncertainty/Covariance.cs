using Hawkline.Numerics;

namespace Hawkline.Estimation.Uncertainty;

/// <summary>
/// The sampling covariance of a maximum of the likelihood: A⁻¹, or the sandwich A⁻¹ B A⁻¹, where A is the information and B
/// the variance of the score. A is scaled to a unit diagonal and factorised by Cholesky's method with pivoting, which stops at
/// the parameters that the others already explain. A quantity that changes along such a flat direction is not identified.
/// </summary>
internal sealed class Covariance
{
    /// <summary>A pivot below this is rounding, or a direction in which the point is no maximum.</summary>
    private const double SmallestPivot = 1e-10;

    /// <summary>A quantity is identified if no more than this share of its gradient lies along a flat direction.</summary>
    private const double LargestLeak = 1e-4;

    /// <summary>Past this error of a logarithm, the 95% interval spans a factor of 2,500.</summary>
    private const double WidestLogError = 2;

    private readonly int _size,
        _rank;
    private readonly bool[] _free;

    /// <summary>The free parameters in the order of their pivots, and their rows of the factor.</summary>
    private readonly (int Index, double Unit, double[] Row)[] _pivots;

    private double[]? _scorePairs;
    private Lazy<Covariance>? _sandwich;

    /// <param name="information">Minus the Hessian, whole, row by row.</param>
    /// <param name="free">False for a parameter that is held, or has ended at a bound. The others' errors take it as known.</param>
    /// <param name="scorePairs">For the sandwich, Σ g gᵀ over the gradients g of <see cref="Batches"/> of time.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Covariance(double[] information, bool[] free, double[]? scorePairs = null, CancellationToken cancellation = default)
    {
        (_size, _scorePairs) = (free.Length, scorePairs);
        _free = [.. free.Select((isFree, index) => isFree && information[index * (_size + 1)] is > 0 and < double.PositiveInfinity)];
        int[] indexes = [.. Enumerable.Range(0, _size).Where(index => _free[index])];
        _pivots = Array.ConvertAll(indexes, index => (index, 1 / Math.Sqrt(information[index * (_size + 1)]), new double[indexes.Length]));
        double[] left = [.. free.Select(_ => 1.0)];
        for (; _rank < _pivots.Length; _rank++)
        {
            cancellation.ThrowIfCancellationRequested();
            int best = _rank;
            for (int at = _rank + 1; at < _pivots.Length; at++)
            {
                best = left[_pivots[at].Index] > left[_pivots[best].Index] ? at : best;
            }

            (_pivots[_rank], _pivots[best]) = (_pivots[best], _pivots[_rank]);
            (int index, double unit, double[] row) = _pivots[_rank];
            if (!(left[index] > SmallestPivot))
            {
                break;
            }

            row[_rank] = Math.Sqrt(left[index]);
            foreach ((int other, double otherUnit, double[] otherRow) in _pivots.AsSpan(_rank + 1))
            {
                double entry = information[(index * _size) + other] * unit * otherUnit;
                otherRow[_rank] = (entry - Spans.Dot(row.AsSpan(0, _rank), otherRow)) / row[_rank];
                left[other] -= otherRow[_rank] * otherRow[_rank];
            }
        }
    }

    /// <summary>
    /// The covariance that a kind of errors starts with. For the automatic kind that is A⁻¹, and the pairs wait for
    /// <see cref="AsSandwich"/>, so whatever they are worked out from stays in memory.
    /// </summary>
    public static Covariance Of(
        StandardErrors kind,
        double[] information,
        bool[] free,
        Func<double[]> scorePairs,
        CancellationToken cancellation
    )
    {
        var covariance = new Covariance(information, free, kind == StandardErrors.Sandwich ? scorePairs() : null, cancellation);
        covariance._sandwich = kind == StandardErrors.Automatic ? new(() => covariance.With(scorePairs())) : null;
        return covariance;
    }

    /// <summary>The same from pairs that are at hand, which only the observed kind may lack.</summary>
    public static Covariance Of(StandardErrors kind, double[] information, bool[] free, double[]? pairs, CancellationToken cancellation) =>
        Of(kind, information, free, () => pairs!, cancellation);

    /// <summary>How many batches a sandwich takes. Both their number and their length grow with the data.</summary>
    public static int Batches(int events) => Math.Max(60, (int)Math.Sqrt(events));

    /// <summary>The sandwich around the same information, for a covariance of the automatic kind.</summary>
    public Covariance AsSandwich() => _sandwich!.Value;

    /// <summary>False also for a parameter that the likelihood does not depend on, such as the decay of a term of weight zero.</summary>
    public bool IsFree(int parameter) => _free[parameter];

    /// <summary>NaN if the parameter is not free, or not identified.</summary>
    public double StandardError(int parameter)
    {
        double[] gradient = new double[_size];
        gradient[parameter] = 1;
        return _free[parameter] ? StandardError(gradient) : double.NaN;
    }

    /// <summary>For a parameter that is a logarithm, such as a log-decay. NaN also where the data hardly narrows it.</summary>
    public double OfLogarithm(int parameter) => StandardError(parameter) is <= WidestLogError and double error ? error : double.NaN;

    /// <summary>The delta method, for a function of the parameters with this gradient. NaN if it is not identified.</summary>
    public double StandardError(ReadOnlySpan<double> gradient)
    {
        double[] solved = new double[_rank];
        double length = 0;
        for (int at = 0; at < _pivots.Length; at++)
        {
            (int index, double unit, double[] row) = _pivots[at];
            double slope = gradient[index] * unit,
                rest = slope - Spans.Dot(solved.AsSpan(0, Math.Min(at, _rank)), row);
            length = Math.Max(length, Math.Abs(slope));
            if (at < _rank)
            {
                solved[at] = rest / row[at];
            }
            else if (!(Math.Abs(rest) <= LargestLeak * length))
            {
                return double.NaN;
            }
        }

        return Math.Sqrt(_scorePairs is null ? Spans.Dot(solved, solved) : Sandwich(solved, _scorePairs));
    }

    private Covariance With(double[] scorePairs)
    {
        var copy = (Covariance)MemberwiseClone();
        copy._scorePairs = scorePairs;
        return copy;
    }

    /// <summary>uᵀ B u for u = A⁻¹ g, given the first half of that solution.</summary>
    private double Sandwich(double[] solved, double[] scorePairs)
    {
        double[] direction = new double[_size];
        for (int at = _rank - 1; at >= 0; at--)
        {
            (int index, double unit, double[] row) = _pivots[at];
            double value = solved[at] / row[at];
            direction[index] = value * unit;
            for (int earlier = 0; earlier < at; earlier++)
            {
                solved[earlier] -= value * row[earlier];
            }
        }

        double variance = 0;
        for (int index = 0; index < _size; index++)
        {
            variance += direction[index] == 0 ? 0 : direction[index] * Spans.Dot(direction, scorePairs.AsSpan(index * _size));
        }

        return Math.Max(0, variance);
    }
}
