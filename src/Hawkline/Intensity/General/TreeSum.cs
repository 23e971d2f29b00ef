using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Hawkline.Intensity.General;

/// <summary>
/// Σ weight × function(lag) over all earlier sources, at each target time, in time proportional to their number. It is a fast multipole
/// method: where the function is smooth over all the lags between a box of sources and a box of targets, each box's Chebyshev nodes replace
/// its times. The sums at a target box's nodes are interpolated to its two halves.
/// </summary>
internal sealed class TreeSum
{
    private const int Nodes = TimeTree.Nodes;

    private readonly LagTable _table;
    private readonly LagFunction _function;
    private readonly SourceEvents _sources;
    private readonly TimeTree _targets;
    private readonly Memory<double> _output;
    private readonly CancellationToken _cancellation;

    /// <summary>The vectors that each point has: the function's, and then those of the sources' further weights.</summary>
    private readonly int _pitch;

    /// <summary>For each depth, the sums at the nodes of the current box; and for a leaf, the sums at its times.</summary>
    private readonly Vector256<double>[][] _atNodes;
    private readonly Vector256<double>[] _atTimes;

    /// <summary>
    /// For the current pair of boxes: the sources' times, the range of sources that excite each target, and each pair's lag and value.
    /// </summary>
    private readonly double[] _offsets = new double[TimeTree.LeafTimes];
    private readonly (int First, int End)[] _reaches = new (int, int)[TimeTree.LeafTimes];
    private readonly double[] _lags = new double[TimeTree.LeafTimes * TimeTree.LeafTimes];
    private readonly Vector256<double>[] _values = new Vector256<double>[TimeTree.LeafTimes * TimeTree.LeafTimes];

    /// <summary>A stack of the source boxes that each target box on the current path has deferred to its halves.</summary>
    private readonly List<int> _deferred = [0];

    private TreeSum(LagTable table, SourceEvents sources, TimeTree targets, Memory<double> output, CancellationToken cancellation)
    {
        (_table, _function, _sources, _targets, _output, _cancellation) = (table, table.Function, sources, targets, output, cancellation);
        _pitch = table.Vectors + ((sources.Width + 2) / 4);
        _atTimes = new Vector256<double>[TimeTree.LeafTimes * _pitch];
        _atNodes = new Vector256<double>[targets.Depth + 1][];
        for (int depth = 0; depth < _atNodes.Length; depth++)
        {
            _atNodes[depth] = new Vector256<double>[Nodes * _pitch];
        }
    }

    /// <summary>The number of sums at each target: the function's channels, and then its value under each further weight.</summary>
    public static int Width(LagFunction function, SourceEvents sources) => function.Channels + sources.Width - 1;

    /// <summary>Adds the sums to the output, target by target.</summary>
    public static void Add(LagTable table, SourceEvents sources, TimeTree targets, Memory<double> output, CancellationToken cancellation)
    {
        if (sources.Tree.Boxes.Length > 0 && targets.Boxes.Length > 0)
        {
            new TreeSum(table, sources, targets, output, cancellation).Visit(targets.Boxes[0], default, 0, 0, inherits: false);
        }
    }

    /// <summary>Sums over the source boxes that the parent deferred, which are on the stack from <paramref name="first"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(in TimeBox box, in TimeBox parent, int depth, int first, bool inherits)
    {
        _cancellation.ThrowIfCancellationRequested();
        (int end, bool filled) = (_deferred.Count, inherits && !box.IsLeaf && box.HasNodes);
        Span<Vector256<double>> atTimes = _atTimes.AsSpan(0, box.IsLeaf ? box.Count * _pitch : 0);
        atTimes.Clear();
        if (filled)
        {
            Array.Clear(_atNodes[depth]);
            Interpolate(parent, _atNodes[depth - 1], box, atNodes: true, _atNodes[depth]);
        }
        else if (inherits)
        {
            InterpolateToTimes(parent, depth - 1, box);
        }

        for (int at = first; at < end; at++)
        {
            Traverse(box, depth, _deferred[at], ref filled);
        }

        if (box.IsLeaf)
        {
            Write(box.First, atTimes);
        }
        else if (filled || _deferred.Count > end)
        {
            Visit(_targets.Boxes[box.Halves], box, depth + 1, end, filled);
            Visit(_targets.Boxes[box.Halves + 1], box, depth + 1, end, filled);
        }

        CollectionsMarshal.SetCount(_deferred, end);
    }

