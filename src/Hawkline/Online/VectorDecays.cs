using System.Runtime.CompilerServices;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Online;

/// <summary>The loops of <see cref="LiveDecays"/>.</summary>
internal sealed unsafe class VectorDecays<T>(HawkesModel model) : LiveDecays(model)
    where T : struct, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Step(double gap, int type, int state, double[]? impacts, (double Before, double After)[] sums)
    {
        double* levels = Levels.Pointer,
            decays = Decays.Pointer,
            peaks = Peaks.Pointer + ((long)PeakRow(type, state) * Levels.Length);
        (T lag, int[] ends) = (T.Of(gap), Ends);
        for (int target = 0, term = 0; target < ends.Length; target++)
        {
            (T impact, T before, T after) = (T.Of(impacts is null ? 1 : impacts[target]), default(T), default(T));
            for (; term < ends[target]; term += T.Count)
            {
                T decayed = LaneMath.Flushed(LaneMath.Decay(T.Load(decays + term) * lag), T.Load(levels + term), default);
                T level = T.MultiplyAdd(impact, T.Load(peaks + term), decayed);
                T.Store(levels + term, level);
                (before, after) = (before + decayed, after + level);
            }

            sums[target].After = T.Sum(after);
            if (gap > 0)
            {
                sums[target].Before = T.Sum(before);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Look(double gap, Span<double> sums)
    {
        for (int target = 0, term = 0; target < Ends.Length; target++)
        {
            T sum = default;
            for (; term < Ends[target]; term += T.Count)
            {
                sum = T.MultiplyAdd(LaneMath.Decay(T.Load(Decays.Pointer + term) * T.Of(gap)), T.Load(Levels.Pointer + term), sum);
            }

            sums[target] = T.Sum(sum);
        }
    }
}
