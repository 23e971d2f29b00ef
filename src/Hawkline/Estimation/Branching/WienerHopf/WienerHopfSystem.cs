using System.Runtime.CompilerServices;
using Hawkline.Empirical;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Branching.WienerHopf;

/// <summary>
/// The equations c_ij(t) = Σ_k ∫ φ_ik(s) c_kj(t − s) ds for t > 0, where c is the covariance density with its mass at lag 0, and
/// c_kj(−u) = c_jk(u). Each kernel φ is a step function, and each equation is integrated over a bin. So no quadrature has to find the
/// peak of c within a bin a million times as wide, and the matrix is symmetric and the same for every target.
/// </summary>
/// <remarks>
/// A true covariance makes the matrix positive definite, but one estimated from few or regular events may not. The sources are eliminated
/// from the most frequent to the rarest, and one whose pivots fail gets a ridge, so a rare type does not spoil the others' kernels.
/// </remarks>
internal sealed class WienerHopfSystem
{
    /// <summary>A pivot must be this share of what a Poisson process would give. Excitation only makes it larger.</summary>
    private const double SmallestPivot = 0.1;

    private const double SmallestRidge = 1.0 / 16,
        LargestRidge = 1 << 20;

    private readonly CovarianceDensity _density;
    private readonly double[] _edges;
    private readonly int _types,
        _bins,
        _parts;

    /// <summary>For each target and source, c in each of its bins, and its first and second integrals up to the bin's start.</summary>
    private readonly (double Value, double Once, double Twice)[][] _pieces;

    /// <summary>For each two edges, the bin of c that holds the distance between them.</summary>
    private readonly int[][] _binBetween;

    /// <summary>The types in the order of the unknowns.</summary>
    private readonly int[] _order;

    /// <param name="density">The covariance density.</param>
    /// <param name="parts">How many of the density's bins make one bin of the kernels.</param>
    public WienerHopfSystem(CovarianceDensity density, int parts = 1)
    {
        (_density, _types, _bins, _parts) = (density, density.Types.Length, density.Bins / parts, parts);
        _edges = [.. density.Edges.Where((_, edge) => edge % parts == 0)];
        _order = [.. Enumerable.Range(0, _types).OrderByDescending(type => density.MeanIntensity[type])];
        _pieces = [.. Enumerable.Range(0, _types * _types).Select(pair => Pieces(pair / _types, pair % _types).ToArray())];
        _binBetween = Array.ConvertAll(_edges, one =>
            Array.ConvertAll(_edges, other => Math.Max(0, Sorted.CountBelow(density.Edges, Math.Abs(one - other)) - 1))
        );
    }

    /// <summary>The kernels, and the ridge added to each source's diagonal, as a multiple of a Poisson process's diagonal.</summary>
    public (StepKernels Kernels, double[] Ridges) Solve(Execution execution, Action<double> progress)
    {
        var factor = new GrowingCholesky();
        double[] ridges = new double[_types];
        for (int place = 0; place < _types; place++)
        {
            double ridge = 0;
            while (!TryAdd(factor, place, ridge, execution.Cancellation))
            {
                ridge = Math.Max(SmallestRidge, 2 * ridge);
            }

            // The least ridge that passes leaves the matrix nearly singular.
            if (ridge > 0)
            {
                Remove(factor, place, _bins);
                ridge *= 2;
                _ = TryAdd(factor, place, ridge, execution.Cancellation);
            }

            ridges[_order[place]] = ridge;
            progress(Math.Pow((place + 1.0) / _types, 3));
        }

        double[][][] kernels = new double[_types][][];
        execution.For(_types, (target, _) =>
        {
            double[] values = [.. _order.SelectMany(source => Enumerable.Range(0, _bins).Select(bin => Once(target, source, bin)))];
            factor.Solve(values);
            kernels[target] = [.. values.Chunk(_bins)];
            Array.Sort([.. _order], kernels[target]);
        });
        return (new StepKernels(_edges, kernels), ridges);
    }

    /// <summary>∫∫ c_kj(t − s) over t in this unknown's bin and s in that of each one up to it, whose sources are j and k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal double[] Row(int unknown)
    {
        double[] row = new double[unknown + 1];
        (int j, int t) = (_order[unknown / _bins], unknown % _bins);
        for (int other = 0; other <= unknown; other++)
        {
            (int k, int s) = (_order[other / _bins], other % _bins);
            row[other] =
                (Twice(k, j, t + 1, s) - Twice(k, j, t, s))
                - (Twice(k, j, t + 1, s + 1) - Twice(k, j, t, s + 1))
                + (s == t ? _density.Instant(k, j) * Width(t) : 0);
        }

        return row;
    }

    /// <summary>Adds one source's rows to the factor, or none if a pivot fails. At the largest ridge, any pivot passes.</summary>
    private bool TryAdd(GrowingCholesky factor, int place, double ridge, CancellationToken cancellation)
    {
        for (int bin = 0; bin < _bins; bin++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] row = Row((place * _bins) + bin);
            double poisson = _density.MeanIntensity[_order[place]] * Width(bin);
            row[^1] += ridge * poisson;
            factor.Add(row, SmallestPivot * poisson);
            if (!(row[^1] > Math.Sqrt(SmallestPivot * poisson)) && ridge < LargestRidge)
            {
                Remove(factor, place, bin + 1);
                return false;
            }
        }

        return true;
    }

    private void Remove(GrowingCholesky factor, int place, int bins)
    {
        for (int bin = bins - 1; bin >= 0; bin--)
        {
            factor.RemoveAt((place * _bins) + bin);
        }
    }

    private double Width(int bin) => _edges[bin + 1] - _edges[bin];

    /// <summary>The integral of c over one bin of the kernels.</summary>
    private double Once(int target, int source, int bin) =>
        Enumerable
            .Range(bin * _parts, _parts)
            .Sum(part => _density.Density(target, source, part) * (_density.Edges[part + 1] - _density.Edges[part]));

    /// <summary>The second integral of c_kj from 0 to one edge less another.</summary>
    private double Twice(int k, int j, int edge, int less)
    {
        int bin = _binBetween[edge][less];
        (double value, double once, double twice) = _pieces[edge >= less ? (k * _types) + j : (j * _types) + k][bin];
        double into = Math.Abs(_edges[edge] - _edges[less]) - _density.Edges[bin];
        return twice + (into * (once + (into * value / 2)));
    }

    private IEnumerable<(double, double, double)> Pieces(int target, int source)
    {
        (double once, double twice) = (0, 0);
        for (int bin = 0; bin < _density.Bins; bin++)
        {
            (double value, double width) = (_density.Density(target, source, bin), _density.Edges[bin + 1] - _density.Edges[bin]);
            yield return (value, once, twice);
            (once, twice) = (once + (value * width), twice + (width * (once + (width * value / 2))));
        }
    }
}
