using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Aslsd;

/// <summary>
/// Draws a stratum's terms, each as likely as any other. A pair's term is nearly a function of its lag in time, and a lag costs far less
/// than a term. So many pairs are drawn, ranked by lag, and evenly thinned: the few that are kept are then nearly as good as all.
/// </summary>
internal sealed class PairSampler(EventIndex index)
{
    private const int Thinning = 16,
        CachedEvents = 100_000;

    /// <summary>
    /// The candidates' places in the stratum, the leading bits of their lags, and the number in each range of those bits.
    /// </summary>
    private double[] _places = [];
    private int[] _keys = [],
        _ranks = [];

    /// <summary>On long data every candidate misses the cache. Asked for together, their times arrive together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Fetch(Stratum stratum, ReadOnlySpan<double> places, double[] times)
    {
        if (Sse.IsSupported && times.Length > CachedEvents)
        {
            fixed (double* first = &times[stratum.Later.RunOf(0).First])
            {
                foreach (double place in places)
                {
                    double* time = first + double.ConvertToIntegerNative<int>(place);
                    Sse.Prefetch1(time);
                    Sse.Prefetch1(time - stratum.Lags.First);
                }
            }
        }
    }

    /// <summary>Adds the draws, less those whose index lag reaches back before their episode, which are zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(Stratum stratum, int count, RandomStream random, List<Draw> draws)
    {
        int thinning = stratum.Lags.First == 0 ? 1 : (int)Math.Min(Thinning, stratum.Size / count),
            all = count * thinning;
        if (_places.Length < all)
        {
            (_places, _keys, _ranks) = (new double[2 * all], new int[2 * all], new int[(2 * all) + 2]);
        }

        // One candidate from each of equal shares of the stratum, so that none is likely to come twice and a small one is taken whole.
        Span<double> places = _places.AsSpan(0, all);
        double step = (double)stratum.Events.Count / all;
        for (int at = 0; at < places.Length; at++)
        {
            places[at] = (at + random.NextDouble()) * step;
        }

        Span<int> keys = _keys.AsSpan(0, all);
        (double[] later, double[] earlier) = (index.Sources.Times[stratum.Later.Group], index.Sources.Times[stratum.Earlier]);
        Fetch(stratum, places, later);
        for (int at = 0; at < keys.Length; at++)
        {
            (_, int position, int other) = Find(stratum, places[at]);
            keys[at] = other < 0 ? 0 : (int)(BitConverter.DoubleToInt64Bits(later[position] - earlier[other]) >> 32);
        }

        Rank(keys);
        for (int at = 0, kept = random.Next(thinning); at < keys.Length; at++)
        {
            if (
                (thinning == Thinning ? keys[at] & (Thinning - 1) : keys[at] % thinning) == kept
                && Find(stratum, places[at]) is (var run, int position, >= 0 and int other)
            )
            {
                draws.Add(new Draw(run, position, other, later[position], later[position] - earlier[other]));
            }
        }
    }

    /// <summary>
    /// The whole part of a place gives the later event, and its fraction the index lag. The earlier event is −1 if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (EventRun Run, int Later, int Earlier) Find(Stratum stratum, double place)
    {
        (EventList list, int group) = (stratum.Later, stratum.Earlier);
        int whole = Math.Min(double.ConvertToIntegerNative<int>(place), stratum.Events.Count - 1),
            lag =
                stratum.Lags.First
                + Math.Min(double.ConvertToIntegerNative<int>((place - whole) * stratum.Lags.Count), stratum.Lags.Count - 1);
        EventRun run = list.RunOf(stratum.Events.First + whole);
        int position = run.First + stratum.Events.First + whole - run.Before,
            other = (group == list.Group ? position : index.Position(group, run.Episode, index.Sources.Rows[list.Group][position])) - lag;
        return (run, position, other >= index.First(group, run.Episode) ? other : -1);
    }

    /// <summary>Replaces each key by a rank of its own, in nearly their order, by a counting sort. Keys of zero come first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rank(Span<int> keys)
    {
        (uint below, int highest) = (uint.MaxValue, 0);
        foreach (int key in keys)
        {
            (below, highest) = (Math.Min(below, (uint)(key - 1)), Math.Max(highest, key));
        }

        long scale = highest > 0 ? ((long)(keys.Length - 1) << 32) / (highest - below) : 0;
        Span<int> ranks = _ranks.AsSpan(0, keys.Length + 2);
        ranks.Clear();
        foreach (ref int key in keys)
        {
            key = key > 0 ? 1 + (int)(((key - below) * scale) >> 32) : 0;
            ranks[key + 1]++;
        }

        for (int at = 1; at < ranks.Length; at++)
        {
            ranks[at] += ranks[at - 1];
        }

        foreach (ref int key in keys)
        {
            key = ranks[key]++;
        }
    }
}
