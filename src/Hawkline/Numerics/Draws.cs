namespace Hawkline.Numerics;

/// <summary>Independent draws of one number, and what they say about its distribution.</summary>
public sealed class Draws
{
    private readonly double[] _sorted;

    internal Draws(IEnumerable<double> values)
    {
        _sorted = [.. values];
        Array.Sort(_sorted);
        Mean = Estimate.OfMean(_sorted.Sum(), _sorted.Sum(value => value * value), Count);
    }

    /// <summary>The number of draws.</summary>
    public int Count => _sorted.Length;

    /// <summary>The draws, in rising order.</summary>
    public IReadOnlyList<double> Sorted => _sorted.AsReadOnly();

    /// <summary>Their mean.</summary>
    public Estimate Mean { get; }

    /// <summary>Their standard deviation.</summary>
    public double StandardDeviation => Mean.StandardError * Math.Sqrt(Count);

    /// <summary>
    /// The smallest draw with at least this share at or below it. Its error is half the distance between the quantiles one binomial
    /// standard deviation to either side.
    /// </summary>
    public Estimate Quantile(double share)
    {
        if (share is not (>= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(share), share, "Give a share from 0 to 1.");
        }

        double spread = Math.Sqrt(share * (1 - share) / Count);
        return new(At(share), (At(share + spread) - At(share - spread)) / 2);
    }

    /// <summary>The share of the draws that pass a test.</summary>
    public Estimate Share(Func<double, bool> test) => Estimate.OfShare(_sorted.Count(test), Count);

    /// <summary>Each value that was drawn, in rising order, with its share. For whole numbers and the like.</summary>
    internal IEnumerable<(double Value, Estimate Share)> Frequencies() =>
        _sorted.CountBy(value => value).Select(pair => (pair.Key, Estimate.OfShare(pair.Value, Count)));

    private double At(double share) => _sorted[Math.Clamp((int)Math.Ceiling((share * Count) - 1e-9) - 1, 0, Count - 1)];
}
