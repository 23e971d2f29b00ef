using Hawkline.Intensity.General;
using Hawkline.Models.Kernels;
using Hawkline.Models.Overlaps;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>
/// Some fixed shapes' densities and their overlaps two by two, as functions of the lag between two events. The lags are cut into panels
/// on which every one of them is a polynomial to about 1e-9, so that a sum over pairs of events needs only the lags' moments in each panel.
/// </summary>
internal sealed class OverlapTable
{
    private const int Nodes = TimeTree.Nodes;
    private const double Tolerance = 1e-9;

    private readonly (Kernel Shape, double Delay)[] _shapes;
    private readonly Function[] _functions;
    private readonly double[] _breaks,
        _widths;

    /// <summary>For each panel, the functions that are not zero on it, at its nodes.</summary>
    private readonly (int Function, double[] Values)[][] _values;

    /// <param name="shapes">No two alike.</param>
    /// <param name="longest">The longest lag between two events.</param>
    /// <param name="execution">Its threads share the panels.</param>
    public OverlapTable((Kernel Shape, double Delay)[] shapes, double longest, Execution execution)
    {
        _shapes = shapes;
        Meshes = Array.ConvertAll(shapes, each => new KernelMesh(each.Shape));
        double[] heights = Array.ConvertAll(Meshes, mesh => Overlap.Exact(mesh, mesh).At(0));
        _functions = [.. Enumerable.Range(0, Count * (Count + 1)).Select(index => Describe(index / Count, index % Count, heights))];
        double end = Math.Min(1.001 * longest, _functions.Max(function => function.End));
        _breaks = Merged([0, .. _functions.SelectMany(function => function.Breaks)], end);

        // Bisection finds the other edges, but could miss a peak far narrower than its panel. So a panel starts no wider than its lag.
        double shortest = 1 / heights.Max();
        double[] seeds = Merged(
            [
                .. _breaks,
                .. _functions.SelectMany(function => function.Hints),
                .. Enumerable.Range(0, (int)Math.Max(0, 1 + Math.Log2(end / shortest))).Select(power => Math.ScaleB(shortest, power)),
            ],
            end
        );
        var parts = new List<(double End, (int, double[])[] Values)>[seeds.Length - 1];
        execution.For(parts.Length, (at, _) =>
            Refine(seeds[at], seeds[at + 1], double.PositiveInfinity, parts[at] = [], execution.Cancellation)
        );
        Edges = [0, .. parts.SelectMany(panels => panels.Select(panel => panel.End))];
        _values = [.. parts.SelectMany(panels => panels.Select(panel => panel.Values))];
        _widths = [.. Edges.Skip(1).Select((edge, panel) => edge - Edges[panel])];
    }

    public int Count => _shapes.Length;

    public KernelMesh[] Meshes { get; }

    /// <summary>The panels' ends, from zero on. Beyond the last there is nothing to add.</summary>
    public double[] Edges { get; }

    public int IndexOf(Kernel shape, double delay) =>
        Array.FindIndex(_shapes, each =>
            each.Delay == delay && each.Shape.Kind == shape.Kind && each.Shape.Values.SequenceEqual(shape.Values)
        );

    /// <summary>The overlap of two shapes for events at one time.</summary>
    public double Tied(int later, int earlier) => _functions[(later * Count) + earlier].At(0);

    /// <summary>Whether every function is a polynomial on any span of this width between two lags above zero.</summary>
    public bool IsSmooth(double low, double high, double width)
    {
        for (int panel = Sorted.CountBelow(Edges, low) - 1; panel < _widths.Length && Edges[panel] < high; panel++)
        {
            if (_widths[panel] < width)
            {
                return false;
            }
        }

        return Sorted.CountBelow(_breaks, low) == Sorted.CountBelow(_breaks, Math.BitIncrement(high));
    }

