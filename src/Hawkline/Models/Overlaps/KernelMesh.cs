using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Models.Overlaps;

/// <summary>
/// The lags that hold a density's mass, cut into panels on which quadrature of it, or of it times another, is exact to 1e-11.
/// </summary>
internal sealed class KernelMesh
{
    private static readonly (double Node, double Weight)[] Rule = Quadrature.GaussLegendre(12);

    public KernelMesh(Kernel shape)
    {
        Shape = shape;
        double scale = shape.TimeScale,
            end = Math.Min(shape.Reach, 1e40 * scale),
            least = Math.Max(shape.Quantile(1e-13), 1e-40 * scale);
        List<double> edges = [shape.Onset];
        foreach (double stop in shape.Breaks.Where(lag => lag < end).Append(end))
        {
            for (double lag = edges[^1]; lag < stop; edges.Add(lag))
            {
                // A density that is not smooth where it starts has panels that double from where its mass begins.
                double width = Math.Max(2 * shape.SmoothWidth(Math.BitIncrement(lag)), Math.Max(least - lag, 1e-12 * lag));
                lag = Math.Min(stop, lag + Math.Max(width, 1e-40 * scale));
            }
        }

        (Edges, LastMode) = ([.. edges], shape.Modes.Concat(shape.Breaks).Append(0).Max());
    }

    public Kernel Shape { get; }

    /// <summary>The panels' ends, in rising order.</summary>
    public double[] Edges { get; }

    /// <summary>From this lag on the density only falls.</summary>
    public double LastMode { get; }

    /// <summary>The points and weights of Gauss-Legendre quadrature on one panel.</summary>
    public static IEnumerable<(double At, double Weight)> Points(double from, double to)
    {
        foreach ((double node, double weight) in Rule)
        {
            yield return (from + (node * (to - from)), weight * (to - from));
        }
    }
}
