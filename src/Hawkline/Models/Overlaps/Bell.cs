using Hawkline.Models.Kernels;

namespace Hawkline.Models.Overlaps;

/// <summary>
/// A piece of a density of the form (Level + Tilt × z) × exp(Constant + Linear × z + Quadratic × z²), with z the lag less Centre.
/// Exponential, Gaussian and Rayleigh densities are one such piece, and a triangle is two.
/// </summary>
/// <param name="From">The piece's first lag.</param>
/// <param name="To">Its last.</param>
/// <param name="Form">The exponent.</param>
/// <param name="Level">The factor's constant.</param>
/// <param name="Tilt">The factor's slope.</param>
/// <param name="Derivatives">For each parameter, the factor of the density's derivative, as coefficients of 1, z, z² and z³.</param>
internal sealed record Bell(double From, double To, LogForm Form, double Level, double Tilt, double[][] Derivatives)
{
    public static bool Covers(Kernel shape) => shape is ExpKernel or GaussKernel or RayleighKernel or TriangularKernel;

    public static Bell[] Of(Kernel shape)
    {
        if (shape is TriangularKernel triangle)
        {
            double peak = triangle.Start + triangle.Rise;
            return [.. new[] { (triangle.Start, peak), (peak, triangle.Reach) }.Where(side => side.Item1 < side.Item2).Select(Side)];
        }

        LogForm form = shape.Form!;
        double tilt = shape is RayleighKernel ? form.Multiplier : 0;
        double[][] derivatives = Array.ConvertAll(form.Derivatives, c =>
            tilt > 0 ? [0, tilt * c[0], tilt * c[2], tilt * c[3]] : new[] { c[0], c[2], c[3], 0 }
        );
        return [new Bell(shape.Onset, shape.Reach, form, tilt > 0 ? 0 : 1, tilt, derivatives)];

        // The density and its derivatives are straight along a side, so two points give them.
        Bell Side((double From, double To) side)
        {
            (double centre, double step) = ((side.From + side.To) / 2, (side.To - side.From) / 4);
            (double[] here, double[] there) = (new double[4], new double[4]);
            double level = shape.Gradient(centre, here),
                next = shape.Gradient(centre + step, there);
            return new Bell(
                side.From,
                side.To,
                new LogForm(0, 0, 0, 0) { Centre = centre, Derivatives = [] },
                level,
                (next - level) / step,
                [.. Enumerable.Range(0, 3).Select(index => new[] { here[index], (there[index] - here[index]) / step, 0, 0 })]
            );
        }
    }
}
