using System.Numerics;
using Hawkline.Estimation.Parameters;
using Hawkline.Events;
using Hawkline.Models.Baselines;
using MathNet.Numerics.IntegralTransforms;

namespace Hawkline.Estimation.Starts;

/// <summary>Starts for a cosine baseline, from the highest peaks in the spectrum of what a flat baseline leaves unexplained.</summary>
internal sealed class Periodogram
{
    private const int MostBins = 1 << 17,
        Padding = 4;

    private readonly ParameterMap _map;
    private readonly double _from,
        _length;

    /// <summary>The residual in each bin of the clock.</summary>
    private readonly double[] _bins;

    public Periodogram(ParameterMap map, int events)
    {
        Window window = Window.Around(map.Data.Episodes);
        (_map, _from, _length) = (map, (double)window.From, (double)(window.To - window.From));
        _bins = new double[Math.Clamp(BitOperations.RoundUpToPowerOf2((uint)events), 256, MostBins)];
    }

    private double Width => _length / _bins.Length;

    /// <summary>
    /// The map's start with the wave of each peak in the spectrum of the target's events, best first. For a baseline that is no cosine,
    /// it is the start alone.
    /// </summary>
    public static double[][] Starts(ParameterMap map, int peaks)
    {
        if (map.Forms[0] is not CosineBaseline)
        {
            return [map.Start()];
        }

        (var excess, double time, double mean) = (new Periodogram(map, map.Events), map.Data.Scales.ObservedTime, map.Start()[0]);
        foreach (EventSeries episode in map.Data.Episodes)
        {
            foreach (Interval interval in episode.Intervals)
            {
                for (int row = interval.FirstRow; row < interval.EndRow; row++)
                {
                    excess.AddAt((double)episode.Origin + episode.Times[row], episode.Codes[row] == map.Target ? 1 : 0);
                }

                excess.AddOver((double)episode.Origin + interval.From, interval.To - interval.From, -map.Events / time);
            }
        }

        return [.. excess.Frequencies(peaks).Take(peaks).Select(Start)];

        double[] Start(double frequency)
        {
            double amplitude = Math.Min(2 * excess.Transform(frequency).Magnitude / time, 0.9 * mean);
            return excess.WithWave(map.Start(), mean - amplitude, amplitude, frequency);
        }
    }

    public void AddAt(double time, double value) => _bins[Bin(time)] += value;

    public void AddOver(double start, double length, double rate)
    {
        for (int bin = Bin(start); bin <= Bin(start + length); bin++)
        {
            _bins[bin] +=
                rate * Math.Max(0, Math.Min(start + length, _from + ((bin + 1) * Width)) - Math.Max(start, _from + (bin * Width)));
        }
    }

    /// <summary>The held frequency, or else those of the highest peaks, and last one cycle in the window.</summary>
    public IEnumerable<double> Frequencies(int peaks)
    {
        if (_map.Data.Spec.Baseline.Period is not null)
        {
            return [((CosineBaseline)_map.Forms[0]).Frequency];
        }

        Complex[] transform = [.. _bins.Select(value => new Complex(value, 0)), .. new Complex[(Padding - 1) * _bins.Length]];
        Fourier.Forward(transform, FourierOptions.NoScaling);
        double[] heights = [.. transform.Take(transform.Length / 2).Select(value => value.Magnitude)];
        return Enumerable
            .Range(1, heights.Length - 2)
            .Where(at => heights[at] >= heights[at - 1] && heights[at] > heights[at + 1])
            .OrderByDescending(at => heights[at])
            .Take(peaks)
            .Select(at => Math.Tau * at / (Padding * _length))
            .Append(Math.Tau / _length);
    }

    /// <summary>A copy of a point whose baseline is this wave, in the phase that the residuals have at its frequency.</summary>
    public double[] WithWave(double[] x, double floor, double amplitude, double frequency)
    {
        double[] moved = [.. x];
        double phase = Transform(frequency).Phase - (frequency * (_from + (_length / 2)));
        SavedStart.SetBaseline(_map, new CosineBaseline(floor, amplitude, frequency, phase), moved);
        return moved;
    }

    /// <summary>The Fourier transform, about the window's middle.</summary>
    private Complex Transform(double frequency)
    {
        Complex sum = default;
        for (int bin = 0; bin < _bins.Length; bin++)
        {
            sum += Complex.FromPolarCoordinates(_bins[bin], -frequency * _length * (((bin + 0.5) / _bins.Length) - 0.5));
        }

        return sum;
    }

    private int Bin(double time) => Math.Clamp((int)((time - _from) / Width), 0, _bins.Length - 1);
}
