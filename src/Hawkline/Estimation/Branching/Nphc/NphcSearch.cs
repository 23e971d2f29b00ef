using Hawkline.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Hawkline.Estimation.Branching.Nphc;

/// <summary>Descends from a fixed list of starts, since the loss has local minima.</summary>
/// <remarks>
/// C = R diag(Λ) Rᵀ fixes R up to a rotation, which only K can tell. So every start matches C. The first is the process that looks the
/// same with time reversed. The others have no cycles of excitation: they put the types in some order, and take the Cholesky factor.
/// </remarks>
internal static class NphcSearch
{
    private const double Tolerance = 1e-11;

    private const int UsualStarts = 3;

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

        foreach (Matrix<double> start in Starts(cumulants, random))
        {
            Try(start);
            if (all.Count > UsualStarts)
            {
                Try(Turned(best!.Reach, cumulants.Mean, random));
            }

            if (best!.Loss < 1e4 * TrustRegion.Exact || all.Count >= StartsFor(cumulants.Types, best.Loss))
            {
                break;
            }
        }

        return (best!, [.. all]);
    }

    /// <summary>Cumulants that nearly match are exact or nearly so. Their minima lie close together, and more starts are worth their cost.</summary>
    private static int StartsFor(int types, double loss) =>
        types == 1 ? 1
        : types <= 32 && loss < 1e-6 ? 60
        : types <= 16 ? UsualStarts
        : 1;

    /// <summary>A matrix nearby with the same covariance, by the Cayley transform of a random skew matrix.</summary>
    private static Matrix<double> Turned(Matrix<double> reach, double[] mean, RandomStream random)
    {
        Matrix<double> noise = Matrix<double>.Build.Dense(mean.Length, mean.Length, (_, _) => random.NextDouble()),
            skew = (noise - noise.Transpose()) * (random.NextDouble() / Math.Sqrt(mean.Length)),
            one = Matrix<double>.Build.DenseIdentity(mean.Length);
        return reach * (one - skew).Solve(one + skew).MapIndexed((i, j, entry) => entry * Math.Sqrt(mean[i] / mean[j]));
    }

    private static IEnumerable<Matrix<double>> Starts(Cumulants cumulants, RandomStream random)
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

        int[] order = [.. Enumerable.Range(0, types).OrderBy(type => whole[type, type])];
        for (int count = 0; ; count++)
        {
            int[] places = [.. Enumerable.Range(0, types).Select(type => Array.IndexOf(order, type))];
            Matrix<double> factor = Matrix<double>.Build.Dense(types, types, (i, j) => whole[order[i], order[j]]).Cholesky().Factor;
            yield return Reach((i, j) => factor[places[i], places[j]]);
            order = count == 0 ? [.. Enumerable.Reverse(order)] : [.. order.OrderBy(_ => random.NextDouble())];
        }
    }
}
