namespace Hawkline.Estimation.Branching;

/// <summary>How a branching matrix is estimated.</summary>
public enum BranchingMethod
{
    /// <summary>Matches integrated cumulants, with no kernel shapes at all (Achab, Bacry, Muzy and Rambaldi).</summary>
    Nphc,

    /// <summary>Solves for whole kernels from the covariance density, and integrates them (Bacry and Muzy).</summary>
    WienerHopf,

    /// <summary>Penalised likelihood with exponential kernels of one decay (Zhou, Zha and Song).</summary>
    Adm4,
}
