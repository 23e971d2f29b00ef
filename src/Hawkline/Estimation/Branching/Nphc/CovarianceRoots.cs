using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Hawkline.Estimation.Branching.Nphc;

/// <summary>
/// Matrices R that match the covariance alone. C = R diag(Λ) Rᵀ fixes R up to a rotation, which only the skewness can tell.
/// </summary>
internal sealed class CovarianceRoots
{
    private readonly double[] _roots;
    private readonly Evd<double> _modes;

    public CovarianceRoots(Cumulants cumulants)
    {
        _roots = Array.ConvertAll(cumulants.Mean, Math.Sqrt);
        _modes = cumulants.Covariance.MapIndexed((i, j, value) => value / _roots[i] / _roots[j]).Evd(Symmetricity.Symmetric);
    }

    /// <summary>The one in which each two types trigger equally many events of each other: G_ij Λ_j = G_ji Λ_i.</summary>
    public Matrix<double> Even() => Reach(Power(0.5));

    /// <summary>The one in which a type triggers only itself and those after it in the order: a Cholesky factor.</summary>
    public Matrix<double> Acyclic(int[] order)
    {
        int[] places = [.. order.Select((_, type) => Array.IndexOf(order, type))];
        Matrix<double> whole = Power(1),
            factor = whole.MapIndexed((i, j, _) => whole[order[i], order[j]], Zeros.Include).Cholesky().Factor;
        return Reach(factor.MapIndexed((i, j, _) => factor[places[i], places[j]], Zeros.Include));
    }

    /// <summary>A power of the covariance over √(Λ_i Λ_j). Noise can make a variance negative, so its size is taken.</summary>
    private Matrix<double> Power(double exponent) =>
        _modes
            .EigenVectors.MapIndexed((_, mode, entry) => entry * Math.Pow(Math.Max(Math.Abs(_modes.D[mode, mode]), 1e-4), exponent))
            .TransposeAndMultiply(_modes.EigenVectors);

    private Matrix<double> Reach(Matrix<double> root) => root.MapIndexed((i, j, entry) => entry * _roots[i] / _roots[j]);
}
