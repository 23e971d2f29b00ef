using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>
/// The offspring of one type and state of event, through the terms that one impact scales. One Poisson count serves them all.
/// </summary>
internal sealed class OffspringDistribution
{
    private readonly int _marked;

    /// <summary>The running sums of the terms' mean numbers of children.</summary>
    private readonly double[] _sums;

    /// <summary>The chances of at most 0, 1, 2 and 3 children, where the impact is 1.</summary>
    private readonly Vector256<double> _atMost;

    /// <param name="terms">The terms, each with its target.</param>
    /// <param name="marked">The target whose impact scales them, or −1 for none.</param>
    /// <param name="bounds">The bound on each type's factor.</param>
    public OffspringDistribution((KernelTerm Term, int Target)[] terms, int marked, FactorBound[] bounds)
    {
        double mean = 0;
        Terms = Array.ConvertAll(terms, each => new OffspringTerm(each.Term, each.Target, bounds[each.Target].Highest));
        _sums = Array.ConvertAll(Terms, term => mean += term.Term.Weight * term.Bound);
        (_marked, Mean) = (marked, mean);
        double two = 1 + mean + (mean * mean / 2);
        _atMost = Math.Exp(-mean) * Vector256.Create(1, 1 + mean, two, two + (mean * mean * mean / 6));
    }

    public OffspringTerm[] Terms { get; }

    /// <summary>The mean number of children, where the impact is 1.</summary>
    public double Mean { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Impact(ReadOnlySpan<double> impacts) => _marked < 0 || impacts.IsEmpty ? 1 : impacts[_marked];

    /// <summary>The Poisson count at a uniform draw, for a mean of a few at most. The usual case has no branch to mispredict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Count(double impact, double draw)
    {
        int count = BitOperations.PopCount(Vector256.LessThanOrEqual(_atMost, Vector256.Create(draw)).ExtractMostSignificantBits());
        return impact == 1 && count < Vector256<double>.Count ? count : Invert(impact * Mean, draw);
    }

    /// <summary>Draws the term through which a child comes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly OffspringTerm Choose(RandomStream random) => ref Terms[_sums.Length == 1 ? 0 : random.ChooseBySums(_sums)];

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Invert(double mean, double draw)
    {
        int count = 0;
        for (double chance = Math.Exp(-mean); draw >= chance && chance > 0; chance *= mean / ++count)
        {
            draw -= chance;
        }

        return count;
    }
}
