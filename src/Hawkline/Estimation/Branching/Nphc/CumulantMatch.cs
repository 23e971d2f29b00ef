using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Estimation.Branching.Nphc;

/// <summary>A minimum of the loss.</summary>
/// <param name="Reach">R = (I − G)⁻¹.</param>
/// <param name="Loss">The squared relative errors of C and K, added.</param>
/// <param name="Converged">Whether the descent reached the minimum.</param>
internal sealed record CumulantMatch(Matrix<double> Reach, double Loss, bool Converged)
{
    private bool? _stable;

    public Matrix<double> Branching { get; } = Matrix<double>.Build.DenseIdentity(Reach.RowCount) - Reach.Inverse();

    /// <summary>Whether a stationary process has this matrix.</summary>
    public bool IsStable => _stable ??= Branching.ForAll(entry => Math.Abs(entry) < 1e100) && Offspring.SpectralRadius(Branching) < 1;
}
