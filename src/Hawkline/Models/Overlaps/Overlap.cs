using Hawkline.Models.Kernels;

namespace Hawkline.Models.Overlaps;

/// <summary>
/// The overlap ∫ first(u) × second(u + lag) du of two densities: Υ in Labyad's thesis. Least squares is a sum of these over pairs of
/// events.
/// </summary>
internal abstract class Overlap
{
    /// <summary>The closed form where there is one, and else quadrature. Only its value may be asked for.</summary>
    public static Overlap Exact(KernelMesh first, KernelMesh second) =>
        Closed(first.Shape, second.Shape) ?? InverseSquareOverlap.Of(first.Shape, second.Shape) ?? (Overlap)new MeshOverlap(first, second);

    /// <summary>The closed form with its gradient, or null where the two have none.</summary>
    public static Overlap? Closed(Kernel first, Kernel second) =>
        (first, second) switch
        {
            (ExpKernel left, ExpKernel right) => new ExpOverlap(left.Decay, right.Decay),
            (UniformKernel, _) or (_, UniformKernel) => new UniformOverlap(first, second),
            _ when Bell.Covers(first) && Bell.Covers(second) => new BellOverlap(Bell.Of(first), Bell.Of(second)),
            _ => null,
        };

    /// <summary>The integral over from &lt; u &lt; to. Any of the three may be negative, so a delay is only a shift of them.</summary>
    /// <param name="from">May be minus infinity.</param>
    /// <param name="to">May be infinite.</param>
    /// <param name="lag">How much earlier the second density starts.</param>
    /// <param name="scale">Multiplies the derivatives, and not the result.</param>
    /// <param name="first">Has the derivatives in the first shape's parameters added to it. Those that move a jump mean nothing.</param>
    /// <param name="second">The same for the second shape. Both are empty where no gradient is wanted.</param>
    public abstract double Over(double from, double to, double lag, double scale, Span<double> first, Span<double> second);

    /// <summary>The integral over all lags.</summary>
    public double At(double lag) => Over(0, double.PositiveInfinity, lag, 0, [], []);
}
