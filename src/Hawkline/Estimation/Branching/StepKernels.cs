using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;

namespace Hawkline.Estimation.Branching;

/// <summary>A kernel for each pair of types, constant within each bin of lags. Values below zero are inhibition.</summary>
public sealed class StepKernels
{
    private readonly double[][][] _values;

    internal StepKernels(double[] edges, double[][][] values) => (Edges, _values) = (edges, values);

    /// <summary>The edges of the bins, in seconds, from 0. A bin includes its upper edge.</summary>
    public IReadOnlyList<double> Edges { get; }

    /// <summary>The rate of the target's events that one event of the source adds, in each bin.</summary>
    public IReadOnlyList<double> Values(int target, int source) => _values[target][source];

    /// <summary>The kernel's integral up to the end of each bin. The last is its entry of the branching matrix.</summary>
    public IReadOnlyList<double> Integrals(int target, int source)
    {
        double sum = 0;
        return [.. _values[target][source].Select((value, bin) => sum += value * (Edges[bin + 1] - Edges[bin]))];
    }

    /// <summary>One target's kernels as uniform terms, with a link if they need one.</summary>
    internal TypeIntensity ToIntensity(IReadOnlyList<string> types, int target, double baseline)
    {
        UniformKernel[] bins = [.. Edges.Zip(Edges.Skip(1), (from, to) => new UniformKernel(from, to - from))];
        KernelTerm[] terms =
        [
            .. from source in types.Index()
            from bin in bins.Index()
            select new KernelTerm(source.Item, _values[target][source.Index][bin.Index] * bin.Item.Width, bin.Item),
        ];
        return new TypeIntensity(types[target], new ConstantBaseline(baseline), terms)
        {
            Link = Array.Exists(terms, term => term.Weight < 0) ? Link.Relu : Link.Identity,
        };
    }
}
