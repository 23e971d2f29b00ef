using System.Runtime.CompilerServices;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>
/// Terms of one of the sums that are alike in size: some events of a list, each with the events of a group at some index lags before it.
/// At index lag 1 is the group's last event before it. A stratum of a single sum has only the lag 0.
/// </summary>
/// <param name="later">The list.</param>
/// <param name="events">The places in it.</param>
/// <param name="earlier">The group of the earlier events.</param>
/// <param name="lags">The index lags.</param>
internal sealed class Stratum(EventList later, (int First, int Count) events, int earlier, (int First, int Count) lags)
{
    /// <summary>The factor by which each step discounts the earlier steps' moments.</summary>
    private const double Memory = 0.98;

    private double[] _sums = [];
    private double _count,
        _squares;

    public EventList Later => later;

    public int Earlier => earlier;

    public (int First, int Count) Events => events;

    public (int First, int Count) Lags => lags;

    public long Size { get; } = (long)events.Count * lags.Count;

    /// <summary>The mean number of terms that a step draws.</summary>
    public double Share { get; set; }

    /// <summary>
    /// √(size × the terms' standard deviation). Neyman allocation, without the root, is best for independent draws. But the error of a
    /// systematic sample falls faster with its size, and a stratum whose large terms are rare must still be sampled between them.
    /// </summary>
    public double AllocationWeight { get; private set; }

    /// <summary>Notes a term's gradient in the weights, in units of their curvature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(ReadOnlySpan<double> term)
    {
        _sums = _sums.Length == term.Length ? _sums : new double[term.Length];
        for (int at = 0; at < term.Length; at++)
        {
            _sums[at] += term[at];
            _squares += term[at] * term[at];
        }
    }

    /// <summary>Ends a step in which this many terms were drawn. Those that were not observed were zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndStep(int drawn)
    {
        _count += drawn;
        double mean = 0;
        foreach (ref double sum in _sums.AsSpan())
        {
            mean += sum * sum / (_count * _count);
            sum = Math.Abs(sum) > 1e-140 ? Memory * sum : 0;
        }

        // A few terms that happen to agree must not make the stratum look exact.
        AllocationWeight = Math.Sqrt(Size * Math.Sqrt(Math.Max(0, (_squares / _count) - (0.95 * mean))));
        (_count, _squares) = (Memory * _count, _squares > 1e-280 ? Memory * _squares : 0);
    }
}
