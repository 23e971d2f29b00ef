using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>
/// The strata of all one target's sums, and a sample of them for each step: sections 4.4.2 and 4.4.3 of Labyad's thesis. A step's
/// allocation depends on earlier steps only, and leaves no term without a chance, so every weighted sum over the sample is unbiased.
/// </summary>
internal sealed class Strata
{
    /// <summary>Index lags from this one on are the remainder, whose allocation is fixed.</summary>
    private const int Remainder = 1 << 14;

    /// <summary>The shares of the pairs that go evenly to the adaptive strata, and to the remainder.</summary>
    private const double EvenShare = 0.12,
        RemainderShare = 0.03;

    /// <summary>The last events of a list, which the window's end cuts short, are all taken.</summary>
    private const int LastEvents = 4;

    private readonly EventIndex _index;
    private readonly PairSampler _sampler;
    private readonly Stratum[] _all,
        _adaptive;
    private readonly int _pairs;
    private readonly List<SampledPair> _draws = [];
    private readonly List<(Stratum Stratum, double Weight, int Drawn, Range Draws)> _sample = [];

    /// <param name="index">The events.</param>
    /// <param name="groups">The target's source groups.</param>
    /// <param name="singles">How many terms of the single sums a step draws, about.</param>
    /// <param name="pairs">The same for the double sums. Zero where there are no kernels.</param>
    public Strata(EventIndex index, int[] groups, int singles, int pairs)
    {
        (_index, _pairs, _sampler) = (index, pairs, new PairSampler(index));
        EventList[] lists =
        [
            .. groups
                .SelectMany(group =>
                    Enumerable.Range(0, 2).Select(kind => new EventList(index.Episodes, index.Sources, group, scored: kind == 0))
                )
                .Where(list => list.Count > 0),
        ];
        Stratum[] doubles = pairs == 0 ? [] : [.. lists.SelectMany(list => groups.SelectMany(group => ByLag(list, group)))],
            rest = Array.FindAll(doubles, stratum => stratum.Lags.First >= Remainder);
        _adaptive = Array.FindAll(doubles, stratum => stratum.Lags.First < Remainder);
        Array.ForEach(rest, stratum => stratum.Share = RemainderShare * pairs / rest.Length);
        _all = [.. lists.SelectMany(list => FromTheEnd(list, singles / groups.Length)), .. doubles];
    }

    /// <summary>The strata in this step's sample, each with the number of terms that one draw stands for.</summary>
    public ReadOnlySpan<(Stratum Stratum, double Weight, int Drawn, Range Draws)> Sample => CollectionsMarshal.AsSpan(_sample);

    /// <summary>The draws, less those whose index lag reaches back before their episode, which are zero.</summary>
    public ReadOnlySpan<SampledPair> Draws => CollectionsMarshal.AsSpan(_draws);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Redraw(RandomStream random)
    {
        foreach ((Stratum stratum, _, int drawn, _) in Sample)
        {
            stratum.EndStep(drawn);
        }

        double totalWeight = 0;
        foreach (Stratum stratum in _adaptive)
        {
            totalWeight += stratum.AllocationWeight;
        }

        foreach (Stratum stratum in _adaptive)
        {
            double even = 1.0 / _adaptive.Length,
                adaptive = totalWeight > 0 && totalWeight < 1e300 ? stratum.AllocationWeight / totalWeight : even;
            stratum.Share = _pairs * ((EvenShare * even) + ((1 - EvenShare - RemainderShare) * adaptive));
        }

        _draws.Clear();
        _sample.Clear();
        foreach (Stratum stratum in _all)
        {
            // With many types there are more strata than draws. One that is allocated less than one draw gets it with that probability.
            (int count, int first) = ((int)Math.Min(stratum.Size, stratum.Share + random.NextDouble()), _draws.Count);
            if (count > 0)
            {
                _sampler.Take(stratum, count, random, _draws);
                _sample.Add((stratum, stratum.Size / (stratum.Share < 1 ? stratum.Share : count), count, first.._draws.Count));
            }
        }
    }

    /// <summary>Strata that grow fourfold going back from the end, and then the bulk of the list.</summary>
    private static IEnumerable<Stratum> FromTheEnd(EventList list, int budget)
    {
        int end = list.Count;
        for (int size = LastEvents; size < list.Count / Math.Max(4, budget / 8); end -= size, size *= 4)
        {
            yield return new Stratum(list, (end - size, size), list.Group, (0, 1)) { Share = LastEvents };
        }

        yield return new Stratum(list, (0, end), list.Group, (0, 1))
        {
            Share = Math.Max(2 * LastEvents, list.Scored ? budget : budget / 8),
        };
    }

    /// <summary>One stratum for each of the first index lags, then ever wider ones.</summary>
    private IEnumerable<Stratum> ByLag(EventList list, int group)
    {
        for (int lag = 1, width, longest = _index.Longest(group); lag <= longest; lag += width)
        {
            width = Math.Min(longest + 1 - lag, lag < Remainder ? Math.Max(1, lag / 3) : lag);
            yield return new Stratum(list, (0, list.Count), group, (lag, width));
        }
    }
}
