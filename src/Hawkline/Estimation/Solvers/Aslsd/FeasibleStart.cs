using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Starts;
using Hawkline.Models.Kernels;
using Hawkline.Models.Parameters;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>
/// A first-order feasible start, as in section 4.5.1 of Labyad's thesis: the model's mean rates are those of the data. The kernels then
/// explain less than all of each type's events, so the start is stable too. The thesis draws the rest at random; here it comes from the
/// scan of time scales.
/// </summary>
internal static class FeasibleStart
{
    /// <summary>
    /// The largest share of a type's events that the kernels explain at the start, and the shares that are spread evenly over them.
    /// </summary>
    private const double MostExcited = 0.9,
        EvenShare = 0.1,
        FixedShare = 0.5;

    /// <param name="map">The target's coordinates.</param>
    /// <param name="rates">For each slot, its source's events in a second.</param>
    /// <param name="scan">Null where every shape is fixed.</param>
    public static double[] Of(ParameterMap map, double[] rates, ScaleScan? scan)
    {
        double[] x = Periodogram.Starts(map, 1)[0];
        (double Scale, double Weight)[]? found = scan?.Run([map], [x], 0)[0];
        double mean = map.Data.Counts[map.Target] / map.Data.Scales.ObservedTime,
            even = (found is null ? FixedShare : EvenShare) * mean / Math.Max(1, rates.Count(rate => rate > 0));
        double[] weights =
        [
            .. rates.Select(
                (rate, slot) => rate > 0 ? Math.Min(even / rate, FixedShare) + ((1 - EvenShare) * found?[slot].Weight ?? 0) : 0
            ),
        ];
        double excited = weights.Zip(rates, (weight, rate) => weight * rate).Sum(),
            shrink = excited > MostExcited * mean ? MostExcited * mean / excited : 1;
        for (int slot = 0; slot < rates.Length; slot++)
        {
            // Two terms of one kind and one scale would have equal gradients for ever, so each starts at a slightly longer scale.
            var form = (KernelTerm)map.Forms[1 + slot];
            double at = (found?[slot].Scale ?? 0) * Math.Pow(1.1, map.Slots[slot].Index) * (form.Shape is ExpKernel ? 1 : 0.6);
            Kernel shape = (at > 0 ? map.Slots[slot].Spec.Place(0, at, 3 * at) : null) ?? form.Shape;
            double[] before = [.. x];
            map.Set(1 + slot, [shrink * weights[slot], .. shape.Values, form.Delay], x);
            if (map.Part(1 + slot, x) is null)
            {
                x = before;
                map.Set(1 + slot, [shrink * weights[slot], .. form.ParameterValues.Skip(1)], x);
            }
        }

        double offspringRate = rates.Select((rate, slot) => rate * map.Values(1 + slot, x)[0]).Sum();
        foreach (int at in Enumerable.Range(0, map.Size).Where(at => map.Coordinates[at] is { Part: 0, Smoothness: Smoothness.Linear }))
        {
            x[at] = map.Coordinates[at].Of(x[at] * (mean > 0 ? Math.Max(1 - MostExcited, 1 - (offspringRate / mean)) : 1));
        }

        return x;
    }
}
