using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Models.Impacts;

namespace Hawkline.Intensity.General;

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
    private bool _isOfImpact;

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

    /// <summary>The weights, with <see cref="Width"/> entries for each time.</summary>
    public double[] Weights { get; private set; } = [];

    /// <summary>Sets the weights, unless they are already those of this impact.</summary>
    /// <param name="impact">Null for 1.</param>
    /// <param name="parameters">The impact's parameters whose derivatives are wanted.</param>
    public SourceEvents Weigh(Impact? impact, ReadOnlySpan<int> parameters = default)
    {
        if (_isOfImpact && Width == 1 + parameters.Length && impact == _impact)
        {
            return this;
        }

        double[][]? derivatives = parameters.IsEmpty ? null : [.. impact!.ParameterValues.Select(_ => new double[_rows.Length])];
        Start(1 + parameters.Length);
        AddChannel(0, impact?.Of(_series, _rows.Span, derivatives));
        for (int derivative = 0; derivative < parameters.Length; derivative++)
        {
            AddChannel(1 + derivative, derivatives![parameters[derivative]]);
        }

        (_impact, _isOfImpact) = (impact, true);
        return this;
    }

    /// <summary>Gives each of the group's events in this episode a weight of its own.</summary>
    public SourceEvents WeighEach(ReadOnlySpan<double> weights)
    {
        Start(1);
        AddChannel(0, weights);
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

    private void Start(int width)
    {
        (Width, _used, _isOfImpact, Weights) = (width, 0, false, new double[Tree.Times.Length * width]);
        Array.Fill(_places, -1);
    }

    /// <summary>Sums each time's events. With no weights, each counts as 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddChannel(int channel, ReadOnlySpan<double> weights)
    {
        ReadOnlySpan<int> rows = _rows.Span;
        for (int at = 0, time = 0; at < rows.Length; at++)
        {
            time += _series.Times[rows[at]] > Tree.Times[time] ? 1 : 0;
            Weights[(time * Width) + channel] += weights.IsEmpty ? 1 : weights[at];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(TimeBox box, int part, bool byNodes, Span<double> sums)
    {
        TimeBox inner = Tree.Boxes[part];
        ReadOnlySpan<double> weights = byNodes ? NodeWeights(part) : Weights.AsSpan(inner.First * Width);
        Span<double> lagrange = stackalloc double[TimeTree.Nodes];
        for (int point = 0; point < (byNodes ? TimeTree.Nodes : inner.Count); point++)
        {
            box.LagrangeWeights(byNodes ? inner.Low - box.Low + inner.Node(point) : Tree.Times[inner.First + point] - box.Low, lagrange);
            for (int channel = 0; channel < Width; channel++)
            {
                double weight = weights[(point * Width) + channel];
                for (int node = 0; node < TimeTree.Nodes; node++)
                {
                    sums[(node * Width) + channel] += weight * lagrange[node];
                }
            }
        }
    }
}
