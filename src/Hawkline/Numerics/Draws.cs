namespace Hawkline.Numerics;

/// <summary>Independent draws of one number, and what they say about its distribution.</summary>
internal sealed class Draws
{
    private readonly double[] _sorted;

    public Draws(IEnumerable<double> values)
    {
        _sorted = [.. values];
        Array.Sort(_sorted);
        Mean = Estimate.OfMean(_sorted.Sum(), _sorted.Sum(value => value * value), Count);
    }

    public int Count => _sorted.Length;

    public IReadOnlyList<double> Sorted => _sorted;

    public Estimate Mean { get; }

    public double Deviation => Mean.Error * Math.Sqrt(Count);

    /// <summary>
    /// The smallest draw with at least this share at or below it. Its error is half the distance between the quantiles one binomial
    /// standard deviation to either side.
    /// </summary>
    public Estimate Quantile(double share)
    {
        double spread = Math.Sqrt(share * (1 - share) / Count);
        return new(At(share), (At(share + spread) - At(share - spread)) / 2);
    }

    public Estimate Share(Func<double, bool> test) => Estimate.OfShare(_sorted.Count(test), Count);

    /// <summary>Each value that was drawn, in rising order, with its share. For whole numbers and the like.</summary>
    public IEnumerable<(double Value, Estimate Share)> Frequencies() =>
        _sorted.CountBy(value => value).Select(pair => (pair.Key, Estimate.OfShare(pair.Value, Count)));

    private double At(double share) => _sorted[Math.Clamp((int)Math.Ceiling((share * Count) - 1e-9) - 1, 0, Count - 1)];
}
