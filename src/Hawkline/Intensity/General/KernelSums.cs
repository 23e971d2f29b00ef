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
    /// Adds, for each cut after the first, the same sums integrated since the cut before it: the tail there, plus the mass of the
    /// sources in between, less the tail that is left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddBetween(LagTable tail, SourceEvents sources, TimeTree cuts, Span<double> output, CancellationToken cancellation)
    {
        (int width, int own, double mass) = (TreeSum.Width(tail.Function, sources), tail.Function.Channels, tail.Function.Weight);
        (double[] tails, double[] times, bool apart) = (new double[cuts.Times.Length * width], sources.Tree.Times, tail.Function.IsApart);
        AddAt(tail, sources, cuts, tails, cancellation);
        for (int at = width; at < tails.Length; at++)
        {
            output[at] += tails[at - width] - tails[at];
        }

        for (int cut = 0, source = 0; cut < cuts.Times.Length; cut++)
        {
            for (; source < times.Length && times[source] < cuts.Times[cut]; source++)
            {
                for (int channel = 0; channel < own && apart && cut > 0; channel++)
                {
                    output[(cut * width) + channel] += sources.Weights[source];
                }

                for (int channel = 0; channel < sources.Width && !apart && cut > 0; channel++)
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
                left = LaneMath.Decay(decay * gap);
            lagged = sums[0] > LaneMath.Negligible ? left * (lagged + (gap * sums[0])) : 0;
            for (int channel = 0; channel < sums.Length; channel++)
            {
                sums[channel] = Math.Abs(sums[channel]) > LaneMath.Negligible ? left * sums[channel] : 0;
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
