using Hawkline.Models;
using MathNet.Numerics.Distributions;

namespace Hawkline.Diagnostics;

/// <summary>The shape of one kernel, the sum of its terms, at the mean factor and the mean impact.</summary>
internal sealed class KernelProfile
{
    private const int GridPoints = 120;

    /// <summary>The shares of a normal distribution at even steps out to six standard deviations, so that both tails get points.</summary>
    private static readonly double[] Shares = [.. Enumerable.Range(-18, 37).Select(step => Normal.CDF(0, 1, step / 3.0))];

    private readonly SignedKernel _kernel;

    public KernelProfile(HawkesModel model, KernelCurve curve)
    {
        (KernelKey key, Curve) = (curve.Key, curve);
        _kernel = new SignedKernel(
            model
                .Intensities.First(intensity => intensity.Type == key.Target)
                .Kernels.Where(term => term.Source == key.Source && (term.State ?? key.State) == key.State)
        );
    }

    public KernelCurve Curve { get; }

    /// <summary>What one event adds to the intensity at a lag, or under a link to the linear predictor.</summary>
    public double At(double lag) => Curve.Scale * _kernel.At(lag);

    /// <summary>The lag within which this share of the offspring come, with inhibition counted by its size.</summary>
    public double Quantile(double share)
    {
        (double low, double high, double mass) = (1e-20, 1e20, share * _kernel.AbsoluteNorm);
        for (int halving = 0; halving < 40; halving++)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = _kernel.AbsoluteNormUpTo(middle) < mass ? (middle, high) : (low, middle);
        }

        return high;
    }

    /// <summary>
    /// Lags at which straight lines follow the kernel: a grid, both sides of each jump, and more wherever a term is narrow.
    /// </summary>
    public double[] Lags(double from, double to, bool logarithmic)
    {
        IEnumerable<double> grid = Enumerable
            .Range(0, GridPoints + 1)
            .Select(at =>
                logarithmic ? from * Math.Pow(to / from, (double)at / GridPoints) : double.Lerp(from, to, (double)at / GridPoints)
            );
        IEnumerable<double> jumps = _kernel
            .Terms.SelectMany(term => term.Shape.Breaks.Append(0).Select(lag => term.Delay + lag))
            .SelectMany(lag => (double[])[lag * (1 - 1e-9), lag * (1 + 1e-9)]);
        IEnumerable<double> bumps = _kernel
            .Terms.Where(term => term.Delay > 0 || term.Shape.Modes.Any(mode => mode > 0))
            .SelectMany(term => Shares.Select(share => term.Delay + term.Shape.Quantile(share)));
        return
        [
            .. grid.Concat(jumps.Concat(bumps).Where(lag => lag > from && lag < to))
                .Select(lag => lag > 0 ? lag : 1e-9 * to)
                .Distinct()
                .Order(),
        ];
    }
}
