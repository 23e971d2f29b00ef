namespace Hawkline.Diagnostics;

/// <summary>The tests of one sequence of residuals. Under the true model they are independent, and exponential with mean 1.</summary>
internal sealed class ResidualCheck
{
    /// <summary>The level of the verdicts. The two tests of independence take half of it each.</summary>
    public const double Level = 0.05;

    private const int MostQuantiles = 120;

    /// <param name="name">The type, or the type and the state.</param>
    /// <param name="residuals">In the order of their events. They are not kept.</param>
    public ResidualCheck(string name, double[] residuals)
    {
        double[] sorted = [.. residuals];
        Array.Sort(sorted);
        (Name, Count, Ks, Runs) = (name, sorted.Length, ResidualTests.KolmogorovSmirnov(sorted), ResidualTests.Runs(residuals, sorted));
        Quantiles = [.. Ranks(Count).Select(rank => (-Math.Log(1 - ((rank + 0.5) / Count)), sorted[rank]))];
        Autocorrelations = ResidualTests.Autocorrelations(residuals, scratch: sorted);
        LjungBox = ResidualTests.LjungBox(Autocorrelations, Count);
    }

    public string Name { get; private set; }

    public int Count { get; }

    public ResidualTest? Ks { get; }

    public ResidualTest? Runs { get; }

    /// <summary>Q, over the lags of <see cref="Autocorrelations"/>.</summary>
    public ResidualTest? LjungBox { get; }

    /// <summary>The correlogram, from lag 1. Under the true model 95% of it lies within ±1.96 / √<see cref="Count"/>.</summary>
    public double[] Autocorrelations { get; }

    /// <summary>The points of a Q-Q plot against the exponential distribution, from the smallest residual to the largest.</summary>
    public (double Expected, double Observed)[] Quantiles { get; }

    public bool IsMisshapen => Ks?.P < Level;

    public bool IsDependent => Runs?.P < Level / 2 || LjungBox?.P < Level / 2;

    public string Verdict =>
        Count == 0 ? "no events"
        : IsMisshapen && IsDependent ? "not exponential, not independent"
        : IsMisshapen ? "not exponential"
        : IsDependent ? "not independent"
        : "passes";

    public ResidualCheck Named(string name)
    {
        var copy = (ResidualCheck)MemberwiseClone();
        copy.Name = name;
        return copy;
    }

    /// <summary>Evenly spaced in log-odds, so that both tails show.</summary>
    private static IEnumerable<int> Ranks(int count) =>
        count <= MostQuantiles
            ? Enumerable.Range(0, count)
            : Enumerable
                .Range(0, MostQuantiles)
                .Select(at => (int)(count / (1 + Math.Exp(Math.Log(2.0 * count) * (1 - (2.0 * at / (MostQuantiles - 1)))))))
                .Distinct();
}
