using System.Numerics;
using Hawkline.Estimation.Free;
using Hawkline.Estimation.General;
using Hawkline.Events;
using Hawkline.Models.Baselines;

namespace Hawkline.Estimation.Squares;

/// <summary>Starts for a cosine baseline, from the highest peaks in the periodogram of the target's events.</summary>
internal static class WaveStarts
{
    private const int MostBins = 1 << 17;

    /// <summary>
    /// The layout's start with the phase and frequency of each peak, best first. For any other baseline it is the start alone.
    /// </summary>
    public static double[][] Of(FreeIntensity free, int peaks)
    {
        if (free.Forms[0] is not CosineBaseline form)
        {
            return [free.Start()];
        }

        Window window = Window.Around(free.Data.Episodes);
        (double from, double length, bool held) = (
            (double)window.From,
            (double)(window.To - window.From),
            free.Data.Spec.Baseline.Duration is not null
        );
        double[] excess = Excess(free, from, length);
        IEnumerable<double> frequencies = held
            ? [form.Frequency]
            : WaveSearch.Peaks(excess, length, peaks).Append(Math.Tau / length).Take(peaks);
        return [.. frequencies.Select(Start)];

        // The coordinates are the floor, the amplitude, the phase, and the frequency unless it is held.
        double[] Start(double frequency)
        {
            Complex sum = default;
            foreach ((int bin, double count) in excess.Index())
            {
                sum += Complex.FromPolarCoordinates(count, -frequency * length * (((bin + 0.5) / excess.Length) - 0.5));
            }

            double[] x = free.Start();
            x[1] = Math.Min(2 * sum.Magnitude / free.Data.Scales.ObservedTime, 0.9 * x[0]);
            (x[0], x[2]) = (free.Coordinates[0].Of(x[0] - x[1]), sum.Phase - (held ? frequency * (from + (length / 2)) : 0));
            if (!held)
            {
                x[3] = free.Coordinates[3].Of(frequency);
            }

            return x;
        }
    }

    /// <summary>In each bin of the clock, the target's events less those of its mean rate.</summary>
    private static double[] Excess(FreeIntensity free, double from, double length)
    {
        int events = free.Data.Counts[free.Target];
        double[] excess = new double[Math.Clamp(BitOperations.RoundUpToPowerOf2((uint)events), 256, MostBins)];
        (double width, double mean) = (length / excess.Length, events / free.Data.Scales.ObservedTime);
        foreach (EventSeries episode in free.Data.Episodes)
        {
            double shift = (double)episode.Origin - from;
            int Bin(double time) => Math.Clamp((int)((shift + time) / width), 0, excess.Length - 1);
            foreach (Interval interval in episode.Intervals)
            {
                for (int row = interval.FirstRow; row < interval.EndRow; row++)
                {
                    excess[Bin(episode.Times[row])] += episode.Codes[row] == free.Target ? 1 : 0;
                }

                for (int bin = Bin(interval.From); bin <= Bin(interval.To); bin++)
                {
                    excess[bin] -=
                        mean * Math.Max(0, Math.Min(shift + interval.To, (bin + 1) * width) - Math.Max(shift + interval.From, bin * width));
                }
            }
        }

        return excess;
    }
}
