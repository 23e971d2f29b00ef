using Hawkline.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Hawkline.Estimation.Branching.Nphc;

/// <summary>Descends from a fixed list of starts, since the loss has local minima.</summary>
/// <remarks>
/// C = R diag(Λ) Rᵀ fixes R up to a rotation, which only K can tell. So every start matches C. The first is the process that looks the
/// same with time reversed. The other two have no cycles of excitation: they are the Cholesky factors with the types in rising and in
/// falling order of variance over rate.
/// </remarks>
internal static class NphcSearch
{
    private const double Tolerance = 1e-11,
        RoughTolerance = 1e-3;

    /// <summary>A loss below this comes from cumulants that are exact or nearly so, and is worth a search among nearby minima.</summary>
    private const double NearMatch = 1e-5;

    private const int MostTypesForStarts = 16,
        MostTypesForHops = 32,
        MostHops = 30;

    /// <summary>A later start wins only with at most this share of the loss. Noise alone can make smaller differences.</summary>
    private const double ClearlyBetter = 0.5;

    /// <summary>The chosen minimum, which is stable if any is, and all that were found.</summary>
    public static (CumulantMatch Best, CumulantMatch[] All) Run(Cumulants cumulants, Machine machine)
    {
        var descent = new TrustRegion(cumulants.Types, machine);
        List<CumulantMatch> all = [];
        CumulantMatch? best = null;
        var random = new RandomStream(0);
        void Try(Matrix<double> start)
        {
            CumulantMatch match = descent.Descend(cumulants, start, Tolerance);
            all.Add(match);
            best = best is null || (match.IsStable == best.IsStable ? match.Loss < ClearlyBetter * best.Loss : match.IsStable) ? match : best;
        }

        bool IsExact() => best!.Loss < 1e4 * TrustRegion.Exact;
        foreach (Matrix<double> start in Starts(cumulants).Take(cumulants.Types is > 1 and <= MostTypesForStarts ? int.MaxValue : 1))
        {
            Try(start);
            if (IsExact())
            {
                break;
            }
        }

        // A near match has twins along the directions that the cumulants hardly see. Noise in the skewness moves R along just those.
        for (int hop = 0; hop < MostHops && !IsExact() && best!.Loss < NearMatch && cumulants.Types is > 1 and <= MostTypesForHops; hop++)
        {
            double size = Math.Min(0.5, Math.Sqrt(best.Loss) * Math.Pow(10, 1 + (2 * random.NextDouble())));
            Cumulants shaken = cumulants with { Skewness = cumulants.Skewness.Map(entry => entry * (1 + (size * (random.NextDouble() - 0.5)))) };
            Try(descent.Descend(shaken, best.Reach, RoughTolerance).Reach);
        }

        return (best!, [.. all]);
    }

    private static IEnumerable<Matrix<double>> Starts(Cumulants cumulants)
    {
        int types = cumulants.Types;
        double[] roots = Array.ConvertAll(cumulants.Mean, Math.Sqrt);
        Evd<double> modes = cumulants.Covariance.MapIndexed((i, j, value) => value / roots[i] / roots[j]).Evd(Symmetricity.Symmetric);

        // Noise can make a variance negative.
        Matrix<double> Power(double exponent) =>
            (
                modes.EigenVectors
                * Matrix<double>.Build.DenseDiagonal(types, types, at => Math.Pow(Math.Max(Math.Abs(modes.D[at, at]), 1e-4), exponent))
            ).TransposeAndMultiply(modes.EigenVectors);
        Matrix<double> Reach(Func<int, int, double> root) =>
            Matrix<double>.Build.Dense(types, types, (i, j) => root(i, j) * roots[i] / roots[j]);

        Matrix<double> symmetric = Power(0.5),
            whole = Power(1);
        yield return Reach((i, j) => symmetric[i, j]);

        int[] rising = [.. Enumerable.Range(0, types).OrderBy(type => whole[type, type])];
        foreach (int[] order in new[] { rising, [.. Enumerable.Reverse(rising)] })
        {
            int[] places = [.. Enumerable.Range(0, types).Select(type => Array.IndexOf(order, type))];
            Matrix<double> factor = Matrix<double>.Build.Dense(types, types, (i, j) => whole[order[i], order[j]]).Cholesky().Factor;
            yield return Reach((i, j) => factor[places[i], places[j]]);
        }
    }
}
