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
        (T lag, int[] ends, int row) = (T.Of(gap), Ends, PeakRow(type, state));
        double* levels = Levels.Pointer,
            decays = Decays.Pointer,
            peaks = Peaks.Pointer + ((long)row * Levels.Length);
        double[] jumps = Jumps[row];
        for (int target = 0, term = 0; target < ends.Length; target++)
        {
            (double impact, T sum) = (impacts is null ? 1 : impacts[target], default(T));
            for (; term < ends[target]; term += T.Count)
            {
                T decayed = LaneMath.Flushed(LaneMath.Decay(T.Load(decays + term) * lag), T.Load(levels + term), default);
                T.Store(levels + term, T.MultiplyAdd(T.Of(impact), T.Load(peaks + term), decayed));
                sum += decayed;
            }

            double before = T.Sum(sum);
            sums[target] = (gap > 0 ? before : sums[target].Before, before + (impact * jumps[target]));
        }

        GC.KeepAlive(this);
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
