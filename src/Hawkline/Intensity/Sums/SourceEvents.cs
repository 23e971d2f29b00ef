using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Models.Impacts;

namespace Hawkline.Intensity.Sums;

/// <summary>
/// One source group's events in one episode, with ties merged. Each time has a weight, which is the sum of its events' impacts,
/// followed by that sum's derivatives in some of the impact's parameters. It is not safe for several threads.
/// </summary>
internal sealed class SourceEvents
{
    private readonly EventSeries _series;
    private readonly ReadOnlyMemory<int> _rows;
    private readonly int[] _places;
    private double[] _moments = [];
    private int _used;
    private Impact? _impact;

    public SourceEvents(SourceGroups sources, int group, int episode, EventSeries series)
    {
        Range range = sources.Position(group, episode, 0)..sources.Position(group, episode, series.Rows);
        (_series, _rows) = (series, sources.Rows[group].AsMemory(range));
        double[] times = sources.Times[group][range];
        int distinct = 0;
        foreach (double time in times)
        {
            distinct += distinct == 0 || time > times[distinct - 1] ? 1 : 0;
            times[distinct - 1] = time;
        }

        Tree = new TimeTree(distinct == times.Length ? times : times[..distinct]);
        _places = new int[Tree.Boxes.Length];
    }

    public TimeTree Tree { get; }

    /// <summary>The number of weights that each time has.</summary>
    public int Width { get; private set; }

    /// <summary>Time by time.</summary>
    public double[] Weights { get; private set; } = [];

    /// <summary>Sets the weights, unless they are already those of this impact.</summary>
    /// <param name="impact">Null for 1.</param>
    /// <param name="parameters">The impact's parameters whose derivatives are wanted.</param>
    public SourceEvents Weigh(Impact? impact, ReadOnlySpan<int> parameters = default)
    {
        if (Width == 1 + parameters.Length && impact == _impact)
        {
            return this;
        }

        (_impact, Width, _used) = (impact, 1 + parameters.Length, 0);
        Array.Fill(_places, -1);
        Weights = new double[Tree.Times.Length * Width];
        double[][]? slopes = parameters.IsEmpty ? null : [.. impact!.ParameterValues.Select(_ => new double[_rows.Length])];
        double[]? impacts = impact?.Of(_series, _rows.Span, slopes);
        ReadOnlySpan<int> rows = _rows.Span;
        for (int at = 0, time = 0; at < rows.Length; at++)
        {
            time += _series.Times[rows[at]] > Tree.Times[time] ? 1 : 0;
            Weights[time * Width] += impacts?[at] ?? 1;
            for (int slope = 0; slope < parameters.Length; slope++)
            {
                Weights[(time * Width) + 1 + slope] += slopes![parameters[slope]][at];
            }
        }

        return this;
    }

    /// <summary>Weights for the box's nodes that give every polynomial of degree 11 the same sum as its times do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> NodeWeights(int index)
    {
        int size = TimeTree.Nodes * Width;
        if (_places[index] < 0)
        {
            TimeBox box = Tree.Boxes[index];
            double[] sums = new double[size];
            for (int part = box.IsLeaf ? index : box.Halves; part <= (box.IsLeaf ? index : box.Halves + 1); part++)
            {
                Gather(box, part, part != index && Tree.Boxes[part].HasNodes, sums);
            }

            if (_used + size > _moments.Length)
            {
                Array.Resize(ref _moments, 2 * (_used + size));
            }

            sums.CopyTo(_moments, _used);
            (_places[index], _used) = (_used, _used + size);
        }

        return _moments.AsSpan(_places[index], size);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(TimeBox box, int part, bool byNodes, Span<double> sums)
    {
        TimeBox inner = Tree.Boxes[part];
        ReadOnlySpan<double> weights = byNodes ? NodeWeights(part) : Weights.AsSpan(inner.First * Width);
        Span<double> shares = stackalloc double[TimeTree.Nodes];
        for (int point = 0; point < (byNodes ? TimeTree.Nodes : inner.Count); point++)
        {
            box.Shares(byNodes ? inner.Low - box.Low + inner.Node(point) : Tree.Times[inner.First + point] - box.Low, shares);
            for (int channel = 0; channel < Width; channel++)
            {
                double weight = weights[(point * Width) + channel];
                for (int node = 0; node < TimeTree.Nodes; node++)
                {
                    sums[(node * Width) + channel] += weight * shares[node];
                }
            }
        }
    }
}
