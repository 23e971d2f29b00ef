namespace Hawkline.Summaries;

/// <summary>
/// Residuals counted in fixed bins, four to each doubling, so that those of any number of days pool by addition. Bin k holds
/// [2^((k−1)/4), 2^(k/4)), and the outer bins hold all that lies beyond them.
/// </summary>
/// <param name="First">The bin of the first count.</param>
/// <param name="Counts">From the first bin that has residuals to the last.</param>
internal sealed record ResidualHistogram(int First, long[] Counts)
{
    private const int InDoubling = 4,
        Lowest = -48,
        Highest = 64;

    public static ResidualHistogram Empty { get; } = new(0, []);

    public static ResidualHistogram Of(ReadOnlySpan<double> residuals)
    {
        long[] counts = new long[Highest - Lowest + 1];
        foreach (double residual in residuals)
        {
            counts[(residual > 0 ? (int)Math.Clamp(Math.Floor(InDoubling * Math.Log2(residual)) + 1, Lowest, Highest) : Lowest) - Lowest]++;
        }

        return Trimmed(counts);
    }

    public ResidualHistogram Plus(ResidualHistogram other)
    {
        long[] counts = new long[Highest - Lowest + 1];
        foreach (ResidualHistogram part in (ReadOnlySpan<ResidualHistogram>)[this, other])
        {
            for (int at = 0; at < part.Counts.Length; at++)
            {
                counts[part.First - Lowest + at] += part.Counts[at];
            }
        }

        return Trimmed(counts);
    }

    /// <summary>A Q-Q plot against the exponential distribution. Its points stand on the bins' edges, where they are exact.</summary>
    public IEnumerable<(double Expected, double Observed)> Quantiles()
    {
        double all = Counts.Sum(),
            above = all;
        for (int at = 0; at < Counts.Length - 1; at++)
        {
            above -= Counts[at];
            yield return (-Math.Log(above / all), Math.Pow(2, (double)(First + at) / InDoubling));
        }
    }

    private static ResidualHistogram Trimmed(long[] counts) =>
        counts.AsSpan().IndexOfAnyExcept(0) is >= 0 and int first
            ? new ResidualHistogram(first + Lowest, counts[first..(counts.AsSpan().LastIndexOfAnyExcept(0) + 1)])
            : Empty;
}
