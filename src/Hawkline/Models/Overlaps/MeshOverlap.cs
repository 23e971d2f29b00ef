using Hawkline.Numerics;

namespace Hawkline.Models.Overlaps;

/// <summary>The overlap of any two densities, by quadrature on the panels of both. It has no gradient.</summary>
internal sealed class MeshOverlap(KernelMesh left, KernelMesh right) : Overlap
{
    public override double Over(double from, double to, double lag, double scale, Span<double> first, Span<double> second) =>
        lag < 0 ? Walk(right, left, from + lag, to + lag, -lag) : Walk(left, right, from, to, lag);

    /// <summary>Lags count from the start of the later density, where its finest panels are.</summary>
    private static double Walk(KernelMesh later, KernelMesh earlier, double from, double to, double lag)
    {
        from = Math.Max(from, Math.Max(later.Edges[0], earlier.Edges[0] - lag));
        to = Math.Min(to, Math.Min(later.Edges[^1], earlier.Edges[^1] - lag));
        (int i, int j, double sum) = (Sorted.CountBelow(later.Edges, from), 0, 0);
        while (from < to)
        {
            for (; later.Edges[i] <= from; i++) { }

            for (; earlier.Edges[j] - lag <= from; j++) { }

            double end = Math.Min(to, Math.Min(later.Edges[i], earlier.Edges[j] - lag));
            foreach ((double at, double weight) in KernelMesh.Points(from, end))
            {
                sum += weight * later.Shape.Density(at) * earlier.Shape.Density(at + lag);
            }

            from = end;
            if (from + lag > earlier.LastMode && earlier.Shape.Density(from + lag) * (1 - later.Shape.Integral(from)) <= 1e-13 * sum)
            {
                break;
            }
        }

        return sum;
    }
}