    /// <summary>Interpolates the parent's sums directly at the times of a leaf, or of a box whose times are all equal.</summary>
    private void InterpolateToTimes(in TimeBox parent, int depth, in TimeBox box)
    {
        if (box.IsLeaf)
        {
            Interpolate(parent, _atNodes[depth], box, atNodes: false, _atTimes);
            return;
        }

        var sums = new Vector256<double>[box.Count * _pitch];
        Interpolate(parent, _atNodes[depth], box, atNodes: false, sums);
        Write(box.First, sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Traverse(in TimeBox box, int depth, int index, ref bool filled)
    {
        ref readonly TimeBox source = ref _sources.Tree.Boxes[index];
        (double low, double high) = (box.Low - source.High - _function.Delay, box.High - source.Low - _function.Delay);
        if (box.High <= source.Low || high < _function.Start || low >= _function.End)
        {
            return;
        }

        double smooth = box.Low > source.High ? _function.SmoothWidth(low, high) : 0;
        bool narrow = smooth > 0 && source.Width <= smooth;
        if (box.IsLeaf && (narrow || source.IsLeaf))
        {
            Interact(box, atNodes: false, index, narrow && source.HasNodes, _atTimes);
        }
        else if (!box.IsLeaf && box.HasNodes && box.Width <= smooth && (narrow || source.IsLeaf))
        {
            if (!filled)
            {
                Array.Clear(_atNodes[depth]);
                filled = true;
            }

            Interact(box, atNodes: true, index, narrow && source.HasNodes, _atNodes[depth]);
        }
        else if (box.IsLeaf || (!source.IsLeaf && !narrow && source.Width >= box.Width))
        {
            Traverse(box, depth, source.Halves, ref filled);
            Traverse(box, depth, source.Halves + 1, ref filled);
        }
        else
        {
            _deferred.Add(index);
        }
    }

    /// <summary>Adds what a source box gives at each point of a box of targets. All times count from the source box's first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interact(in TimeBox box, bool atNodes, int index, bool byNodes, Span<Vector256<double>> sums)
    {
        ref readonly TimeBox source = ref _sources.Tree.Boxes[index];
        Span<double> times = _offsets.AsSpan(0, byNodes ? Nodes : source.Count),
            lags = _lags;
        for (int at = 0; at < times.Length; at++)
        {
            times[at] = byNodes ? source.Node(at) : _sources.Tree.Times[source.First + at] - source.Low;
        }

        (double delay, double start, double stop, int points, int pairs) = (
            _function.Delay,
            _function.Start,
            _function.End,
            atNodes ? Nodes : box.Count,
            0
        );
        for (int point = 0, first = 0, end = 0; point < points; point++)
        {
            double time = atNodes ? box.Low - source.Low + box.Node(point) : _targets.Times[box.First + point] - source.Low;
            for (; end < times.Length && times[end] < time && time - times[end] - delay >= start; end++) { }

            for (; first < end && time - times[first] - delay >= stop; first++) { }

            _reaches[point] = (first, end);
            for (int at = first; at < end; at++)
            {
                lags[pairs++] = time - times[at] - delay;
            }
        }

        for (int vector = 0; vector < _table.Vectors && pairs > 0; vector++)
        {
            _table.Evaluate(lags[..pairs], vector, _values);
            Collect(points, vector, byNodes ? _sources.NodeWeights(index) : _sources.Weights.AsSpan(source.First * _sources.Width), sums);
        }
    }

    /// <summary>Weighs the values of the pairs, and adds them up point by point.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Collect(int points, int vector, ReadOnlySpan<double> weights, Span<Vector256<double>> sums)
    {
        ReadOnlySpan<Vector256<double>> values = _values;
        for (int point = 0, pair = 0, width = _sources.Width; point < points; point++)
        {
            (int first, int end) = _reaches[point];
            Vector256<double> sum = default;
            for (int at = first; at < end; at++)
            {
                sum += values[pair + at - first] * weights[at * width];
            }

            sums[(point * _pitch) + vector] += sum;
            for (int channel = 1; channel < width && vector == 0; channel++)
            {
                double further = 0;
                for (int at = first; at < end; at++)
                {
                    further += values[pair + at - first].ToScalar() * weights[(at * width) + channel];
                }

                MemoryMarshal.Cast<Vector256<double>, double>(sums)[(4 * ((point * _pitch) + _table.Vectors)) + channel - 1] += further;
            }

            pair += end - first;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interpolate(in TimeBox parent, Vector256<double>[] known, in TimeBox box, bool atNodes, Span<Vector256<double>> sums)
    {
        Span<double> lagrange = stackalloc double[Nodes];
        for (int point = 0; point < (atNodes ? Nodes : box.Count); point++)
        {
            parent.LagrangeWeights(
                atNodes ? box.Low - parent.Low + box.Node(point) : _targets.Times[box.First + point] - parent.Low,
                lagrange
            );
            for (int vector = 0; vector < _pitch; vector++)
            {
                Vector256<double> sum = default;
                for (int node = 0; node < Nodes; node++)
                {
                    sum = Vector256.MultiplyAddEstimate(known[(node * _pitch) + vector], Vector256.Create(lagrange[node]), sum);
                }

                sums[(point * _pitch) + vector] = sum;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(int first, Span<Vector256<double>> vectors)
    {
        (int width, int own) = (Width(_function, _sources), _function.Channels);
        Span<double> output = _output.Span[(first * width)..],
            sums = MemoryMarshal.Cast<Vector256<double>, double>(vectors);
        for (int point = 0; point < vectors.Length / _pitch; point++)
        {
            for (int channel = 0; channel < width; channel++)
            {
                output[(point * width) + channel] += sums[
                    (4 * point * _pitch) + (channel < own ? channel : channel - own + (4 * _table.Vectors))
                ];
            }
        }
    }
}
