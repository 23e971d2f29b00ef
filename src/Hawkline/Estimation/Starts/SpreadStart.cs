using Hawkline.Estimation.Parameters;
using Hawkline.Models.Parameters;

namespace Hawkline.Estimation.Starts;

/// <summary>A start for exponential kernels that needs no pass over the data.</summary>
internal static class SpreadStart
{
    /// <summary>
    /// Half the events from the baseline, and half from the terms in equal shares. A kernel's free terms take time scales that are spread
    /// over the gaps between events, from the quantile <paramref name="low"/> to <paramref name="high"/>.
    /// </summary>
    public static double[] Of(ParameterMap map, double low = 0.1, double high = 0.9)
    {
        (FitData data, double[] x) = (map.Data, map.Start());
        double sources = data.GroupsOf(map.Target).Sum(group => (double)data.Sources.Sizes[group]);
        map.Rescale(x, map.Slots.Length > 0 ? 0.5 : 1);
        int free = data.Spec.Terms.Count(term => term.Decay is null);
        (double fastest, double slowest) = (data.Scales.OfGap(low), data.Scales.OfGap(high));
        double step = free > 1 ? Math.Max(TimeScales.GridStep, (fastest - slowest) / (free - 1)) : 0,
            first = (fastest + slowest + (step * (free - 1))) / 2;
        for (int slot = 0; slot < map.Slots.Length; slot++)
        {
            int earlier = data.Spec.Terms.Take(map.Slots[slot].Index).Count(term => term.Decay is null);
            foreach ((int index, Effect effect) in map.EffectsOn(1 + slot))
            {
                x[index] = map.Coordinates[index]
                    .Clamp(effect.Parameter == 0 ? 0.5 * map.Events / Math.Max(1, sources) : first - (step * earlier));
            }
        }

        return x;
    }
}
