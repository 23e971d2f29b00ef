using Hawkline.Models.Kernels;

namespace Hawkline.Models.Overlaps;

/// <summary>The overlap of a uniform density with any other, in either order: a difference of the other's integral.</summary>
internal sealed class UniformOverlap(Kernel left, Kernel right) : Overlap
{
    public override double Over(double from, double to, double lag, double scale, Span<double> first, Span<double> second) =>
        left is UniformKernel box
            ? Over(box, right, from, to, lag, scale, second)
            : Over((UniformKernel)right, left, from + lag, to + lag, -lag, scale, first);

    private static double Over(UniformKernel box, Kernel other, double from, double to, double lag, double scale, Span<double> gradient)
    {
        (double low, double high) = (Math.Max(from, box.Start) + lag, Math.Min(to, box.Reach) + lag);
        if (!(low < high) || high <= other.Onset || low >= other.Reach)
        {
            return 0;
        }

        if (gradient.IsEmpty || other is UniformKernel)
        {
            return (other.Integral(high) - other.Integral(low)) / box.Width;
        }

        Span<double> below = stackalloc double[other.Values.Count + 1],
            above = stackalloc double[below.Length];
        double mass = other.IntegralGradient(high, above) - other.IntegralGradient(low, below);
        for (int index = 0; index < below.Length - 1; index++)
        {
            gradient[index] += scale * (above[index] - below[index]) / box.Width;
        }

        return mass / box.Width;
    }
}