    /// <summary>
    /// Every function's sum over pairs of events: by the later event's shape and then the earlier one's, and after those the densities.
    /// </summary>
    /// <param name="moments">For each panel, the sums of the powers of the pairs' lags, scaled to run from −1 to 1.</param>
    public double[] Sums(ReadOnlySpan<double> moments)
    {
        double[] sums = new double[_functions.Length],
            weights = new double[Nodes];
        double[][] polynomials = TimeTree.Interpolation.Polynomials();
        for (int panel = 0; panel < _values.Length; panel++)
        {
            for (int node = 0; node < Nodes; node++)
            {
                weights[node] = Spans.Dot(polynomials[node], moments[(panel * Nodes)..]);
            }

            foreach ((int function, double[] values) in _values[panel])
            {
                sums[function] += Spans.Dot(weights, values);
            }
        }

        return sums;
    }

    /// <summary>Lags in rising order, up to the end. Those that differ by rounding alone, as a grid's do, are one.</summary>
    private static double[] Merged(IEnumerable<double> lags, double end)
    {
        List<double> merged = [];
        foreach (double lag in lags.Where(lag => lag >= 0 && lag < end * (1 - 1e-12)).Order())
        {
            if (merged.Count == 0 || lag - merged[^1] > 1e-12 * lag)
            {
                merged.Add(lag);
            }
        }

        return [.. merged, end];
    }

    /// <summary>The size of the interpolant's last two Chebyshev coefficients.</summary>
    private static double Error(double[] values) =>
        Enumerable
            .Range(Nodes - 2, 2)
            .Sum(degree =>
                Math.Abs(values.Select((value, node) => value * Math.Cos(degree * Math.PI * (node + 0.5) / Nodes)).Sum()) * 2 / Nodes
            );

    /// <summary>The overlap of two shapes. If the later index equals the number of shapes, it is the earlier one's density.</summary>
    private Function Describe(int later, int earlier, double[] heights)
    {
        (Kernel second, double delay) = _shapes[earlier];
        Kernel? first = later < Count ? _shapes[later].Shape : null;
        double shift = delay - (first is null ? 0 : _shapes[later].Delay),
            height = first is null ? heights[earlier] : Math.Sqrt(heights[later] * heights[earlier]),
            spread = Math.Max(1 / heights[earlier], first is null ? 0 : 1 / heights[later]);
        Overlap? overlap = first is null ? null : Overlap.Exact(Meshes[later], Meshes[earlier]);
        double[] Between(Func<Kernel, IEnumerable<double>> lags) =>
            [.. lags(second).SelectMany(lag => (first is null ? [0] : lags(first)).Select(other => lag + shift - other))];
        return new Function(
            overlap is null ? lag => second.Density(lag - shift) : lag => overlap.At(lag - shift),
            shift + second.Onset - (first?.Reach ?? 0),
            shift + second.Reach - (first?.Onset ?? 0),
            height,
            Between(shape => shape.Onset > 0 ? shape.Breaks : shape.Breaks.Append(0)),
            [
                .. Between(shape => shape.Modes)
                    .Where(peak => peak > 8 * spread)
                    .SelectMany(peak => new[] { peak - (2 * spread), peak + (2 * spread) }),
            ]
        );
    }

    private void Refine(
        double from,
        double to,
        double errorBefore,
        List<(double, (int, double[])[])> panels,
        CancellationToken cancellation
    )
    {
        List<(int, double[])> values = [];
        double error = 0;
        for (int index = 0; index < _functions.Length; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (_functions[index] is var function && function.Start < to && function.End > from)
            {
                double[] atNodes = Array.ConvertAll(TimeTree.Interpolation.Nodes, node =>
                    function.At(from + ((to - from) * (1 + node) / 2))
                );
                values.Add((index, atNodes));
                error = Math.Max(error, Error(atNodes) * Math.Max(1 / function.Height, to - from));
            }
        }

        // A small error that bisection no longer reduces is rounding error.
        if (
            !(error > Tolerance)
            || (error < 1e-6 && error > errorBefore / 3)
            || (to - from) < 1e-12 * Math.Max(to, 1 / _functions.Max(each => each.Height))
        )
        {
            panels.Add((to, [.. values]));
            return;
        }

        Refine(from, (from + to) / 2, error, panels, cancellation);
        Refine((from + to) / 2, to, error, panels, cancellation);
    }

    /// <summary>
    /// A function that is zero outside Start to End, at most about Height, and not smooth at its breaks. Hints enclose its narrow peaks.
    /// </summary>
    private sealed record Function(Func<double, double> At, double Start, double End, double Height, double[] Breaks, double[] Hints);
}
