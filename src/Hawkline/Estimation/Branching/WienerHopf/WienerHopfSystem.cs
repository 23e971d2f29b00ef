using System.Runtime.CompilerServices;
using Hawkline.Empirical;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Branching.WienerHopf;

/// <summary>
/// The equations c_ij(t) = Σ_k ∫ φ_ik(s) c_kj(t − s) ds for t > 0, where c is the covariance density with its mass at lag 0, and
/// c_kj(−u) = c_jk(u). Each kernel φ is a step function, and each equation is integrated over a bin. So no quadrature has to find the
/// peak of c within a bin a million times as wide, and the matrix is symmetric and the same for every target.
/// </summary>
internal sealed class WienerHopfSystem
{
    /// <summary>A pivot is at least this share of what a Poisson process would give.</summary>
    private const double SmallestPivot = 1e-3;

    private readonly CovarianceDensity _density;
    private readonly double[] _edges;
    private readonly int _types,
        _bins;

    /// <summary>For each target and source, c in each bin, and its first and second integrals from 0 to the bin's start.</summary>
    private readonly (double Value, double Once, double Twice)[][] _pieces;

    /// <summary>For each two edges, the bin that holds the distance between them.</summary>
    private readonly int[][] _binBetween;

    public WienerHopfSystem(CovarianceDensity density)
    {
        (_density, _edges, _types, _bins) = (density, density.Edges, density.Types.Length, density.Bins);
        _pieces = [.. Enumerable.Range(0, _types * _types).Select(pair => Pieces(pair / _types, pair % _types).ToArray())];
        _binBetween = Array.ConvertAll(_edges, one =>
            Array.ConvertAll(_edges, other => Math.Min(_bins - 1, Array.FindLastIndex(_edges, edge => edge <= Math.Abs(one - other))))
        );
    }

    /// <summary>Whether the last solve had to raise a pivot.</summary>
    public bool WasSingular { get; private set; }

    public StepKernels Solve(Machine machine, Action<double> progress)
    {
        int size = _types * _bins;
        var factor = new GrowingCholesky();
        for (int unknown = 0; unknown < size; unknown++)
        {
            machine.Cancellation.ThrowIfCancellationRequested();
            (int source, int bin) = Math.DivRem(unknown, _bins);
            double[] row = Row(unknown);
            double floor = SmallestPivot * _density.MeanIntensity[source] * Width(bin);
            factor.Add(row, floor);
            WasSingular |= !(row[unknown] > Math.Sqrt(floor));
            progress(Math.Pow((unknown + 1.0) / size, 3));
        }

        double[][][] kernels = new double[_types][][];
        machine.For(_types, (target, _) =>
        {
            double[] values =
            [
                .. Enumerable.Range(0, size).Select(at => _density.Density(target, at / _bins, at % _bins) * Width(at % _bins)),
            ];
            factor.Solve(values);
            kernels[target] = [.. values.Chunk(_bins)];
        });
        return new StepKernels(_edges, kernels);
    }

    /// <summary>∫∫ c_kj(t − s) over t in this unknown's bin and s in that of each one up to it, whose sources are j and k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal double[] Row(int unknown)
    {
        double[] row = new double[unknown + 1];
        (int j, int t) = Math.DivRem(unknown, _bins);
        for (int other = 0; other <= unknown; other++)
        {
            (int k, int s) = Math.DivRem(other, _bins);
            row[other] =
                (Twice(k, j, t + 1, s) - Twice(k, j, t, s))
                - (Twice(k, j, t + 1, s + 1) - Twice(k, j, t, s + 1))
                + (s == t ? _density.Instant(k, j) * Width(t) : 0);
        }

        return row;
    }

    private double Width(int bin) => _edges[bin + 1] - _edges[bin];

    /// <summary>The second integral of c_kj from 0 to one edge less another.</summary>
    private double Twice(int k, int j, int edge, int less)
    {
        int bin = _binBetween[edge][less];
        (double value, double once, double twice) = _pieces[edge >= less ? (k * _types) + j : (j * _types) + k][bin];
        double into = Math.Abs(_edges[edge] - _edges[less]) - _edges[bin];
        return twice + (into * (once + (into * value / 2)));
    }

    private IEnumerable<(double, double, double)> Pieces(int target, int source)
    {
        (double once, double twice) = (0, 0);
        for (int bin = 0; bin < _bins; bin++)
        {
            (double value, double width) = (_density.Density(target, source, bin), Width(bin));
            yield return (value, once, twice);
            (once, twice) = (once + (value * width), twice + (width * (once + (width * value / 2))));
        }
    }
}
