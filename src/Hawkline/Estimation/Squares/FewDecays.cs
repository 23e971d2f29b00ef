using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Squares;

/// <summary>
/// Where many features share a few decays, each gap needs only one exponential for each decay. These are taken a block of gaps at a time,
/// and masks hand them to the features' lanes.
/// </summary>
internal sealed unsafe class FewDecays
{
    private const int Most = 4;

    private readonly double[] _distinct;
    private readonly AlignedBuffer _masks,
        _factors;
    private readonly int _pitch,
        _block;

    private FewDecays(double[] decays, double[] distinct, int block)
    {
        (_distinct, _pitch, _block) = (distinct, decays.Length, block);
        (_masks, _factors) = (new AlignedBuffer(Most * _pitch), new AlignedBuffer(Most * block));
        foreach ((int feature, double decay) in decays.Index().Where(each => each.Item > 0))
        {
            _masks.Span[(Array.IndexOf(distinct, decay) * _pitch) + feature] = 1;
        }
    }

    /// <summary>Null if there are too many decays, or too few features to gain.</summary>
    /// <param name="decays">Each feature's, padded with zeros to whole vectors.</param>
    /// <param name="block">The most gaps at a time: a whole number of vectors.</param>
    public static FewDecays? Of(double[] decays, int block) =>
        decays.Where(decay => decay > 0).Distinct().ToArray() is { Length: <= Most } distinct && decays.Length > 8
            ? new FewDecays(decays, distinct, block)
            : null;

    /// <summary>Works out the decay over the gap before each of these times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare<T>(double before, ReadOnlySpan<double> times)
        where T : struct, ILanes<T>
    {
        double* gaps = _factors.Pointer;
        for (int at = 0; at < times.Length; before = times[at++])
        {
            gaps[at] = times[at] - before;
        }

        // The first decay's factors take the place of the gaps, so it comes last.
        for (int decay = _distinct.Length - 1; decay >= 0; decay--)
        {
            for (int at = 0; at < times.Length; at += T.Count)
            {
                T.Store(gaps + (decay * _block) + at, LaneMath.Decay(T.Of(_distinct[decay]) * T.Load(gaps + at)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At<T>(int lane, int gap)
        where T : struct, ILanes<T>
    {
        double* masks = _masks.Pointer + lane,
            factors = _factors.Pointer + gap;
        T low = T.MultiplyAdd(T.Load(masks), T.Of(factors[0]), T.Load(masks + _pitch) * T.Of(factors[_block])),
            high = T.Load(masks + (3 * _pitch)) * T.Of(factors[3 * _block]);
        return low + T.MultiplyAdd(T.Load(masks + (2 * _pitch)), T.Of(factors[2 * _block]), high);
    }
}
