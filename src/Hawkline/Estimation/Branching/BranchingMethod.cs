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

/// <summary>The methods' names in options and files.</summary>
internal static class BranchingMethods
{
    private static readonly string[] Names = ["nphc", "wiener-hopf", "adm4"];

    public static string Name(this BranchingMethod method) => Names[(int)method];

    public static BranchingMethod? Parse(string name) => Array.IndexOf(Names, name) is >= 0 and int index ? (BranchingMethod)index : null;
}
