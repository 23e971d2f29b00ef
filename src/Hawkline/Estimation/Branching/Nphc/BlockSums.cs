using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Estimation.Branching.Nphc;

/// <summary>
/// What the windows whose centres lie in one block of time add to the cumulants. M is the counting process less its mean, and X(t) is
/// its sum over (t − H, t + H].
/// </summary>
/// <param name="Length">The block's length.</param>
/// <param name="Surplus">∫ dM_i: the block's events less those that the mean rate gives.</param>
/// <param name="Second">∫ X_j dM_i, averaged over the two choices of centre.</param>
/// <param name="Third">∫ X_j X_j dM_i, averaged over the three choices of centre.</param>
internal sealed record BlockSums(double Length, double[] Surplus, Matrix<double> Second, Matrix<double> Third);
