using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Hawkline.Intensity.General;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>
/// The weighted moments of the lags between pairs of events, in each panel of a table. Where two boxes of events are far apart for their
/// widths, their Chebyshev nodes replace them, so even a heavy tail costs time in proportion to the number of events.
/// </summary>
internal sealed class LagMoments
{
    private readonly OverlapTable _table;
    private readonly CancellationToken _cancellation;
    private readonly Vector256<double>[] _sums;
    private readonly (double End, double Scale, double Middle)[] _panels;

    public LagMoments(OverlapTable table, CancellationToken cancellation)
    {
        (_table, _cancellation) = (table, cancellation);
        _panels = [.. table.Edges.Skip(1).Zip(table.Edges, (end, start) => (end, 2 / (end - start), (start + end) / 2))];
        _sums = new Vector256<double>[_panels.Length * TimeTree.Nodes / 4];
    }

    /// <summary>Panel by panel, from the power 0 to the power 11.</summary>
    public ReadOnlySpan<double> Moments => MemoryMarshal.Cast<Vector256<double>, double>(_sums);

    /// <summary>Adds every pair in which the first event comes strictly later. Those before or after the window have weight zero.</summary>
    public void Add(SourceEvents later, SourceEvents earlier, (double From, double To) window)
    {
        if (later.Tree.Boxes.Length > 0 && earlier.Tree.Boxes.Length > 0)
        {
            Traverse(later, 0, earlier, 0, window);
        }
    }

    /// <summary>A box's times after an origin, and their weights. With one origin for both boxes, ties stay exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Points(SourceEvents events, int index, bool byNodes, double origin, Span<double> times, Span<double> weights)
    {
        ref readonly TimeBox box = ref events.Tree.Boxes[index];
        int count = byNodes ? TimeTree.Nodes : box.Count;
        (byNodes ? events.NodeWeights(index) : events.Weights.AsSpan(box.First, count)).CopyTo(weights);
        for (int at = 0; at < count; at++)
        {
            times[at] = byNodes ? box.Low - origin + box.Node(at) : events.Tree.Times[box.First + at] - origin;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Traverse(SourceEvents later, int i, SourceEvents earlier, int j, (double From, double To) window)
    {
        ref readonly TimeBox a = ref later.Tree.Boxes[i],
            b = ref earlier.Tree.Boxes[j];
        (double low, double high) = (a.Low - b.High, a.High - b.Low);
        if (high <= 0 || low >= _table.Edges[^1] || a.High < window.From || a.Low > window.To)
        {
            return;
        }

        bool smooth = low > 0 && (a.HasNodes || b.HasNodes) && _table.IsSmooth(low, high, Math.Max(a.Width, b.Width));
        if (smooth || (a.IsLeaf && b.IsLeaf))
        {
            _cancellation.ThrowIfCancellationRequested();
            AddPairs(later, i, earlier, j, smooth);
        }
        else if (b.IsLeaf || (!a.IsLeaf && a.Width >= b.Width))
        {
            Traverse(later, a.Halves, earlier, j, window);
            Traverse(later, a.Halves + 1, earlier, j, window);
        }
        else
        {
            Traverse(later, i, earlier, b.Halves, window);
            Traverse(later, i, earlier, b.Halves + 1, window);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPairs(SourceEvents later, int i, SourceEvents earlier, int j, bool smooth)
    {
        const int Most = TimeTree.LeafTimes;
        Span<double> times = stackalloc double[2 * Most],
            weights = stackalloc double[2 * Most];
        (double origin, double reach) = (earlier.Tree.Boxes[j].Low, _table.Edges[^1]);
        int laterCount = Points(later, i, smooth && later.Tree.Boxes[i].HasNodes, origin, times[Most..], weights[Most..]),
            count = Points(earlier, j, smooth && earlier.Tree.Boxes[j].HasNodes, origin, times, weights);
        int firstPanel = Math.Max(0, Sorted.CountBelow(_table.Edges, times[Most] - times[count - 1]) - 1);
        for (int point = Most, before = 0; point < Most + laterCount; point++)
        {
            double time = times[point];
            for (; before < count && times[before] < time; before++) { }

            // Lags rise as the earlier event goes back, so one panel's sums stay in registers until the next begins.
            for (int at = before - 1, panel = firstPanel; at >= 0 && time - times[at] < reach;)
            {
                for (; time - times[at] >= _panels[panel].End; panel++) { }

                firstPanel = at == count - 1 ? panel : firstPanel;
                (double end, double scale, double middle) = _panels[panel];
                (Vector256<double> first, Vector256<double> second, Vector256<double> third) = (default, default, default);
                for (double lag; at >= 0 && (lag = time - times[at]) < end; at--)
                {
                    Vector256<double> x = Vector256.Create((lag - middle) * scale),
                        square = x * x,
                        fourth = square * square,
                        powers =
                            Vector256.MultiplyAddEstimate(x, Vector256.Create(0.0, 1, 0, 1), Vector256.Create(1.0, 0, 1, 0))
                            * Vector256.MultiplyAddEstimate(square, Vector256.Create(0.0, 0, 1, 1), Vector256.Create(1.0, 1, 0, 0))
                            * weights[at];
                    first += powers;
                    second = Vector256.MultiplyAddEstimate(powers, fourth, second);
                    third = Vector256.MultiplyAddEstimate(powers, fourth * fourth, third);
                }

                _sums[3 * panel] += first * weights[point];
                _sums[(3 * panel) + 1] += second * weights[point];
                _sums[(3 * panel) + 2] += third * weights[point];
            }
        }
    }
}
