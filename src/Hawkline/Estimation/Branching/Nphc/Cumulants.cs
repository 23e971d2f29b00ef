using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Estimation.Branching.Nphc;

/// <summary>Λ, C and the slice K[i, j] = K^{ijj} of the third cumulant, each for one unit of time.</summary>
internal sealed record Cumulants(double[] Mean, Matrix<double> Covariance, Matrix<double> Skewness)
{
    public int Types => Mean.Length;

    /// <summary>The cumulants of a Hawkes process with R = (I − G)⁻¹, by (11) and (12) of Achab et al.</summary>
    public static Cumulants Of(Matrix<double> reach, double[] mean)
    {
        Matrix<double> weighted = reach.MapIndexed((_, source, value) => value * mean[source], Zeros.Include),
            covariance = weighted.TransposeAndMultiply(reach);
        return new Cumulants(
            mean,
            covariance,
            covariance.TransposeAndMultiply(reach.PointwiseMultiply(reach))
                + (2 * reach.TransposeAndMultiply(reach.PointwiseMultiply(covariance - weighted)))
        );
    }

    /// <summary>The same in the unit of time that makes the types' mean rate 1.</summary>
    public Cumulants WithoutUnit()
    {
        double rate = Mean.Average();
        return new Cumulants(Array.ConvertAll(Mean, each => each / rate), Covariance / rate, Skewness / rate);
    }
}
