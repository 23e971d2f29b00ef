using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using Hawkline.Events;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>
/// Samples a stratum's terms with equal probabilities. A pair's term is nearly a function of its lag in time, and a lag costs far less than
/// a term. So many pairs are drawn and ranked by lag, and a systematic sample of them is kept, which has nearly the precision of all.
/// </summary>
internal sealed class PairSampler(EventIndex index)
{
    private const int Oversampling = 16;

    /// <summary>Lags are ranked in this unit, so that the clock's own unit does not change the draws.</summary>
    private readonly double _perSecond = 1 / Episodes.ObservedTime(index.Episodes);

    private Candidate[] _candidates = [];

    /// <summary>The leading bits of the candidates' lags, and the number in each range of those.</summary>
    private int[] _keys = [],
        _ranks = [];

    /// <summary>Adds the draws, less those whose index lag reaches back before their episode, which are zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(Stratum stratum, int count, RandomStream random, List<SampledPair> draws)
    {
        int oversampling = stratum.Lags.First == 0 ? 1 : (int)Math.Min(Oversampling, stratum.Size / count),
            all = count * oversampling;
        if (_candidates.Length < all)
        {
            (_candidates, _keys, _ranks) = (new Candidate[2 * all], new int[2 * all], new int[(2 * all) + 2]);
        }

        Span<Candidate> candidates = _candidates.AsSpan(0, all);
        Span<int> keys = _keys.AsSpan(0, all);
        Choose(stratum, candidates, random);
        if (stratum.Earlier != stratum.Later.Group)
        {
            FindInOtherGroup(stratum, candidates);
        }

        (double[] later, double[] earlier) = (index.Times[stratum.Later.Group], index.Times[stratum.Earlier]);
        for (int at = 0; at < keys.Length; at++)
        {
            ref Candidate each = ref candidates[at];
            each.Earlier = each.Earlier >= index.First(stratum.Earlier, each.Episode) ? each.Earlier : -1;
            double lag = each.Earlier < 0 ? 0 : later[each.Later] - earlier[each.Earlier];
            keys[at] = (int)(BitConverter.DoubleToInt64Bits(lag * _perSecond) >> 32);
        }

        Rank(keys);
        for (int at = 0, kept = random.Next(oversampling); at < keys.Length; at++)
        {
            if (
                (oversampling == Oversampling ? keys[at] & (Oversampling - 1) : keys[at] % oversampling) == kept
                && candidates[at].Earlier >= 0
            )
            {
                Candidate each = candidates[at];
                double time = later[each.Later];
                draws.Add(new SampledPair(stratum.Later.Runs[each.Run], each.Later, each.Earlier, time, time - earlier[each.Earlier]));
            }
        }
    }

    /// <summary>On long data every candidate misses the cache, so its values are prefetched while others are being drawn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Prefetch<T>(T[] values, int at)
        where T : unmanaged
    {
        if (Sse.IsSupported)
        {
            // A prefetch cannot fault, so it does no harm if the place is outside the array, or the array has moved.
            Sse.Prefetch0((T*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(values)) + at);
        }
    }

    /// <summary>
    /// Draws one candidate from each of equal shares of the stratum, so that none is likely to come twice and a small one is taken whole.
    /// The whole part of a draw gives the later event, and its fraction the index lag.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Choose(Stratum stratum, Span<Candidate> candidates, RandomStream random)
    {
        ((int first, int events), (int firstLag, int lags), EventRange[] runs) = (stratum.Events, stratum.Lags, stratum.Later.Runs);
        (double[] times, int[] rows) = (index.Times[stratum.Later.Group], index.Sources.Rows[stratum.Later.Group]);
        (double step, bool ownGroup) = ((double)events / candidates.Length, stratum.Earlier == stratum.Later.Group);
        for (int at = 0; at < candidates.Length; at++)
        {
            double place = (at + random.NextDouble()) * step;
            int whole = Math.Min(double.ConvertToIntegerNative<int>(place), events - 1),
                lag = firstLag + Math.Min(double.ConvertToIntegerNative<int>((place - whole) * lags), lags - 1);
            int run = runs.Length > 1 ? stratum.Later.RunOf(first + whole) : 0,
                position = runs[run].First + first + whole - runs[run].Before;
            candidates[at] = new Candidate(run, runs[run].Episode, position, position - lag);
            Prefetch(times, position);
            if (ownGroup)
            {
                Prefetch(times, position - lag);
            }
            else
            {
                Prefetch(rows, position);
            }
        }
    }

    /// <summary>Counts each index lag in the earlier group. It takes two rounds, so that the second finds its times in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindInOtherGroup(Stratum stratum, Span<Candidate> candidates)
    {
        (int group, int other) = (stratum.Earlier, stratum.Later.Group);
        (double[] times, int[] rows) = (index.Times[group], index.Sources.Rows[other]);
        foreach (ref Candidate each in candidates)
        {
            int near = index.Near(group, each.Episode, rows[each.Later]);
            Prefetch(times, near);
            Prefetch(times, near - (each.Later - each.Earlier));
        }

        foreach (ref Candidate each in candidates)
        {
            each.Earlier += index.After(group, each.Episode, other, each.Later) - each.Later;
        }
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

    /// <summary>A run of the later list, its episode, and two events by their positions in their groups.</summary>
    [StructLayout(LayoutKind.Auto)]
    private record struct Candidate(int Run, int Episode, int Later, int Earlier);
}

/// <summary>One sampled term of a sum: two events by their positions in their groups, the later one's time, and their lag.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct SampledPair(EventRange Run, int Later, int Earlier, double Time, double Lag);
