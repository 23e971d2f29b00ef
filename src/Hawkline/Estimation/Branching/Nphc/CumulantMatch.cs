using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Estimation.Branching.Nphc;

/// <summary>A minimum of the loss.</summary>
/// <param name="Reach">R = (I − G)⁻¹.</param>
/// <param name="Loss">The squared relative errors of C and K, added.</param>
/// <param name="Converged">Whether the descent reached the minimum.</param>
internal sealed record CumulantMatch(Matrix<double> Reach, double Loss, bool Converged)
{
    private double? _radius;

    public Matrix<double> Branching { get; } = Matrix<double>.Build.DenseIdentity(Reach.RowCount) - Reach.Inverse();

    /// <summary>Infinite where R is singular.</summary>
    public double Radius => _radius ??= Offspring.SpectralRadius(Branching);

    /// <summary>Whether a stationary process has this matrix.</summary>
    public bool IsStable => Radius < 1;

    /// <summary>
    /// This match if it is stable. Noise in the skewness can turn R until it is not, and then the even match of the covariance alone says
    /// more.
    /// </summary>
    public CumulantMatch OrEven(Cumulants cumulants) =>
        !IsStable && Even(cumulants) is var even && (even.IsStable || double.IsInfinity(Radius)) ? even : this;

    public static CumulantMatch Even(Cumulants cumulants) =>
        new(new CovarianceRoots(cumulants).Even(), double.NaN, Converged: true) { IsEven = true };

    /// <summary>Whether only the covariance was matched.</summary>
    public bool IsEven { get; private init; }
}
