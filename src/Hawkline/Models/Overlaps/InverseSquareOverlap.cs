using Hawkline.Models.Kernels;

namespace Hawkline.Models.Overlaps;

/// <summary>The overlap of two power laws of exponent 1, by partial fractions. It has no gradient.</summary>
internal sealed class InverseSquareOverlap(double a, double b) : Overlap
{
    public static InverseSquareOverlap? Of(Kernel first, Kernel second) =>
        first is PowerLawKernel { Exponent: 1 } left && second is PowerLawKernel { Exponent: 1 } right ? new(left.Rate, right.Rate) : null;

    public override double Over(double from, double to, double lag, double scale, Span<double> first, Span<double> second)
    {
        from = Math.Max(from, Math.Max(0, -lag));
        return from < to ? Beyond(from, lag) - (double.IsFinite(to) ? Beyond(to, lag) : 0) : 0;
    }

    private double Beyond(double from, double lag)
    {
        // ∫ dv / ((x + v)² (y + v)²) over v > 0. The closed form cancels as x nears y, where its series is short.
        (double x, double y) = (from + (1 / a), from + lag + (1 / b));
        (double middle, double gap) = ((x + y) / 2, Math.Pow((y - x) / (x + y), 2));
        double integral =
            gap < 0.01
                ? Enumerable.Range(0, 8).Sum(power => (power + 1) * Math.Pow(gap, power) / ((2 * power) + 3)) / Math.Pow(middle, 3)
                : ((1 / x) + (1 / y) - (2 * Math.Log(y / x) / (y - x))) / ((y - x) * (y - x));
        return integral / (a * b);
    }
}
