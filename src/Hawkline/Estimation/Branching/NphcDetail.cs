namespace Hawkline.Estimation.Branching;

/// <summary>What NPHC matched, and how well.</summary>
/// <param name="Cumulants">The data's cumulants.</param>
/// <param name="CovarianceMisfit">‖C(R) − Ĉ‖ / ‖Ĉ‖.</param>
/// <param name="SkewnessMisfit">‖K(R) − K̂‖ / ‖K̂‖.</param>
/// <param name="Blocks">The blocks of time that the bootstrap draws from.</param>
/// <param name="CovarianceOnly">Whether no stable matrix matched both cumulants, so that only the covariance was.</param>
/// <param name="UnstableDraws">The replicates for which that was so.</param>
internal sealed record NphcDetail(
    IntegratedCumulants Cumulants,
    double CovarianceMisfit,
    double SkewnessMisfit,
    int Blocks,
    bool CovarianceOnly,
    int UnstableDraws
);
