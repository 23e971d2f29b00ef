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
    public const double WidestLogError = 2;

    private readonly int _size,
        _rank;
    private readonly bool[] _free;

    /// <summary>The free parameters in the order of their pivots, and their rows of the factor.</summary>
    private readonly (int Index, double Unit, double[] Row)[] _pivots;

    private double[]? _gradientProducts;
    private Lazy<Covariance>? _sandwich;

    /// <param name="information">Minus the Hessian, whole, row by row.</param>
    /// <param name="free">False for a parameter that is held, or has ended at a bound. The others' errors take it as known.</param>
    /// <param name="gradientProducts">For the sandwich, Σ g gᵀ over the gradients g of batches of time.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Covariance(double[] information, bool[] free, double[]? gradientProducts = null, CancellationToken cancellation = default)
    {
        (_size, _gradientProducts) = (free.Length, gradientProducts);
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
    /// The covariance that a kind of errors starts with. For the automatic kind that is A⁻¹, and the products wait for
    /// <see cref="Settled"/>, so whatever they are worked out from stays in memory.
    /// </summary>
    public static Covariance Of(
        StandardErrors kind,
        double[] information,
        bool[] free,
        Func<double[]> gradientProducts,
        CancellationToken cancellation
    )
    {
        var covariance = new Covariance(information, free, kind == StandardErrors.Sandwich ? gradientProducts() : null, cancellation);
        covariance._sandwich = kind == StandardErrors.Automatic ? new(() => covariance.With(gradientProducts())) : null;
        return covariance;
    }

    public int Size => _size;

    /// <summary>
    /// The covariance that an automatic one turns out to be, which holds none of the data. Any other kind stays as it is.
    /// </summary>
    public Covariance Settled(bool sandwich) =>
        _sandwich is null ? this
        : sandwich ? _sandwich.Value
        : With(gradientProducts: null);

    /// <summary>Whether both belong to one joint problem.</summary>
    public bool HasSameInformation(Covariance other) => _free == other._free;

    /// <summary>False also for a parameter that the likelihood does not depend on, such as the decay of a term of weight zero.</summary>
    public bool IsFree(int parameter) => _free[parameter];

    /// <summary>The delta method, for a function of the parameters with this gradient. NaN if it is not identified.</summary>
    public double StandardError(ReadOnlySpan<double> gradient) =>
        Factorise(gradient) is var (left, right) ? Math.Sqrt(Math.Max(0, Spans.Dot(left, right))) : double.NaN;

    /// <summary>
    /// Two vectors for a function's gradient g, such that the covariance of two functions is one's left times the other's right. Both are
    /// L⁻¹ g, where A = L Lᵀ, or for the sandwich A⁻¹ g and B A⁻¹ g. Null if the function is not identified.
    /// </summary>
    public (double[] Left, double[] Right)? Factorise(ReadOnlySpan<double> gradient)
    {
        double[] solved = new double[_rank];
        double length = 0;
        for (int at = 0; at < _pivots.Length; at++)
        {
            (int index, double unit, double[] row) = _pivots[at];
            double scaled = gradient[index] * unit,
                rest = scaled - Spans.Dot(solved.AsSpan(0, Math.Min(at, _rank)), row);
            length = Math.Max(length, Math.Abs(scaled));
            if (at < _rank)
            {
                solved[at] = rest / row[at];
            }
            else if (!(Math.Abs(rest) <= LargestLeak * length))
            {
                return null;
            }
        }

        if (_gradientProducts is null)
        {
            return (solved, solved);
        }

        double[] direction = BackSubstitute(solved);
        return (
            direction,
            [.. direction.Select((value, row) => _free[row] ? Spans.Dot(direction, _gradientProducts.AsSpan(row * _size)) : 0)]
        );
    }

    private Covariance With(double[]? gradientProducts)
    {
        var copy = (Covariance)MemberwiseClone();
        (copy._gradientProducts, copy._sandwich) = (gradientProducts, null);
        return copy;
    }

    /// <summary>A⁻¹ g, from L⁻¹ g, which it uses up.</summary>
    private double[] BackSubstitute(double[] solved)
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

        return direction;
    }
}
