using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Intensity.General;

/// <summary>The sums that every intensity and compensator of a general model is made of.</summary>
internal static class KernelSums
{
    /// <summary>Adds, for each target time, the sums of <see cref="TreeSum"/>.</summary>
    public static void AddAt(LagTable table, SourceEvents sources, TimeTree targets, Memory<double> output, CancellationToken cancellation)
    {
        if (table.Function.Decay is { } decay)
        {
            cancellation.ThrowIfCancellationRequested();
            Recur(table.Function, decay, sources, targets.Times, output.Span);
        }
        else
        {
            TreeSum.Add(table, sources, targets, output, cancellation);
        }
    }

    /// <summary>
    /// For each cut after the first, adds the integral of the same sums since the previous cut. It is the tail mass at that cut, plus the
    /// mass of the sources in between, less the tail mass at this one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddBetween(LagTable tail, SourceEvents sources, TimeTree cuts, Span<double> output, CancellationToken cancellation)
    {
        (int width, int own, double mass) = (TreeSum.Width(tail.Function, sources), tail.Function.Channels, tail.Function.Weight);
        (double[] tails, double[] times, bool perTerm) = (
            new double[cuts.Times.Length * width],
            sources.Tree.Times,
            tail.Function.HasChannelPerTerm
        );
        AddAt(tail, sources, cuts, tails, cancellation);
        for (int at = width; at < tails.Length; at++)
        {
            output[at] += tails[at - width] - tails[at];
        }

        for (int cut = 0, source = 0; cut < cuts.Times.Length; cut++)
        {
            for (; source < times.Length && times[source] < cuts.Times[cut]; source++)
            {
                for (int channel = 0; channel < own && perTerm && cut > 0; channel++)
                {
                    output[(cut * width) + channel] += sources.Weights[source];
                }

                for (int channel = 0; channel < sources.Width && !perTerm && cut > 0; channel++)
                {
                    output[(cut * width) + (channel == 0 ? 0 : own + channel - 1)] +=
                        mass * sources.Weights[(source * sources.Width) + channel];
                }
            }
        }
    }

    /// <summary>
    /// A single exponential needs no tree: its sums, and the lag-weighted one for its decay, are carried from time to time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Recur(LagFunction function, double decay, SourceEvents sources, double[] targets, Span<double> output)
    {
        (double[] times, double[] weights, double[] sums) = (sources.Tree.Times, sources.Weights, new double[sources.Width]);
        (int width, int own, double weight) = (TreeSum.Width(function, sources), function.Channels, function.Weight);
        (double peak, double lagged, double now) = (function.IsTail ? weight : weight * decay, 0, 0);
        for (int target = 0, source = 0; target < targets.Length; now = targets[target++])
        {
            double gap = target == 0 ? 0 : targets[target] - now,
                survival = LaneMath.Decay(decay * gap);
            lagged = sums[0] > LaneMath.Negligible ? survival * (lagged + (gap * sums[0])) : 0;
            for (int channel = 0; channel < sums.Length; channel++)
            {
                sums[channel] = Math.Abs(sums[channel]) > LaneMath.Negligible ? survival * sums[channel] : 0;
            }

            for (; source < times.Length && times[source] < targets[target]; source++)
            {
                double lag = targets[target] - times[source],
                    share = LaneMath.Decay(decay * lag);
                lagged += lag * share * weights[source * sums.Length];
                for (int channel = 0; channel < sums.Length; channel++)
                {
                    sums[channel] += share * weights[(source * sums.Length) + channel];
                }
            }

            for (int channel = 0; channel < sums.Length; channel++)
            {
                output[(target * width) + (channel == 0 ? 0 : own + channel - 1)] += peak * sums[channel];
            }

            if (own > 1)
            {
                output[(target * width) + 1] += (function.IsTail ? 0 : weight * sums[0]) - (peak * lagged);
            }
        }
    }
}
