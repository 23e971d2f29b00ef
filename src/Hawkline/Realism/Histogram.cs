using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hawkline.Realism;

/// <summary>A weighted mean that is added up as it goes. It is NaN while it is empty.</summary>
[StructLayout(LayoutKind.Auto)]
internal struct Average
{
    public double Sum { get; private set; }

    public double Weight { get; private set; }

    public readonly double Mean => Sum / Weight;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value, double weight = 1) => (Sum, Weight) = (Sum + (value * weight), Weight + weight);

    public static void Merge(Average[] into, Average[] more)
    {
        for (int at = 0; at < into.Length; at++)
        {
            (into[at].Sum, into[at].Weight) = (into[at].Sum + more[at].Sum, into[at].Weight + more[at].Weight);
        }
    }
}

/// <summary>
/// The distribution of a quantity that is not negative, in fixed memory. Each doubling has 16 bins, so whole numbers up to 32 are told
/// apart. A bin stands for the mean of its values.
/// </summary>
internal sealed class Histogram
{
    private const int Shift = 48,
        Doublings = 80;

    /// <summary>Below 2⁻³², which is under a nanosecond, all values share the first bin.</summary>
    private static readonly long Lowest = (BitConverter.DoubleToInt64Bits(Math.ScaleB(1, -32)) >> Shift) - 1;

    private readonly Average[] _bins = new Average[16 * Doublings];

    public long Count { get; private set; }

    public double Mean => Moment(1);

    /// <summary>The bins that are not empty, in rising order, each with the share at or below it.</summary>
    public IEnumerable<(double Value, double Share)> Cumulative
    {
        get
        {
            (double total, double below) = (Weight, 0);
            return [.. Filled.Select(bin => (bin.Mean, (below += bin.Weight) / total))];
        }
    }

    private double Weight => _bins.Sum(bin => bin.Weight);

    private IEnumerable<Average> Filled => _bins.Where(bin => bin.Weight > 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value, double weight = 1)
    {
        _bins[Math.Clamp((BitConverter.DoubleToInt64Bits(value) >> Shift) - Lowest, 0, _bins.Length - 1)].Add(value, weight);
        Count++;
    }

    public void Merge(Histogram other)
    {
        Average.Merge(_bins, other._bins);
        Count += other.Count;
    }

    public double Moment(int power) => Filled.Sum(bin => bin.Weight * Math.Pow(bin.Mean, power)) / Weight;

    public double Quantile(double share) => Cumulative.FirstOrDefault(bin => bin.Share >= share - 1e-12, (double.NaN, 0)).Item1;

    /// <summary>The mean of this share of the values, from the largest down.</summary>
    public double TailMean(double share)
    {
        (Average tail, double wanted) = (default, share * Weight);
        foreach (Average bin in Filled.Reverse())
        {
            tail.Add(bin.Mean, Math.Clamp(wanted - tail.Weight, 0, bin.Weight));
        }

        return tail.Mean;
    }

    /// <summary>The Kolmogorov-Smirnov distance at the bins' edges. NaN if either is empty.</summary>
    public double DistanceTo(Histogram other)
    {
        (double own, double others, double gap, double largest) = (Weight, other.Weight, 0, 0);
        for (int bin = 0; bin < _bins.Length; bin++)
        {
            gap += (_bins[bin].Weight / own) - (other._bins[bin].Weight / others);
            largest = Math.Max(largest, Math.Abs(gap));
        }

        return largest;
    }
}
