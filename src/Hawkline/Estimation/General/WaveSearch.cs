using System.Numerics;
using Hawkline.Events;
using Hawkline.Models.Baselines;
using Hawkline.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Hawkline.Estimation.General;

/// <summary>
/// Finds the frequency of a cosine baseline. With the wave taken out, the slope of the likelihood in a new wave's amplitude is the
/// Fourier transform of (events / bracket − factor), so one transform scans every frequency.
/// </summary>
internal static class WaveSearch
{
    private const int MostBins = 1 << 17,
        Padding = 4;

    /// <summary>The best of the climbs from the highest peaks and from one cycle in the window, or the point itself.</summary>
    public static double[] Improve(GeneralProblem problem, double[] x, int peaks)
    {
        if (problem.Free.Forms[0] is not CosineBaseline form)
        {
            return x;
        }

        // The coordinates are the floor, the amplitude, the phase, and the frequency unless it is held.
        (double best, double[] flat, bool held) = (
            problem.Value(x),
            [x[0] + x[1], 0, .. x[2..]],
            problem.Free.Data.Spec.Baseline.Duration is not null
        );
        Window window = Window.Around(problem.Free.Data.Episodes);
        (double from, double length) = ((double)window.From, (double)(window.To - window.From));
        double[] slopes = Slopes(problem, flat, from, length);
        foreach (double frequency in held ? [form.Frequency] : Peaks(slopes, length, peaks).Append(Math.Tau / length))
        {
            Complex sum = default;
            for (int bin = 0; bin < slopes.Length; bin++)
            {
                sum += Complex.FromPolarCoordinates(slopes[bin], -frequency * length * (((bin + 0.5) / slopes.Length) - 0.5));
            }

            double[] start = [problem.Free.Coordinates[0].Of(0.75 * flat[0]), 0.25 * flat[0], sum.Phase, .. flat[3..]];
            (held ? ref start[2] : ref start[3]) = held
                ? sum.Phase - (frequency * (from + (length / 2)))
                : problem.Free.Coordinates[3].Of(frequency);
            Summit summit = problem.Climb(
                start,
                0.02,
                20,
                index => problem.Free.Coordinates[index] is { Part: 0 } or { Motion: Free.Motion.Linear },
                rival: best
            );
            (best, x) = summit.Value > best + 0.02 ? (summit.Value, summit.X) : (best, x);
        }

        return x;
    }

    private static double[] Slopes(GeneralProblem problem, double[] flat, double from, double length)
    {
        problem.Value(flat);
        double[] slopes = new double[Math.Clamp(BitOperations.RoundUpToPowerOf2((uint)problem.Seen.Count), 256, MostBins)];
        double width = length / slopes.Length;
        int Bin(double time) => Math.Clamp((int)((time - from) / width), 0, slopes.Length - 1);
        foreach (((double clock, _, _, int count), double bracket) in problem.Seen.Events.Zip(problem.Pass.AtEvents.Brackets))
        {
            slopes[Bin(clock)] += count / bracket;
        }

        foreach (((double clock, double span, _, _), double factor) in problem.Seen.Spans.Zip(problem.Pass.SpanFactors))
        {
            for (int bin = Bin(clock); bin <= Bin(clock + span); bin++)
            {
                slopes[bin] -=
                    factor * Math.Max(0, Math.Min(clock + span, from + ((bin + 1) * width)) - Math.Max(clock, from + (bin * width)));
            }
        }

        return slopes;
    }

    /// <summary>The frequencies of the highest peaks in the spectrum of evenly spaced values that span this many seconds.</summary>
    public static IEnumerable<double> Peaks(double[] slopes, double length, int count)
    {
        Complex[] transform = [.. slopes.Select(slope => new Complex(slope, 0)), .. new Complex[(Padding - 1) * slopes.Length]];
        Fourier.Forward(transform, FourierOptions.NoScaling);
        double[] heights = [.. transform.Take(transform.Length / 2).Select(value => value.Magnitude)];
        return Enumerable
            .Range(1, heights.Length - 2)
            .Where(at => heights[at] >= heights[at - 1] && heights[at] > heights[at + 1])
            .OrderByDescending(at => heights[at])
            .Take(count)
            .Select(at => Math.Tau * at / (Padding * length));
    }
}
